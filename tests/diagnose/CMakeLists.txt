if(NOT ORME_BUILD_TOOL)
  return()
endif()

orme_add_tests(diagnose orme_diagnosis)
add_test(NAME tool_why COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/outputs.sh ${tool})
