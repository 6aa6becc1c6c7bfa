add_executable(bench_feed main.cpp)
target_link_libraries(bench_feed PRIVATE orme)

# The same, with every allocation counted, which slows it.
add_executable(bench_feed_memory main.cpp ${PROJECT_SOURCE_DIR}/tests/support/heap.cpp)
target_compile_definitions(bench_feed_memory PRIVATE COUNT_MEMORY)
target_link_libraries(bench_feed_memory PRIVATE orme)
