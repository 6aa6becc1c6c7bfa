# Inputs that have broken other aggregators, here to show that R's values reach the library and return intact.

test_that("a report that is not finite is left out, with a warning", {
  estimator <- orme_estimator(6, 0.2)
  expect_warning(estimate <- push(estimator, rbind(sound, c(NaN, Inf))), class = "orme_warning_invalid_value")
  expect_equal(estimate, c(1, 2))
  expect_near(push(estimator, rbind(sound, c(1, 2))), c(1, 2), 0.1)
})

test_that("huge values neither pull nor overflow", {
  expect_near(push_once(rbind(sound, c(1e300, -1e300))), c(1, 2), 0.1)
  expect_equal(push_once(c(rep(1.6e308, 5), -1.6e308)), 1.6e308)
})

test_that("ties give the tied value, and cost no trust", {
  fit <- quietly(orme(rbind(c(7, 7, 7, 7, 7, 90), 7, c(sound[, 1], 1)), 0.2))
  expect_near(fitted(fit), c(7, 7, 1), 0.05)
  expect_gt(min(trust(fit)[1:5]), 0.8)
})

test_that("integer ratings stay in range, and stray codes do not move them", {
  set.seed(1)
  ratings <- matrix(sample(5L, 200 * 200, replace = TRUE), 200)
  coded <- replace(ratings, sample(length(ratings), 400), c(99L, -9999L))
  expect_near(fitted(quietly(orme(ratings[, 1:7], 0.2))), 3, 2)
  expect_lt(sqrt(mean((fitted(quietly(orme(coded, 0.2, threads = 2))) - rowMeans(ratings))^2)), 0.05)
})

test_that("rare events, as logicals, count once enough sources have seen one", {
  set.seed(1)
  fit <- quietly(orme(matrix(runif(60 * 1000) < 0.05, 60), 0.1, threads = 2))
  expect_identical(fitted(fit)[1], 0)
  expect_true("VALUES_CUT" %in% round_warnings(fit)[[1]])
  expect_near(mean(fitted(fit)[10:60]), 0.05, 0.0025)
})

test_that("a coordinate that nobody reported is NaN for that round only", {
  estimator <- orme_estimator(5, 0.2)
  expect_equal(quietly(push(estimator, cbind(sound[, 1], NA))), c(1, NaN))
  expect_true("EMPTY_COORDINATE" %in% round_warnings(estimator))
  expect_near(push(estimator, sound), c(1, 2), 0.05)
})

test_that("tiny panels give a sensible value", {
  expect_identical(c(push_once(3), push_once(c(3, 5))), c(3, 4))
  expect_near(push_once(c(1, 1.1, 50)), 1.05, 0.1)
  expect_near(push_once(c(20, 21, 23, 22, 400)), 21.5, 1.5)
})

test_that("three sources with many values stay inside the reported range", {
  set.seed(1)
  round <- matrix(rnorm(3 * 10000), 3)
  estimate <- push_once(round)
  expect_true(all(estimate >= apply(round, 2, min) & estimate <= apply(round, 2, max)))
})

test_that("an inflated weight is capped", {
  estimator <- orme_estimator(10, 0.1)
  quietly(push(estimator, c(sound[, 1], sound[, 2] - 1), weights = c(rep(100, 9), 1e9)))
  expect_lte(round_weights(estimator)[10], 0.2 + 1e-9)
})

test_that("more liars than epsilon are reported", {
  set.seed(1)
  estimator <- orme_estimator(100, 0.1)
  expect_near(quietly(push(estimator, rnorm(100) + rep(c(1e6, 0), c(30, 70)))), 0, 6)
  expect_true("EPSILON_EXCEEDED" %in% round_warnings(estimator))
})
