if(NOT ORME_BUILD_TOOL)
  return()
endif()

orme_add_tests(cli orme_cli_core orme_simulation)
foreach(script IN ITEMS running manual)
  add_test(NAME tool_${script} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/${script}.sh ${tool})
endforeach()
add_test(NAME tool_frozen COMMAND ${PROJECT_SOURCE_DIR}/tests/frozen/tool.sh ${tool})
