review_of <- function(log, ...) review(heat ~ time | source, log, ...)

test_that("it says who is bad, how and since when, whatever the order of the rows", {
  log <- make_log(repaired = 100)[960:1, ]
  found <- review_of(log)
  expected <- list(source = "c", coordinate = "heat", kind = "offset", first = minute(60), last = minute(99))
  expect_equal(as.list(suspects(found)[names(expected)]), expected)
  expect_equal(as.list(episodes(found)[names(expected)]), expected)
  expect_near(suspects(found)$size, 5, 0.2)
  expect_match(suspects(found)$sentence, "2025-03-01 01:00")
  expect_output(print(found), suspects(found)$sentence, fixed = TRUE)
  expect_output(print(summary(found)), "Episodes, longest first")

  expect_identical(faulty(found), with(log, source == "c" & time >= minute(60) & time < minute(100)))
  expect_near(fitted(found), true_level(0:119), 0.2)
  expect_near(standard_error(found), 0.05, 0.04)
  expect_equal(residuals(found), log$heat - unname(fitted(found))[rep(120:1, each = 8)])
  expect_identical(as.data.frame(found)$round, minute(0:119))
  expect_identical(dim(confint(found)), c(120L, 2L))
  expect_identical(c(nobs(found), round_count(found)), c(960, 120))

  ranked <- ranked_sources(found)
  expect_identical(ranked$suspect, rep(c(TRUE, FALSE), c(1, 7)))
  expect_true(all(is.na(ranked[-1, c("kind", "first", "sentence")])))
  expect_identical(unname(source_figure(found, "score")[ranked$source]), sort(ranked$score, decreasing = TRUE))
  expect_identical(unserialize(serialize(found, NULL)), found, ignore_formula_env = TRUE)
})

test_that("long data, wide data, a matrix, a time series and an array agree, and keep their shapes", {
  log <- make_log()
  grid <- as_grid(log)
  expected <- review_of(log)
  marks <- matrix(faulty(expected), ncol = 8, byrow = TRUE, dimnames = dimnames(grid))
  for (found in list(review(log, round = "time"), review(data.frame(time = minute(0:119), grid)), review(grid))) {
    expect_equal(unname(fitted(found)), unname(fitted(expected)))
    expect_identical(suspects(found)$source, "c")
  }
  expect_identical(faulty(review(grid)), marks)
  expect_identical(suspects(review(unname(grid)))$source, 3L)
  expect_identical(tsp(fitted(review(ts(grid, start = 2000, frequency = 12)))), tsp(ts(1:120, 2000, frequency = 12)))

  cube <- array(c(as_grid(make_log(repaired = 0)), grid), c(120, 8, 2), list(NULL, letters[1:8], c("damp", "heat")))
  both <- review(cube)
  expect_identical(faulty(both)[, , "heat"], marks)
  expect_identical(suspects(both)$coordinate, "heat")
  expect_identical(dimnames(source_offsets(both)), dimnames(cube)[2:3])
})

test_that("the labels decide the order of the rounds", {
  order_of <- function(labels, ...) {
    found <- quietly(review(data.frame(round = rep(labels, 3), source = rep(1:3, each = length(labels)), x = 1), ...))
    c(names(fitted(found)), orme_options(found)$ordered)
  }
  expect_identical(order_of(c(10, 2, 9)), c("2", "9", "10", "TRUE"))
  expect_identical(order_of(factor(c("1e1", "-1", "2.5"))), c("-1", "2.5", "1e1", "TRUE"))
  expect_identical(order_of(as.Date("2025-03-01") + 1:0), c("2025-03-01", "2025-03-02", "TRUE"))
  expect_identical(order_of(minute(0) + c(0.5, 0)), c("2025-03-01 00:00:00", "2025-03-01 00:00:00.5", "TRUE"))
  expect_identical(order_of(c("10:00", "9:30")), c("9:30", "10:00", "TRUE"))
  zoned <- c("2025-03-01 01:00", "2025-03-01T02:00+02:00")
  expect_identical(order_of(zoned), c(rev(zoned), "TRUE"))
  expect_identical(order_of(ordered(c("May", "Apr"), month.abb)), c("Apr", "May", "TRUE"))
  expect_identical(order_of(factor(c("clip", "10", "2"))), c("clip", "10", "2", "FALSE"))
  expect_identical(order_of(c("b", "a"), ordered = TRUE), c("b", "a", "TRUE"))
  sparse <- data.frame(round = 0:599 %/% 3, source = 0:599 %% 100, score = 0:599 %% 5)
  expect_false(orme_options(quietly(review(sparse)))$ordered)
})

test_that("options and weights reach the library", {
  log <- make_log()
  expect_identical(nrow(suspects(review_of(log, tolerance = 10))), 0L)
  expect_identical(nrow(episodes(review_of(log, ordered = FALSE))), 0L)
  expect_equal(fitted(review_of(rbind(log, log[1, ]), duplicates = "first")), fitted(review_of(log)))
  expect_identical(nobs(review(heat ~ time | source, log, weights = as.double(source != "b"))), 840)

  log$heat <- (log$heat - 20) %% 360
  wind <- review_of(log, angles = "heat", signed_angles = TRUE)
  expect_near(fitted(wind), true_level(0:119) - 20, 0.2)
  expect_lt(max(abs(residuals(wind))), 6)
})

test_that("a bad row is named as the user counts", {
  log <- make_log(3)
  twice <- rbind(log, log[10, ])
  expect_failure_of("argument", review_of(twice), '"b" reports twice in round 2025-03-01 00:01:00, in rows 10 and 25')
  expect_identical(tryCatch(review_of(twice), orme_error = function(error) error$row), 25L)
  expect_failure_of("argument", review_of(transform(log, source = replace(source, 4, ""))), "row 4 has no source")
  expect_failure_of("argument", review_of(transform(log, time = replace(time, 5, NA))), "NA in row 5")
  expect_failure_of("argument", review(log, round = "time", weights = c(1, -1, rep(1, 22))), 'row 2 (source "b")')
  expect_failure_of("no_data", review_of(log[0, ]))
  expect_failure_of("no_data", review_of(transform(log, heat = NA)))
  expect_failure_of("argument", review_of(log, window = 5), "a review does not use the option window")
  expect_failure_of("argument", review(log, heat ~ time | source), "the formula comes first")
  expect_failure_of("argument", review(setNames(log, c("time", "sensor", "heat"))), "review(value ~ round")
  expect_failure_of("argument", source_figure(review_of(log), "trust"), "must be one of")
})

test_that("each group is a panel of its own", {
  log <- rbind(cbind(site = "yard", make_log(50)), cbind(site = "hall", make_log()))
  sites <- review_of(log, by = ~site)
  alone <- review_of(make_log())
  expect_identical(suspects(review(heat ~ time | source, log, by = site)), suspects(sites))
  expect_named(sites, c("yard", "hall"))
  expect_identical(fitted(sites)$hall, fitted(alone))
  expect_identical(suspects(sites), cbind(site = "hall", suspects(alone)))
  expect_identical(faulty(sites), c(faulty(sites$yard), faulty(alone)))
  expect_identical(tail(residuals(sites), 960), residuals(alone))
  expect_identical(summary(sites)$suspects, 0:1)
  expect_identical(nrow(as.data.frame(sites)), 170L)
  expect_output(print(sites), "2 groups by site: 1 with a suspect.*hall:")

  wide <- data.frame(site = rep(c("yard", "hall"), c(50, 120)), time = c(1:50, 1:120), as_grid(log))
  expect_identical(as.vector(t(faulty(review(wide, by = "site")))), faulty(sites))
  empty <- rbind(log, transform(log[1, ], site = "shed", heat = NA))
  expect_warning(review_of(empty, by = "site"), "shed", class = "orme_warning_no_data")
  expect_failure_of("argument", review_of(rbind(log, log[401, ]), by = "site"), 'in group "hall": source "a"')
  expect_failure_of("argument", review_of(log, by = "room"), 'no column "room"')
})

test_that("broom's verbs read a review and its groups", {
  skip_if_not_installed("generics")
  log <- cbind(site = "hall", make_log())
  for (found in list(review_of(log), review_of(log, by = "site"))) {
    expect_identical(generics::tidy(found, "episodes")$source, "c")
    expect_true(with(generics::tidy(found, conf.int = TRUE), all(conf.low < estimate & estimate < conf.high)))
    expect_identical(generics::glance(found)$faulty, 60L)
    expect_identical(generics::augment(found, se_fit = TRUE)$.faulty, faulty(found))
  }
  expect_named(generics::augment(review(as_grid(log))), c("round", "source", "value", ".fitted", ".resid", ".faulty"))
})

test_that("the plot leads with the verdict, and leaves the device as it was", {
  log <- cbind(site = "hall", make_log())
  found <- review_of(log)
  expect_true(all(c("Sources", "Episodes", "c") %in% text_of_plot({
    before <- par("mfrow", "mar")
    plot(found)
    expect_equal(par("mfrow", "mar"), before)
  })))
  expect_true("Estimate" %in% text_of_plot(plot(review_of(log, ordered = FALSE), "suspects")))
  expect_true("Mine" %in% text_of_plot(plot(found, sources = "e", main = "Mine")))
  expect_true("hall" %in% text_of_plot(plot(review_of(log, by = "site"))))
  expect_true("Estimate, and two standard errors" %in% text_of_plot(plot(review_of(make_log(50)))))
  expect_true("No episodes" %in% text_of_plot(plot(quietly(review(cbind(1))), c("scores", "episodes"))))
  expect_failure_of("argument", plot(found, sources = "z"), 'no source "z"')
})
