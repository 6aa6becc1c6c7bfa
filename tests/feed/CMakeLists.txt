orme_add_tests(feed orme)
target_compile_definitions(test_feed PRIVATE ORME_ROOT="${PROJECT_SOURCE_DIR}")
