# GLPK is the reference for the minimax fit. Only the tests link it.
find_path(GLPK_INCLUDE_DIR glpk.h REQUIRED)
find_library(GLPK_LIBRARY glpk REQUIRED)
orme_add_tests(product orme_objects ${GLPK_LIBRARY})
target_include_directories(test_product SYSTEM PRIVATE ${GLPK_INCLUDE_DIR})
