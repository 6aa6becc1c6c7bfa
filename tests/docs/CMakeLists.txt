if(NOT ORME_BUILD_TOOL OR NOT UNIX OR CMAKE_CROSSCOMPILING)
  return()
endif()

add_test(NAME docs COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/run $<TARGET_FILE:orme_tool>)

# A sanitized library links only into a sanitized program.
if(NOT ORME_SANITIZE)
  add_test(NAME docs_building COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/building.sh ${PROJECT_BINARY_DIR})
  if(ORME_WITH_MPI)
    add_test(NAME docs_sharding COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/sharding.sh ${PROJECT_BINARY_DIR})
    set_tests_properties(docs_sharding PROPERTIES TIMEOUT 300 RUN_SERIAL ON)
  endif()
endif()
