# Eigen's package refuses a request for another major version, so the version is checked here.
find_package(Eigen3 REQUIRED NO_MODULE)
if(Eigen3_VERSION VERSION_LESS 3.4)
  message(FATAL_ERROR "orme needs Eigen 3.4 or later, but found ${Eigen3_VERSION} in ${Eigen3_DIR}")
endif()
find_package(Threads REQUIRED)
# Only the headers of Highway and xxHash are used, so the library needs neither at run time.
find_path(HWY_INCLUDE_DIR hwy/highway.h REQUIRED)
find_path(XXHASH_INCLUDE_DIR xxhash.h REQUIRED)

# The kernels' file includes itself for each instruction set, and the systems' headers define common words as macros.
file(GLOB base_sources CONFIGURE_DEPENDS base/os_*.cpp)
file(GLOB_RECURSE files CONFIGURE_DEPENDS base/*.cpp)
list(REMOVE_ITEM files ${base_sources})
orme_join(base_sources base ${files})
file(GLOB sources CONFIGURE_DEPENDS kernels/*.cpp)
foreach(folder IN ITEMS review spectral api product diverse core)
  file(GLOB_RECURSE files CONFIGURE_DEPENDS ${folder}/*.cpp)
  orme_join(sources ${folder} ${files})
endforeach()

# The tests link these objects directly, to reach what the shared library hides.
add_library(orme_objects OBJECT ${sources} ${base_sources})
target_include_directories(orme_objects PUBLIC ${PROJECT_SOURCE_DIR}/include ${CMAKE_CURRENT_SOURCE_DIR})
target_include_directories(orme_objects SYSTEM PUBLIC ${HWY_INCLUDE_DIR} ${XXHASH_INCLUDE_DIR})
target_compile_definitions(orme_objects PUBLIC EIGEN_DONT_PARALLELIZE EIGEN_MPL2_ONLY)
# Products are fused only where a kernel says so: a compiler's own choice differs between a loop and its remainder.
target_compile_options(orme_objects PRIVATE -ffp-contract=off -fno-math-errno -fno-trapping-math)
# `omp simd` only says that a loop's turns are independent. A build that does not vectorise it is no worse for that.
target_compile_options(orme_objects PRIVATE $<$<CXX_COMPILER_ID:Clang,AppleClang>:-Wno-pass-failed>)
target_link_libraries(orme_objects PUBLIC Eigen3::Eigen OpenMP::OpenMP_CXX Threads::Threads)
set_target_properties(orme_objects PROPERTIES POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden
                                              VISIBILITY_INLINES_HIDDEN ON)

target_compile_options(orme_objects PRIVATE $<$<BOOL:${ORME_FUZZ}>:-fsanitize=fuzzer-no-link>)
if(ORME_FUZZ)
  # The kernels' few branches guide no fuzzer, and tracing them slows every sanitized test.
  set_source_files_properties(kernels/kernels.cpp PROPERTIES COMPILE_OPTIONS -fno-sanitize=fuzzer-no-link
                                                             SKIP_PRECOMPILE_HEADERS ON)
endif()
orme_precompile(orme_objects)
# It chooses its Windows version before any header does.
set_source_files_properties(base/os_windows.cpp PROPERTIES SKIP_PRECOMPILE_HEADERS ON)

# The tool's copy of base/, which the shared library hides.
add_library(orme_base STATIC EXCLUDE_FROM_ALL ${base_sources})
target_include_directories(orme_base PUBLIC ${PROJECT_SOURCE_DIR}/include ${CMAKE_CURRENT_SOURCE_DIR})
target_include_directories(orme_base SYSTEM PRIVATE ${XXHASH_INCLUDE_DIR})
target_compile_options(orme_base PRIVATE -ffp-contract=off)
target_link_libraries(orme_base PUBLIC Threads::Threads)
set_target_properties(orme_base PROPERTIES EXPORT_COMPILE_COMMANDS OFF)

add_library(orme $<TARGET_OBJECTS:orme_objects>)
add_library(orme::orme ALIAS orme)
target_include_directories(orme PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
set_target_properties(orme PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 1 LINKER_LANGUAGE CXX)

# Named plainly, so that a C project can link the static library without enabling C++ or finding OpenMP.
set(cxx_library stdc++)
if(APPLE OR c++ IN_LIST CMAKE_CXX_IMPLICIT_LINK_LIBRARIES)
  set(cxx_library c++)
endif()
set(runtime_libraries ${OpenMP_CXX_LIB_NAMES} ${cxx_library} m)
set(ORME_RUNTIME_LIBRARIES ${runtime_libraries} PARENT_SCOPE)
if(BUILD_SHARED_LIBS)
  target_link_libraries(orme PRIVATE OpenMP::OpenMP_CXX Threads::Threads)
  orme_limit_exports(orme orme_)
  if(WIN32)
    orme_add_windows_exports(orme ${PROJECT_SOURCE_DIR}/include/orme.h)
  endif()
else()
  set(found_libraries ${OpenMP_CXX_LIBRARIES} ${CMAKE_THREAD_LIBS_INIT} ${cxx_library} m)
  target_link_libraries(orme INTERFACE "$<BUILD_INTERFACE:${found_libraries}>" "$<INSTALL_INTERFACE:${runtime_libraries}>")
endif()

if(ORME_INSTALL)
  install(TARGETS orme EXPORT orme-targets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
  install(DIRECTORY ${PROJECT_SOURCE_DIR}/include/ TYPE INCLUDE)
  install(FILES ${PROJECT_SOURCE_DIR}/LICENSE DESTINATION ${CMAKE_INSTALL_DATAROOTDIR}/doc/orme)
endif()
