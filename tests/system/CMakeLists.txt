orme_add_tests(system orme_objects)

# These count or limit the threads of a whole process, so each has one to itself. An emulator has threads of its own,
# and the leak checker cannot inspect a process that has changed its user.
if(CMAKE_SYSTEM_NAME STREQUAL Linux AND NOT CMAKE_CROSSCOMPILING AND NOT ORME_SANITIZE)
  foreach(case IN ITEMS bounded refused)
    add_test(NAME threads_${case} COMMAND test_system --no-skip "--test-case=${case}:*")
    set_tests_properties(threads_${case} PROPERTIES ENVIRONMENT OMP_NUM_THREADS=4)
  endforeach()
endif()

# More threads than this machine may have cores.
add_test(NAME system_threads COMMAND test_system --source-file=*thread_pool.cpp)
set_tests_properties(system_threads PROPERTIES ENVIRONMENT OMP_NUM_THREADS=8)
