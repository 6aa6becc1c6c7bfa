# Twelve sources of unit noise. "high" reads 2 high in the second coordinate, and "loud" is three times as noisy.
uneven_panel <- function(rounds = 300) {
  x <- make_panel(rounds, liars = 0)
  colnames(x)[1:2] <- c("high", "loud")
  x[, "high", "v2"] <- x[, "high", "v2"] + 2
  x[, "loud", ] <- x[, "loud", ] + rnorm(2 * rounds, sd = sqrt(8))
  x
}

test_that("a fit measures each source's offset and noise, whatever the units", {
  x <- uneven_panel()
  x[, , "v1"] <- 1000 * x[, , "v1"]
  x[1:100, "s3", ] <- NA
  fit <- quietly(orme(x, epsilon = 0.2))
  expect_near(source_offsets(fit)[-2, "v2"], c(2, rep(0, 10)), 0.35)
  expect_near(source_noise(fit) / c(1, 3, rep(1, 10)), 1, 0.15)
})

test_that("a source with one report has an offset and no noise", {
  fit <- quietly(orme(cbind(a = c(1, 5, 3), b = c(2, 4, 5), c = c(3, 3, 4), d = c(6, NA, NA), e = NA), epsilon = 0))
  expect_equal(source_offsets(fit)[c("d", "e")], c(d = 3, e = NaN))
  expect_identical(is.nan(source_noise(fit)), c(a = FALSE, b = FALSE, c = FALSE, d = TRUE, e = TRUE))
})

test_that("the summary and the plot show offsets and noise", {
  fit <- quietly(orme(uneven_panel(), epsilon = 0.2))
  high <- subset(summary(fit)$sources, source == "high")
  expect_identical(high$offset, source_offsets(fit)[["high", "v2"]])
  expect_identical(high$offset_in, "v2")
  expect_identical(high$noise, source_noise(fit)[["high"]])
  expect_output(print(summary(fit)), "offset +offset_in +noise")
  expect_true("Offset and noise" %in% text_of_plot(plot(fit)))
  expect_true(all(c("Offset in v2", "high") %in% text_of_plot(plot(fit, "offsets", coordinates = "v2"))))
})

test_that("with calibrate, a fit and an estimator give what the library has learnt", {
  x <- uneven_panel()
  fit <- quietly(orme(x, epsilon = 0.2, calibrate = "both"))
  estimator <- orme_estimator(epsilon = 0.2, calibrate = "both")
  expect_failure_of("no_data", source_offsets(estimator))
  expect_identical(push_all(estimator, x), fitted(fit))
  expect_identical(source_offsets(fit), source_offsets(estimator))
  expect_identical(source_noise(fit), source_noise(estimator))
  expect_identical(dimnames(source_offsets(fit)), dimnames(x)[2:3])
  expect_near(source_offsets(fit)["high", ], c(0, 2), 0.35)
  expect_near(source_noise(fit)[c("loud", "s12")] / c(3, 1), 1, 0.25)
  expect_identical(subset(summary(fit)$sources, source == "loud")$noise, source_noise(estimator)[["loud"]])
  expect_true("Offset and noise" %in% text_of_plot(plot(fit)))
})

test_that("an estimator, which keeps no data, needs the option for each result", {
  fit <- quietly(orme(uneven_panel(30), calibrate = "noise"))
  expect_failure_of("unsupported", source_offsets(orme_copy(fit)), "calibrate")
  expect_identical(dim(source_offsets(fit)), c(12L, 2L))
  expect_failure_of("argument", orme_estimator(calibrate = "both", combine = "reports"), "cannot go with")
})

test_that("with whole reports, the weights reproduce the estimates", {
  x <- make_panel()
  x[5, "s7", "v2"] <- 1000
  x[6, "s8", "v2"] <- NA
  fit <- quietly(orme(x, epsilon = 0.2, combine = "reports"))
  expect_equal(apply(x * as.vector(weights(fit)), c(1, 3), sum, na.rm = TRUE), fitted(fit))
  expect_identical(residuals(fit)[6, "s8", ], c(v1 = NA_real_, v2 = NA_real_))
})
