# A sanitized library links only into a sanitized program.
if(NOT ORME_SANITIZE)
  add_test(NAME install COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/run ${PROJECT_BINARY_DIR})
endif()
