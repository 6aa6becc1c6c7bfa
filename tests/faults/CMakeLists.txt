# A program of its own, as it replaces operator new with one that counts through glibc. It takes the objects, since a
# released library holds an operator new of its own.
if(CMAKE_SYSTEM_NAME STREQUAL Linux)
  orme_add_tests(faults orme_objects)
  target_sources(test_faults PRIVATE ../support/heap.cpp)
endif()
