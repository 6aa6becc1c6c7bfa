add_executable(exchange exchange.cpp)
target_include_directories(exchange PRIVATE ..)
target_link_libraries(exchange PRIVATE orme)
target_compile_options(exchange PRIVATE -O1 -ffp-contract=off)

# Within one build, the scalar kernels stand for another machine. scripts/cross exchanges state between real platforms.
add_test(NAME exchange_save COMMAND exchange save states)
add_test(NAME exchange_check COMMAND exchange check states)
set_tests_properties(exchange_save PROPERTIES FIXTURES_SETUP states)
set_tests_properties(exchange_check PROPERTIES FIXTURES_REQUIRED states ENVIRONMENT ORME_INSTRUCTION_SET=scalar)

# What is most likely to differ between platforms, for `scripts/cross --short`.
add_executable(test_short EXCLUDE_FROM_ALL ../api/files.cpp ../api/types_and_pieces.cpp ../internal/kernels.cpp
                                           ../system/lock.cpp ../system/thread_pool.cpp)
target_link_libraries(test_short PRIVATE orme_test_main orme_objects)
target_compile_options(test_short PRIVATE -O0)
set_target_properties(test_short PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
