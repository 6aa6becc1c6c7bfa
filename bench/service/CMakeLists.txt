add_executable(bench_service main.cpp ${PROJECT_SOURCE_DIR}/tests/support/heap.cpp)
target_link_libraries(bench_service PRIVATE orme)
