add_executable(bench_loaded main.cpp)
target_link_libraries(bench_loaded PRIVATE orme)
