test_that("options arrive exactly, and read back in R's types", {
  options <- orme_options(orme_estimator(epsilon = 1 / 3, window = 1e5, minimum = -1e-300, scale = NULL))
  expected <- list(
    method = "adaptive", epsilon = 1 / 3, minimum = -1e-300, window = 1e5, safeguard = TRUE, calibrate = "none",
    combine = "values", explain = FALSE, health = FALSE
  )
  expect_mapequal(options, expected)
  expect_identical(orme_options(do.call(orme_estimator, options)), options)
})

test_that("the default of epsilon is the library's", {
  expect_identical(orme_options(orme_estimator(epsilon = NULL)), orme_options(orme_estimator()))
  expect_identical(orme_options(orme(sound[, c(1, 1, 1)])), orme_options(orme_estimator()))
  expect_identical(orme_options(orme(data.frame(round = 1, source = 1:3, x = 1:3))), orme_options(orme_estimator()))
})

test_that("flags, 64-bit seeds and tail points are understood", {
  options <- orme_options(orme_estimator(
    method = "nonparametric", scale = 1, label_noise = TRUE, seed = "18446744073709551615",
    tail = data.frame(distance = c(1, 2, 4), chance = c(0.5, 0.1, 0))
  ))
  expect_true(options$label_noise)
  expect_identical(options$seed, "18446744073709551615")
  expect_identical(options$tail, "1:0.5,2:0.1,4:0")
})

test_that("R's printing options do not reach the library", {
  before <- options(OutDec = ",", digits = 2, scipen = -5)
  on.exit(options(before))
  estimator <- orme_estimator(epsilon = 0.12345, window = 64L)
  push(estimator, 1:3, sources = c(1.5, 20, 300))
  expect_identical(orme_options(estimator)[c("epsilon", "window")], list(epsilon = 0.12345, window = 64))
  expect_identical(source_names(estimator), c("1.5", "20", "300"))
})

test_that("a bad option gets the library's message", {
  expect_failure_of("argument", orme_estimator(epsilon = 0.6), "epsilon is 0.6, but must be at least 0 and below 0.5")
  expect_failure_of("argument", orme_estimator(windw = 3), 'did you mean "window"?')
  expect_failure_of("argument", orme_estimator(method = "filter"), "needs the option scale")
  expect_failure_of("argument", orme_estimator(gamma = 0.5), "does not use the option gamma")
  expect_failure_of("limit", orme_estimator(2e7), "limit")
})

test_that("what the library could not be told is refused in R", {
  for (value in list(NA, 1:2, list(1), numeric(), sum)) {
    expect_failure_of("argument", orme_estimator(window = value), "window is")
  }
  for (count in list(-1, 1.5, NA, Inf, "3", 1:2, TRUE)) {
    expect_failure_of("argument", orme_estimator(count), "sources is")
    expect_failure_of("argument", orme_estimator(threads = count), "threads is")
  }
  expect_failure_of("limit", orme_estimator(1e300))
  expect_failure_of("argument", orme_estimator(3, 0.1, 64), "needs its name")
  expect_failure_of("argument", orme_estimator(window = 1, window = 2), "twice")
})

test_that("the safeguard overrules a far minority, unless it is off", {
  x <- make_panel(sources = 10, dim = 50, liars = 3, shift = 8)
  guarded <- quietly(orme(x))
  expect_near(mean(fitted(guarded)[30, ]), 300, 0.3)
  expect_true("EPSILON_EXCEEDED" %in% round_warnings(guarded)[[30]])
  expect_gt(mean(fitted(quietly(orme(x, safeguard = FALSE)))[30, ]), 300.5)
})

test_that("every method finds the mean", {
  set.seed(1)
  normal <- matrix(rnorm(3 * 2000, mean = 1:3), 3)
  for (method in c("adaptive", "filter", "gaussian", "nonparametric", "block")) {
    expect_near(fitted(quietly(orme(normal, 0.05, method = method, scale = 1, threads = 2))), 1:3, 0.25)
  }
  expect_near(fitted(quietly(orme(normal[, 1:500], 0.05, method = "diverse", threads = 2))), 1:3, 0.25)
  expect_near(fitted(quietly(orme(normal > 1:3, 0.05, method = "binary", threads = 2))), 0.5, 0.1)
})

test_that("a method that rates no sources says so, and its fit still prints and plots", {
  fit <- quietly(orme(make_panel(), method = "gaussian", scale = 1))
  expect_failure_of("unsupported", trust(fit), "gives no trust")
  expect_failure_of("unsupported", round_weights(fit))
  expect_output(print(fit), "method = gaussian")
  expect_output(print(summary(fit)), "does not rate its sources")
  grDevices::pdf(NULL)
  on.exit(grDevices::dev.off())
  expect_silent(plot(fit))
  expect_failure_of("unsupported", plot(fit, "trust"))
})

test_that("the help pages name every option and warning of the library", {
  pages <- lapply(tools::Rd_db("orme"), function(page) paste(as.character(page), collapse = ""))
  for (name in orme_options()$name) expect_match(pages[["orme_options.Rd"]], paste0("code{", name), fixed = TRUE)
  for (name in names(warning_bits())) expect_match(pages[["orme-conditions.Rd"]], name, fixed = TRUE)
  expect_gte(length(warning_bits()), 6)
})

test_that("the library is at least as new as the package", {
  expect_true(orme_library()$version >= packageVersion("orme"))
  expect_match(orme_library()$instruction_set, "^[a-z0-9]+$")
})
