test_that("a fit equals pushing its rounds in order", {
  x <- make_panel()
  fit <- quietly(orme(x, epsilon = 0.2, window = 20))
  estimator <- orme_estimator(epsilon = 0.2, window = 20)
  expect_identical(fitted(fit), push_all(estimator, x))
  expect_identical(trust(fit), trust(estimator))
  expect_identical(standard_error(fit)[30, ], standard_error(estimator))
  expect_identical(round_weights(fit)[30, ], round_weights(estimator))
  expect_identical(report_counts(fit), report_counts(estimator))
  expect_identical(orme_save(fit), orme_save(estimator))
  expect_equal(rowSums(round_weights(fit)), rep(1, 30))
})

test_that("a steady lean is found, and the estimate beats the median", {
  x <- make_panel(rounds = 200, sources = 40, dim = 1, liars = 6, shift = 1.5)[, , 1]
  fit <- quietly(orme(x, epsilon = 0.2))
  expect_setequal(names(head(sort(trust(fit)), 6)), paste0("s", 1:6))
  miss <- function(estimate) sqrt(mean((estimate - 10 * 1:200)^2))
  expect_lt(miss(fitted(fit)), 0.75 * miss(apply(x, 1, median)))
})

test_that("a matrix gives a vector, with the names that it had", {
  x <- rbind(mon = c(1, 2, 3), tue = c(4, 5, 9))
  fit <- orme(x, epsilon = 0)
  expect_equal(fitted(fit), c(mon = 2, tue = 6))
  expect_named(standard_error(fit), c("mon", "tue"))
  expect_null(source_names(fit))
  expect_identical(source_names(orme(cbind(a = 1:2, 2:3, c = 3:4))), c("a", "2", "c"))
  expect_equal(fitted(orme(ts(x), epsilon = 0)), c(2, 6), ignore_attr = TRUE)
})

test_that("one round, one source or one value keeps its shape", {
  x <- make_panel()
  expect_identical(dim(fitted(quietly(orme(x[1, , , drop = FALSE])))), c(1L, 2L))
  expect_equal(fitted(quietly(orme(x[, 1, , drop = FALSE]))), x[, 1, ])
  expect_identical(fitted(quietly(orme(x[, , 1, drop = FALSE]))), fitted(quietly(orme(x[, , 1]))))
})

test_that("a long data frame equals its array, in any row order and under any column names", {
  x <- make_panel()
  expected <- quietly(orme(x, epsilon = 0.2))
  long <- as_long(x)
  expect_identical(fitted(quietly(orme(long, epsilon = 0.2))), fitted(expected), ignore_attr = "dimnames")

  shuffled <- setNames(cbind(long, note = "a")[sample(nrow(long)), ], c("who", "day", "v1", "v2", "note"))
  fit <- quietly(orme(shuffled, epsilon = 0.2, round = "day", source = "who", values = c("v1", "v2")))
  expect_equal(fitted(fit), fitted(expected), ignore_attr = "dimnames", tolerance = 1e-4)
  expect_equal(trust(fit)[colnames(x)], trust(expected), tolerance = 1e-2)
})

test_that("rounds keep their type, and follow their natural order", {
  rounds_of <- function(round) {
    as.data.frame(orme(data.frame(round = rep(round, each = 3), source = 1:3, x = 1:9), epsilon = 0))
  }
  expect_identical(rounds_of(c(10, 2, 1))$round, c(1, 2, 10))
  expect_equal(rounds_of(c(10, 2, 1))$estimate, c(8, 5, 2))
  expect_identical(rounds_of(c("r2", "r10", "r1"))$round, c("r2", "r10", "r1"))
  expect_equal(rounds_of(factor(c("a", "b", "c"), c("c", "z", "b", "a")))$estimate, c(8, 5, 2))
  days <- as.Date("2024-03-01") + c(2, 0, 1)
  expect_identical(rounds_of(days)$round, sort(days))
  moments <- as.POSIXct("2024-03-01", tz = "UTC") + c(0.5, 0.25, 0)
  expect_identical(rounds_of(moments)$round, sort(moments))
})

test_that("weights come by source, by cell or by column", {
  x <- rbind(c(a = 10, b = 11, c = 12), c(10, 11, 12))
  expect_equal(fitted(orme(x, 0, weights = c(c = 2, a = 1, b = 1))), c(11.25, 11.25))
  expect_equal(fitted(orme(x, 0, weights = rbind(c(1, 1, 2), c(2, 1, 1)))), c(11.25, 10.75))
  expect_equal(fitted(orme(x, 0, weights = cbind(c = 2:1, b = 1, a = 1:2))), c(11.25, 10.75))
  long <- data.frame(round = 1, source = 1:3, x = 10:12, n = c(1, 1, 2))
  expect_equal(fitted(orme(long, 0, weights = "n")), c("1" = 11.25))
  expect_equal(fitted(orme(long[1:3], 0, weights = long$n)), c("1" = 11.25))
  expect_failure_of("shape", orme(x, weights = matrix(1, 3, 2)), "x has 2 rounds and 3 sources")
})

test_that("a data frame's named weights are one for each source, or one for each row", {
  long <- data.frame(round = c(1, 1, 2, 2), source = c("a", "b"), x = 1:4)
  mean_with <- function(weights) unname(fitted(quietly(orme(long, 0, weights = weights))))
  expect_equal(mean_with(c(b = 3, a = 1)), c(1.75, 3.75))
  expect_equal(mean_with(c(a = 1, b = 1, a = 1, b = 3)), c(1.5, 3.75))
  expect_failure_of("argument", mean_with(c(b = 1, a = 1, a = 1, b = 3)), 'the name "a" twice')
})

test_that("a column that is a matrix gives several coordinates", {
  long <- data.frame(round = 1, source = 1:3, x = 1:3, m = I(cbind(4:6, 7:9)))
  expect_equal(fitted(orme(long, 0))[1, ], c(x = 2, m.1 = 5, m.2 = 8))
})

test_that("an empty round is NaN, and each kind of warning comes once", {
  x <- rbind(1:3, NA, c(1, 2, NA), NA, 4:6)
  raised <- capture_warnings(fit <- orme(x, epsilon = 0))
  expect_length(raised, 2)
  expect_match(raised[1], "in 2 of 5 rounds (first in round 2): a round had no usable value", fixed = TRUE)
  expect_equal(fitted(fit), c(2, NaN, 1.5, NaN, 5))
  expect_identical(round_warnings(fit), list(character(), "NO_DATA", "FEW_REPORTS", "NO_DATA", character()))
  expect_identical(round_weights(fit)[2, ], c(0, 0, 0))
  expect_identical(round_count(fit), 5)
  expect_warning(orme(x[1:2, ]), class = "orme_warning_no_data")
})

test_that("a fault in the data names its round, and the data frame's own rows", {
  long <- data.frame(round = c("mon", "tue", "tue"), source = "roof", x = 1:3)
  expect_failure_of("argument", orme(long), 'in round tue: source "roof" reports twice in this round, in rows 2 and 3')
  expect_failure_of("argument", orme(long[2:1, ], weights = c(1, -1)), 'in round mon: row 2 (source "roof") has weight')
})

test_that("data that is no panel is refused, with the remedy", {
  long <- data.frame(round = 1, source = 1:3, x = 1:3)
  expect_failure_of("argument", orme(1:3), "rounds x sources matrix")
  expect_failure_of("argument", orme(matrix("a", 2, 2)), "2 x 2 character array")
  expect_failure_of("argument", orme(long, round = "day"), 'no column "day" for round')
  expect_failure_of("argument", orme(long, values = "y"), 'no column "y" for values')
  expect_failure_of("argument", orme(cbind(long, note = "a")), "choose the columns with values =")
  expect_failure_of("argument", orme(transform(long, round = c(1, NA, 1))), "NA in row 2")
  expect_failure_of("argument", orme(transform(long, source = c(1, 2, NA))), "NA at position 3")
  expect_failure_of("shape", orme(long[1:2]), "no column of values")
  for (empty in list(long[0, ], matrix(0, 0, 3), matrix(NA, 2, 3))) expect_failure_of("no_data", orme(empty))
})

test_that("going on from a fit leaves the fit as it was", {
  x <- make_panel()
  fit <- quietly(orme(x))
  before <- orme_save(fit)
  expect_failure_of("argument", push(fit, x[1, , ]), "orme_copy()")
  push_all(orme_copy(fit), x, 1)
  expect_identical(orme_save(fit), before)
})
