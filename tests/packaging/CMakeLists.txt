if(NOT CMAKE_CROSSCOMPILING)
  add_test(NAME publisher COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/publisher.sh)
endif()
