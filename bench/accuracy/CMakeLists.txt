add_executable(bench_accuracy main.cpp figure.cpp trial.cpp)
target_link_libraries(bench_accuracy PRIVATE orme orme_simulation)
