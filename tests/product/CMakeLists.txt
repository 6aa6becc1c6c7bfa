orme_add_tests(product orme_objects)

# GLPK is the reference for the minimax fit. Only the tests link it, and cross-builds have none.
if(CMAKE_CROSSCOMPILING)
  set_source_files_properties(minimax.cpp transcription.cpp PROPERTIES HEADER_FILE_ONLY ON)
else()
  find_path(GLPK_INCLUDE_DIR glpk.h REQUIRED)
  find_library(GLPK_LIBRARY glpk REQUIRED)
  target_link_libraries(test_product PRIVATE ${GLPK_LIBRARY})
  target_include_directories(test_product SYSTEM PRIVATE ${GLPK_INCLUDE_DIR})
endif()
