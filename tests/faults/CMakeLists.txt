# A program of its own, as it replaces operator new.
orme_add_tests(faults orme OpenMP::OpenMP_CXX)
target_sources(test_faults PRIVATE ../support/heap.cpp)
