library(testthat)
library(orme)

test_check("orme")
