orme_add_tests(review orme)
