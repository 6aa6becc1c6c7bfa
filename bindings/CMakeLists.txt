# The native halves of the Java and C# packages. They are built only when named as targets, as scripts/package does.
find_package(SWIG 4.1 REQUIRED)

# SWIG's wrapper and the core's objects as one library, which exports only names with the prefix and so never clashes
# with another liborme in the process. The generated sources of the language land in bindings/LANGUAGE/generated of the build.
function(orme_add_binding language prefix)
  set(folder ${CMAKE_CURRENT_BINARY_DIR}/${language})
  set(interface ${CMAKE_CURRENT_SOURCE_DIR}/${language}/orme_${language}.i)
  add_custom_command(
    OUTPUT ${folder}/wrapper.cpp
    COMMAND ${CMAKE_COMMAND} -E rm -rf ${folder}/generated
    COMMAND ${CMAKE_COMMAND} -E make_directory ${folder}/generated
    COMMAND ${SWIG_EXECUTABLE} -c++ -${language} -Werror ${ARGN} -I${PROJECT_SOURCE_DIR}/include
            -I${CMAKE_CURRENT_SOURCE_DIR} -outdir ${folder}/generated -o ${folder}/wrapper.cpp ${interface}
    DEPENDS ${interface} managed.i orme.i ${PROJECT_SOURCE_DIR}/include/orme.h
    VERBATIM)

  add_library(orme_${language} MODULE EXCLUDE_FROM_ALL ${folder}/wrapper.cpp)
  target_include_directories(orme_${language} PRIVATE ${language})
  target_link_libraries(orme_${language} PRIVATE orme_objects)
  orme_limit_exports(orme_${language} ${prefix})
  if(APPLE)
    set_target_properties(orme_${language} PROPERTIES SUFFIX .dylib)
  else()
    target_link_options(orme_${language} PRIVATE LINKER:--no-undefined $<$<CONFIG:Release>:-s>)
  endif()
  set_target_properties(orme_${language} PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${folder} EXPORT_COMPILE_COMMANDS OFF)
endfunction()

if(ORME_BUILD_JAVA)
  # FindJNI does not follow javac, and so may pick another JDK or none.
  find_package(Java 17 REQUIRED COMPONENTS Development)
  file(REAL_PATH ${Java_JAVAC_EXECUTABLE} javac)
  get_filename_component(jdk ${javac}/../.. ABSOLUTE)
  find_path(ORME_JNI_INCLUDE_DIR jni.h HINTS ${jdk}/include REQUIRED NO_CMAKE_FIND_ROOT_PATH)
  if(WIN32 AND CMAKE_CROSSCOMPILING)
    set(ORME_JNI_PLATFORM_DIR ${PROJECT_SOURCE_DIR}/cmake/toolchains/win-x64)
  else()
    find_path(ORME_JNI_PLATFORM_DIR jni_md.h HINTS ${ORME_JNI_INCLUDE_DIR} PATH_SUFFIXES linux darwin win32 freebsd
              REQUIRED NO_CMAKE_FIND_ROOT_PATH)
  endif()
  orme_add_binding(java Java_ -package org.orme)
  target_include_directories(orme_java SYSTEM PRIVATE ${ORME_JNI_INCLUDE_DIR} ${ORME_JNI_PLATFORM_DIR})
endif()

if(ORME_BUILD_CSHARP)
  orme_add_binding(csharp CSharp_ -namespace Orme -dllimport orme_csharp -DSWIG_CSHARP_NO_EXCEPTION_HELPER
                   -DSWIG_CSHARP_NO_STRING_HELPER)
endif()
