test_that("a formula equals its array, and takes only the columns that it names", {
  x <- make_panel()
  long <- cbind(as_long(x), remark = "none")
  expected <- quietly(orme(x, epsilon = 0.2))
  fit <- quietly(orme(cbind(v1, v2) ~ round | source, long, epsilon = 0.2))
  expect_identical(unname(fitted(fit)), unname(fitted(expected)))
  expect_identical(colnames(fitted(fit)), c("v1", "v2"))
  expect_identical(trust(fit), trust(expected))
})

test_that("a formula takes expressions, variables outside the data, and 1 for a lone round", {
  long <- data.frame(day = rep(1:2, each = 3), shift = "am", who = c("a", "b", "c"), y = c(1, 10, 100, 10, 100, 1000))
  expect_equal(fitted(orme(log10(y) ~ paste(day, shift) | who, long, 0)), c("1 am" = 1, "2 am" = 2))
  expect_equal(fitted(with(long, orme(y ~ day | who, epsilon = 0))), c("1" = 37, "2" = 370))
  expect_equal(fitted(orme(data = long, formula = y ~ day | who, epsilon = 0)), c("1" = 37, "2" = 370))
  expect_equal(unname(fitted(orme(y ~ 1 | who, long[1:3, ], 0))), 37)
})

test_that("a formula's weights are a column, an expression, a name or a vector", {
  long <- data.frame(day = 1, who = c("a", "b", "c"), y = 10:12, n = c(1, 1, 2))
  outside <- long$n
  fits <- list(
    orme(y ~ day | who, long, 0, weights = n), orme(y ~ day | who, long, 0, weights = 2 * n),
    orme(y ~ day | who, long, 0, weights = "n"), orme(y ~ day | who, long, 0, weights = outside),
    orme(y ~ day | who, long, 0, weights = c(c = 2, a = 1, b = 1))
  )
  for (fit in fits) expect_equal(unname(fitted(fit)), 11.25)
  expect_failure_of("argument", orme(y ~ day | who, long, weights = count), "count")
})

test_that("a formula that could mislead is refused", {
  long <- data.frame(day = 1, shift = 1, who = c("a", "b", "c"), y = 1:3)
  expect_failure_of("argument", orme(y ~ day + who, long), "value ~ round | source")
  expect_failure_of("argument", orme(~ day | who, long), "value ~ round | source")
  expect_failure_of("argument", orme(y ~ day + shift | who, long), "one term on each side")
  expect_failure_of("argument", orme(score ~ day | who, long), "score cannot be taken from the data")
  expect_failure_of("argument", orme(factor(y) ~ day | who, long), "must be numeric")
  expect_failure_of("shape", orme(y ~ day | who[1:2], long), "has 2 entries, but y has 3")
  expect_failure_of("argument", orme(long, y ~ day | who), "comes first")
  expect_failure_of("argument", orme(y ~ day | who, long, subset = y > 1), "subset(data")
  expect_failure_of("argument", orme(y ~ day | who, 0.2), "must be a data frame")
  expect_failure_of("argument", orme(y ~ day | shift, long), 'source "1" reports twice in this round, in rows 1 and 2')
})

test_that("a wide data frame equals its matrix", {
  x <- make_panel(dim = 1)[, , 1]
  expected <- quietly(orme(x, epsilon = 0.2))
  fit <- quietly(orme(as.data.frame(x), epsilon = 0.2))
  expect_identical(fitted(fit), fitted(expected))
  expect_identical(trust(fit), trust(expected))
})

test_that("wide data's column of rounds is found, sorted, and never taken for a source", {
  wide <- data.frame(a = c(4, 1), b = c(5, 2), c = c(6, 3))
  days <- as.Date("2024-03-02") - 0:1
  expect_identical(as.data.frame(orme(cbind(wide, seen = days), 0))$round, rev(days))
  expect_equal(fitted(orme(cbind(Year = 2001:2000, wide), 0)), c("2000" = 2, "2001" = 5))
  expect_equal(fitted(orme(cbind(clip = c("x", "y"), wide), 0)), c(x = 5, y = 2))
  expect_equal(fitted(orme(cbind(k = 8:7, wide), 0, round = "k")), c("7" = 2, "8" = 5))
  expect_equal(fitted(orme(cbind(wide, lab = "x"), 0, round = NULL, values = c("a", "b", "c"))), c(5, 2))
})

test_that("a data frame that may not be wide is refused, with the remedy", {
  values <- c(2.5, 3.1, 2.2, 4.8, 4.1, 4.4)
  expect_failure_of("argument", orme(data.frame(X = 1:6, a = values, b = values)), "looks like an index")
  long <- data.frame(clip = rep(1:2, each = 3), who = 1:3, y = values)
  expect_failure_of("argument", orme(long), "use a formula")
  expect_failure_of("argument", orme(transform(long, who = letters[who])), "use a formula")
  expect_failure_of("argument", orme(setNames(long, c("day", "who", "y"))), "use a formula")
  expect_failure_of("argument", orme(cbind(long, site = "a", lab = "b")), '"site", "lab" are not sources')
  expect_failure_of("argument", orme(data.frame(time = 1:3, Sensor = 101:103, y = 1:3)), "seems to name sources")
  expect_failure_of("argument", orme(data.frame(a = 1:3, b = c(2, "n/a", 4), c = 3:5)), '"b" is text, but holds')
  expect_failure_of("argument", orme(data.frame(a = 1:3, b = c("2,5", "3,5", "4,5"))), '"b" is text, but holds')
})

test_that("a time series keeps its index", {
  x <- ts(make_panel(dim = 1)[, , 1], start = c(2020, 3), frequency = 12)
  fit <- quietly(orme(x, epsilon = 0.2))
  for (result in list(fitted, standard_error, residuals, weights, round_weights)) expect_equal(tsp(result(fit)), tsp(x))
  expect_equal(as.data.frame(fit)$round, as.vector(time(x)))
  expect_identical(as.vector(fitted(fit)), fitted(quietly(orme(x[1:30, ], epsilon = 0.2))))
  expect_output(print(fit), "2020.167")
})
