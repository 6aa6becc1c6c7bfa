# It links the library's objects, so that the baselines get the same vector kernels and threads as orme.
add_executable(bench_speed main.cpp baselines.cpp ${PROJECT_SOURCE_DIR}/tests/support/heap.cpp)
target_link_libraries(bench_speed PRIVATE orme_objects)
