add_executable(bench_product main.cpp)
target_include_directories(bench_product PRIVATE ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(bench_product PRIVATE orme)
