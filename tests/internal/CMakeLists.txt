orme_add_tests(internal orme_objects)
