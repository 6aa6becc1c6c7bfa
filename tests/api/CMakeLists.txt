orme_add_tests(api orme OpenMP::OpenMP_CXX)
target_compile_definitions(test_api PRIVATE ORME_ROOT="${PROJECT_SOURCE_DIR}")

# A locale with a decimal comma, made here so that the system needs none.
if(CMAKE_SYSTEM_NAME STREQUAL Linux)
  add_custom_command(TARGET test_api POST_BUILD COMMAND localedef -i de_DE -f UTF-8 ${CMAKE_CURRENT_BINARY_DIR}/de_DE.UTF-8)
endif()
# A cross-build's older glibc reads only some parts of a locale that this machine has compiled.
target_compile_definitions(test_api PRIVATE ORME_LOCALES="${CMAKE_CURRENT_BINARY_DIR}"
                                            ORME_LOCALE_CATEGORY=$<IF:$<BOOL:${CMAKE_CROSSCOMPILING}>,LC_NUMERIC,LC_ALL>)

# More threads than this machine may have cores.
add_test(NAME api_threads COMMAND test_api --test-case=*thread*)
set_tests_properties(api_threads PROPERTIES ENVIRONMENT OMP_NUM_THREADS=5)

# The lesser instruction sets. One that the processor lacks falls back to the best.
if(NOT CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  return()
endif()
foreach(set IN ITEMS avx2 sse4 scalar)
  add_test(NAME api_${set} COMMAND test_api --source-file=*awkward.cpp,*properties.cpp,*types_and_pieces.cpp --test-case-exclude=*thread*)
  set_tests_properties(api_${set} PROPERTIES ENVIRONMENT ORME_INSTRUCTION_SET=${set})
endforeach()
