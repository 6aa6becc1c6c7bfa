find_package(doctest REQUIRED)

add_library(orme_test_main OBJECT support/main.cpp)
target_link_libraries(orme_test_main PUBLIC doctest::doctest)
target_include_directories(orme_test_main PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})

# One doctest program, test_NAME, from every .cpp file in the calling folder. Further arguments are its libraries.
# Files that end in _posix.cpp are left out on Windows, and so are any that match the variable `left_out`.
function(orme_add_tests name)
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  if(WIN32)
    list(FILTER sources EXCLUDE REGEX "_posix\\.cpp$")
  endif()
  if(DEFINED left_out)
    list(FILTER sources EXCLUDE REGEX ${left_out})
  endif()
  orme_join(joined ${name} ${sources})
  add_executable(test_${name} ${joined})
  target_link_libraries(test_${name} PRIVATE orme_test_main ${ARGN})
  # Optimising doctest's macros takes far longer than running them.
  target_compile_options(test_${name} PRIVATE -O1)
  target_compile_definitions(test_${name} PRIVATE DOCTEST_CONFIG_SUPER_FAST_ASSERTS)
  list(LENGTH joined count)
  if(count GREATER 3)
    orme_precompile(test_${name})
  endif()
  # These files measure accuracy over thousands of like panels, which shows a sanitizer nothing new and takes it minutes.
  set(measurements *confusion.cpp,*turning.cpp,*uncertainty.cpp)
  add_test(NAME ${name} COMMAND test_${name} $<$<BOOL:${ORME_SANITIZE}>:--source-file-exclude=${measurements}>
           COMMAND_EXPAND_LISTS)
endfunction()

# The tool, for tests that are scripts. In a cross-build it is a script of that name, which starts the emulator.
set(tool $<TARGET_FILE:orme_tool>)
if(CMAKE_CROSSCOMPILING_EMULATOR AND ORME_BUILD_TOOL)
  list(JOIN CMAKE_CROSSCOMPILING_EMULATOR "' '" emulator)
  file(GENERATE OUTPUT emulated/orme CONTENT "#!/bin/sh\nexec '${emulator}' '${tool}' \"$@\"\n"
       FILE_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE)
  set(tool ${CMAKE_CURRENT_BINARY_DIR}/emulated/orme)
endif()

# Each folder with a CMakeLists.txt is a suite.
file(GLOB suites CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(suite IN LISTS suites)
  get_filename_component(folder ${suite} DIRECTORY)
  add_subdirectory(${folder})
endforeach()
