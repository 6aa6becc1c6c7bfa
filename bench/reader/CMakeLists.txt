if(ORME_BUILD_TOOL)
  add_executable(bench_reader main.cpp)
  target_link_libraries(bench_reader PRIVATE orme_cli_core)
endif()
