minutes <- function(...) orme_feed(as.difftime(1, units = "mins"), epsilon = 0.2, ...)
results <- function(feed) list(take_rounds(feed), take_alerts(feed))

test_that("readings become rounds and alerts, in the readings' time zone", {
  log <- cbind(key = "hall", make_log(repaired = 80))
  log$time <- .POSIXct(log$time + 30, "Asia/Tokyo")
  feed <- minutes()
  expect_identical(nrow(add_readings(feed, log)), 0L)
  expect_output(print(flush(feed)), "1 key, with 120 rounds and 2 alerts to take.*every = 1 mins")

  rounds <- take_rounds(feed)
  expect_named(rounds, c("key", "time", "estimate", "standard_error", "reports", "warnings"))
  expect_identical(rounds$time, .POSIXct(minute(0:119), "Asia/Tokyo"))
  expect_near(rounds$estimate, true_level(0:119), 0.3)
  raised <- take_alerts(feed)
  expect_identical(raised$event, c("raised", "cleared"))
  expect_identical(unlist(raised[1, c("key", "source", "coordinate")], use.names = FALSE), c("hall", "c", "heat"))
  expect_identical(as.double(raised$since[1]), as.double(minute(60)))
  expect_identical(results(feed), list(rounds[0, ], raised[0, ]))
})

test_that("several values, named columns, weights and dates are understood", {
  readings <- data.frame(day = as.Date("2025-03-01"), room = 7, who = factor(1:3), a = 10:12, b = NA, n = c(1, 1, 2))
  feed <- orme_feed("1 day", dim = 2, epsilon = 0)
  add_readings(feed, readings, time = "day", source = "who", key = "room", weights = "n")
  round <- take_rounds(flush(feed))
  expect_equal(as.list(round[1:4]), list(key = "7", time = minute(0), estimate_a = 11.25, estimate_b = NaN))
  expect_match(round$warnings, "EMPTY_COORDINATE")
  expect_failure_of("shape", add_readings(feed, readings, "day", "who"), "this feed has dim = 2")
  expect_failure_of("argument", add_readings(feed, readings, "day", "who", values = c("b", "a")), "another order")
  expect_failure_of("argument", add_readings(feed, readings, "n", "who"), "POSIXct or Date")
})

test_that("lengths of time are taken in any spelling, and read back", {
  for (every in list(5400, "90 mins", "1.5 hours", as.difftime(1.5, units = "hours"))) {
    expect_equal(orme_options(orme_feed(every))$every, as.difftime(1.5, units = "hours"))
  }
  options <- orme_options(orme_feed("day", late = 0, hold = 0.25, origin = minute(-60), expire = "2 weeks"))
  expect_identical(options$origin, minute(-60))
  expect_identical(orme_options(do.call(orme_feed, options)), options)
  for (every in list("1 month", -1, NA, 1:2, minute(0))) expect_failure_of("argument", orme_feed(every), "every is")
  expect_failure_of("argument", orme_feed(), "needs the option every")

  tenths <- orme_feed(0.1)
  add_readings(tenths, data.frame(time = minute(0) + 0:9 / 10, source = "a", x = 1))
  expect_identical(take_rounds(flush(tenths))$reports, rep(1, 10))
})

test_that("advancing the time closes rounds, and silence is noticed", {
  feed <- minutes(silence = "5 mins")
  add_readings(feed, subset(make_log(30), source != "e" | time < minute(20)))
  expect_lt(max(take_rounds(feed)$time), minute(29))
  expect_identical(max(take_rounds(advance_feed(feed, minute(31)))$time), minute(29))
  silent <- take_alerts(feed)[c("source", "coordinate", "kind")]
  expect_identical(silent, data.frame(source = "e", coordinate = NA_character_, kind = "silent"))
  expect_identical(subset(feed_sources(feed, ""), silent)$last_time, minute(19))
  expect_identical(nrow(feed_sources(forget_key(feed, "", "e"))), 7L)
  expect_identical(nrow(feed_sources(forget_key(feed, ""))), 0L)
  expect_failure_of("argument", advance_feed(feed, minute(NA)), "one time")
})

test_that("a bad reading is refused alone, with its row and its cause", {
  log <- cbind(key = "hall", make_log(10))
  bad <- log[c(1, rep(80, 6)), ]
  bad$key[2:3] <- c("yard", NA)
  bad$source[4:5] <- c("", NA)
  bad$time[6:7] <- minute(c(NA, 1e12))
  plain <- minutes()
  troubled <- minutes(max_keys = 1)
  add_readings(plain, log)
  expect_warning(
    refused <- add_readings(troubled, rbind(log[1:72, ], bad, log[73:80, ])), "refused 7 of 87 readings; first row 73",
    class = "orme_warning_refused"
  )
  expect_identical(refused$row, 73:79)
  expect_identical(refused$cause, c("late", "limit", rep("invalid", 5)))
  expect_identical(nrow(add_readings(troubled, log[0, ])), 0L)
  expect_identical(results(flush(troubled)), results(flush(plain)))
})

test_that("a feed goes on from saveRDS, a file or a copy, with its open rounds and its queues", {
  log <- make_log()
  feed <- set_note(set_threads(minutes(), 1), "row 499")
  add_readings(feed, log[1:499, ])
  saveRDS(feed, rds <- tempfile())
  file <- orme_save(feed, tempfile())
  others <- list(readRDS(rds), orme_load_feed(file), orme_load_feed(orme_save(feed)), orme_copy(feed))
  add_readings(feed, log[-(1:499), ])
  expected <- results(feed)
  expect_identical(expected[[2]]$source, "c")
  for (other in others) {
    add_readings(other, log[-(1:499), ])
    expect_identical(results(other), expected)
    expect_identical(orme_note(other), "row 499")
  }
  expect_failure_of("format", orme_load(file))
  expect_failure_of("closed", take_rounds(unserialize(serialize(feed, NULL, version = 2))), "feed's state was lost")
})

test_that("a closed feed, or anything else, is refused", {
  feed <- minutes()
  expect_failure_of("argument", push(feed, 1:3), "?orme_feed")
  expect_failure_of("argument", take_rounds(orme_estimator()), "must come from orme_feed()")
  close(feed)
  close(feed)
  expect_failure_of("closed", add_readings(feed, make_log(1)), "the feed has been closed")
  expect_output(print(feed), "closed")
})
