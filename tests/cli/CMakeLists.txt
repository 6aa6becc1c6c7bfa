if(NOT ORME_BUILD_TOOL)
  return()
endif()

orme_add_tests(cli orme_cli_core orme_simulation)
foreach(script IN ITEMS running groups shapes times state mosquitto manual)
  add_test(NAME tool_${script} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/${script}.sh ${tool})
endforeach()
set_tests_properties(tool_mosquitto PROPERTIES SKIP_RETURN_CODE 77)
if(ORME_WITH_XLSX)
  add_test(NAME tool_workbooks COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/workbooks.py ${tool})
endif()
add_test(NAME tool_frozen COMMAND ${PROJECT_SOURCE_DIR}/tests/frozen/tool.sh ${tool})

# These scripts use POSIX signals, pipes with names, links or time zones. windows.sh stands in for them.
if(WIN32)
  set_tests_properties(tool_running tool_times tool_state tool_mosquitto tool_manual PROPERTIES DISABLED ON)
  add_test(NAME tool_windows COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/windows.sh ${tool})
endif()
