test_that("an estimator raises and clears an alert, and a fit keeps them all", {
  log <- make_log(repaired = 80)
  grid <- as_grid(log)
  estimator <- orme_estimator(epsilon = 0.2, health = TRUE)
  seen <- NULL
  for (t in 1:120) {
    quietly(push(estimator, grid[t, ]))
    seen <- rbind(seen, alerts(estimator))
    if (t == 70) expect_identical(names(which(faulty(estimator))), "c")
  }
  expect_identical(seen$event, c("raised", "cleared"))
  expect_equal(as.list(seen[1, c("source", "coordinate", "since")]), list(source = "c", coordinate = 1, since = 61))

  # A round with no usable value never reaches the library, which so counts the rounds otherwise.
  log <- rbind(data.frame(time = minute(-1), source = "a", heat = NA), log)
  early <- quietly(orme(heat ~ time | source, log[log$time < minute(70), ], 0.2, health = TRUE))
  fit <- quietly(update(early, log[log$time >= minute(70), ]))
  expect_identical(alerts(fit)$sentence, seen$sentence)
  expect_identical(alerts(fit)$since[1], minute(60))
  expect_true(alerts(fit)$round[2] > minute(80))
  expect_identical(c(faulty(early)[["c"]], faulty(fit)[["c"]]), c(TRUE, FALSE))
})

test_that("the cut values and the safeguard's shift are told", {
  reports <- matrix(replace(sound, 9, 900), 5, dimnames = list(letters[1:5], c("x", "y")))
  estimator <- orme_estimator(epsilon = 0.2, explain = TRUE)
  quietly(push(estimator, reports))
  expect_identical(cut_values(estimator)[1:3], data.frame(source = "d", coordinate = "y", value = 900))
  expect_identical(safeguard_shift(estimator), c(x = 0, y = 0))

  fit <- quietly(orme(rbind(first = reports[, "x"], none = NA, last = reports[, "y"]), 0.2, explain = TRUE))
  expect_identical(cut_values(fit)[1:2], data.frame(round = "last", source = "d"))
  expect_identical(safeguard_shift(fit), c(first = 0, none = NaN, last = 0))
  expect_identical(nrow(camps(fit)), 0L)
})

test_that("two camps are named", {
  reports <- c(a = 10, b = 50.1, c = 10.1, d = 50, e = 9.9, f = 49.9)
  estimator <- orme_estimator()
  quietly(expect_warning(push(estimator, reports), class = "orme_warning_two_camps"))
  found <- camps(estimator)
  expect_identical(sort(found$source[found$camp == "higher"]), c("b", "d", "f"))
  expect_identical(camps(quietly(orme(rbind(reports))))[-1], found)
})

test_that("without its option, each reader names the option", {
  for (x in list(orme(rbind(1:3)), orme_copy(orme(rbind(1:3))))) {
    for (read in c(faulty, alerts)) expect_failure_of("unsupported", read(x), "health")
    for (read in c(cut_values, safeguard_shift)) expect_failure_of("unsupported", read(x), "explain")
  }
})
