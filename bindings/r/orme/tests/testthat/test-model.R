test_that("residuals are the data less the estimate, in the data's own shape and order", {
  x <- make_panel()
  x[2, 3, 1] <- NA
  fit <- quietly(orme(x, epsilon = 0.2))
  expect_equal(residuals(fit), sweep(x, c(1, 3), fitted(fit)))

  long <- as_long(x)[sample(360), ]
  fit <- quietly(orme(v1 ~ round | source, long))
  expect_equal(residuals(fit), long$v1 - unname(fitted(fit))[long$round])
  expect_identical(nobs(fit), 359)
})

test_that("a value that did not count has no residual", {
  fit <- quietly(orme(rbind(c(1, 2, 3, Inf, 99, 7)), epsilon = 0, maximum = 10, weights = c(1, 1, 1, 1, 1, 0)))
  expect_equal(residuals(fit), rbind(c(-1, 0, 1, NA, NA, NA)))
  expect_failure_of("unsupported", residuals(orme_copy(fit)), "keeps no reports")
})

test_that("weights are each report's share of its round, or those that were given", {
  long <- data.frame(day = c(2, 1, 2, 1, 1, 2), who = c("c", "a", "a", "b", "c", "b"), y = 1:6, n = c(2, 1, 1, 1, 2, 2))
  fit <- orme(y ~ day | who, long, epsilon = 0, weights = n)
  expect_equal(weights(fit), long$n / c(4, 5)[long$day])
  expect_identical(weights(fit, "prior"), long$n)
  expect_equal(weights(orme_copy(fit)), c(a = 0.2, b = 0.4, c = 0.4))

  fit <- quietly(orme(make_panel(), epsilon = 0.2))
  expect_identical(weights(fit), round_weights(fit))
  expect_failure_of("unsupported", weights(quietly(orme(make_panel(), method = "gaussian", scale = 1))))
})

test_that("a fit gives its formula, and refuses what it has no number for", {
  fit <- quietly(orme(weight ~ Time | Chick, datasets::ChickWeight))
  expect_identical(formula(fit), weight ~ Time | Chick)
  for (method in list(deviance, df.residual, sigma)) expect_failure_of("unsupported", method(fit), "no likelihood")
  expect_failure_of("unsupported", formula(orme(rbind(1:3))))
})

test_that("intervals are named as the coefficients are", {
  fit <- quietly(orme(make_panel(rounds = 3), epsilon = 0))
  expect_identical(coef(fit)[3:4], c("2:v1" = fitted(fit)[[2, 1]], "2:v2" = fitted(fit)[[2, 2]]))
  expect_identical(dimnames(confint(fit, level = 0.9)), list(names(coef(fit)), c("5 %", "95 %")))
  expect_identical(confint(fit, "2:v2"), confint(fit)[4, , drop = FALSE])
  expect_equal(rowMeans(confint(fit)), coef(fit))
  expect_equal(unname(confint(orme_copy(fit))), unname(confint(fit, 5:6)))
  expect_failure_of("argument", confint(fit, "4:v1"), "coef()")
  expect_failure_of("argument", confint(fit, level = 95), "below 1")
})

test_that("intervals cover the mean of clean data at about their rate", {
  set.seed(1)
  for (sources in c(2, 5, 30)) {
    for (epsilon in c(0, 0.1)) {
      ends <- confint(quietly(orme(matrix(rnorm(1000 * sources), 1000), epsilon)))
      expect_near(mean(ends[, 1] < 0 & ends[, 2] > 0), 0.95, 0.03)
    }
  }
})

test_that("updating with new rounds equals fitting them all, and leaves the first fit alone", {
  x <- make_panel()
  long <- cbind(as_long(x), n = 1:3)
  wide <- data.frame(day = as.Date("2024-01-01") + 1:30, x[, , 1])
  series <- ts(x[, , 1], start = 2000, frequency = 4)
  forms <- list(
    list(orme, function(t) x[t, , , drop = FALSE]),
    list(function(data) orme(data, weights = "n"), function(t) long[long$round %in% t, ]),
    list(function(data) orme(v1 ~ round | source, data, weights = n), function(t) long[long$round %in% t, ]),
    list(orme, function(t) wide[t, ]),
    list(orme, function(t) window(series, time(series)[min(t)], time(series)[max(t)]))
  )
  for (form in forms) {
    first <- quietly(form[[1]](form[[2]](1:20)))
    before <- orme_save(first)
    updated <- quietly(update(first, form[[2]](21:30)))
    whole <- quietly(form[[1]](form[[2]](1:30)))
    for (result in list(fitted, residuals, weights, confint, round_warnings, summary, orme_save)) {
      expect_identical(result(updated), result(whole))
    }
    expect_identical(orme_save(first), before)
  }
})

test_that("new rounds may bring other sources, in another order, or be one plain vector", {
  fit <- orme(rbind(c(a = 1, b = 2, c = 3)), epsilon = 0)
  fit <- update(update(fit, cbind(d = 9, c = 4, a = 5)), c(b = 1, c = 1, d = 4))
  expect_equal(fitted(fit), c(2, 6, 2))
  expect_equal(residuals(fit)[2, ], c(a = -1, b = NA, c = -2, d = 3))
})

test_that("updating with options fits all rounds again", {
  x <- make_panel()
  changed <- quietly(update(orme(x, window = 8), epsilon = 0.3))
  expect_identical(orme_save(changed), orme_save(quietly(orme(x, epsilon = 0.3, window = 8))))
})

test_that("rounds that the fit has seen, or that do not match it, are refused", {
  long <- data.frame(day = rep(1:2, each = 3), who = c("a", "b", "c"), y = 1:6)
  fit <- orme(y ~ day | who, long)
  expect_failure_of("argument", update(fit, long[4:6, ]), "start at 2, but must come after 2")
  expect_failure_of("argument", update(fit, transform(long, day = letters[day])), "are character, but")
  expect_failure_of("argument", update(fit, transform(long, day = 3)), "in rows 1 and 4")
  expect_failure_of("argument", update(fit, y ~ who | day), "call orme() again")
  expect_failure_of("argument", update(fit, data = long), "newdata")
  expect_failure_of("argument", update(orme(rbind(mon = 1:3)), rbind(mon = 1:3)), "already has round mon")
  expect_failure_of("shape", update(orme(rbind(1:3)), rbind(1:4)), "4 sources, but the fit has 3")
  expect_failure_of("argument", update(orme(rbind(1:3), weights = rbind(1:3)), rbind(1:3)), "need weights too")
  series <- ts(rbind(1:3, 1:3), start = 2000)
  expect_failure_of("argument", update(orme(series), series), "must go on at 2002")
})

test_that("broom's verbs give a row for each estimate, source, fit and report", {
  skip_if_not_installed("generics")
  long <- as_long(make_panel())[sample(360), ]
  fit <- quietly(orme(v1 ~ round | source, long, epsilon = 0.2))

  estimates <- generics::tidy(fit, conf.int = TRUE)
  expect_named(estimates, c("term", "round", "coordinate", "estimate", "std.error", "conf.low", "conf.high"))
  expect_identical(estimates$estimate, unname(fitted(fit)))
  expect_identical(estimates$conf.high, unname(confint(fit)[, 2]))
  expect_identical(generics::tidy(fit, "sources")$trust, unname(trust(fit)))

  overview <- as.list(generics::glance(fit))
  expect_equal(overview[c("rounds", "sources", "distrusted", "nobs")], list(30, 12, 2, 360), ignore_attr = TRUE)

  reports <- generics::augment(fit)
  expect_named(reports, c(names(long), ".fitted", ".resid", ".weight", ".trust"))
  expect_equal(reports$.fitted + reports$.resid, long$v1)
  expect_identical(reports$.trust, unname(trust(fit)[long$source]))
  expect_failure_of("argument", generics::augment(fit, newdata = long), "update(")

  cells <- generics::augment(quietly(orme(make_panel())))
  expect_equal(cells$.fitted_v2 + cells$.resid_v2, cells$v2)
})
