add_executable(bench_everyday main.cpp)
target_include_directories(bench_everyday PRIVATE ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(bench_everyday PRIVATE orme)
