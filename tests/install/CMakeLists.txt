# A sanitized library links only into a sanitized program, and this machine's compiler into no cross-build.
if(NOT ORME_SANITIZE AND NOT CMAKE_CROSSCOMPILING)
  add_test(NAME install COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/run ${PROJECT_BINARY_DIR})
  add_test(NAME fetch_content COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/fetch-content)
endif()
