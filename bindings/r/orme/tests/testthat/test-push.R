test_that("a matrix, a list and a data frame are the same round", {
  round <- make_panel()[1, , ]
  from <- function(...) quietly(push(orme_estimator(epsilon = 0.2), ...))
  expected <- from(round)
  expect_named(expected, c("v1", "v2"))
  expect_identical(from(asplit(round, 1)), expected)
  expect_identical(from(lapply(setNames(nm = rownames(round)), function(name) round[name, ])), expected)
  expect_identical(from(as.data.frame(round)), expected)
  expect_identical(from(data.frame(round = 1, source = factor(rownames(round)), round, row.names = NULL)), expected)
  expect_identical(from(unname(round), sources = rownames(round)), unname(expected))
  expect_identical(from(round[, 1]), unname(from(round[, 1, drop = FALSE])))
})

test_that("a matrix is read by column", {
  expect_equal(push_once(matrix(1:6 + 0, 3, 2), epsilon = 0), c(2, 5))
})

test_that("the number of values may change between rounds", {
  estimator <- orme_estimator(5, epsilon = 0)
  expect_equal(push(estimator, cbind(a = 1:5, b = 2:6)), c(a = 3, b = 4))
  expect_equal(push(estimator, 11:15), 13)
  expect_equal(fitted(estimator), 13)
})

test_that("NA is missing in every type", {
  expect_equal(push_once(c(1, 2, 3, NA, NaN), epsilon = 0), 2)
  expect_equal(push_once(cbind(c(1L, 2L, 3L, NA), c(NA, 4L, 5L, 6L)), epsilon = 0), c(2, 5))
  expect_equal(push_once(c(TRUE, FALSE, TRUE, TRUE, NA), epsilon = 0), 0.75)
  expect_equal(push_once(list(1L, 2, 3L, NA), epsilon = 0), 2)
  expect_no_warning(push(orme_estimator(4), c(1, 2, 3, NA)))
})

test_that("large integers keep every digit", {
  large <- c(2000000001L, 2000000002L)
  expect_identical(push_once(large), 2000000001.5)
  expect_identical(push_once(as.list(large)), 2000000001.5)
  expect_identical(quietly(fitted(orme(rbind(large, deparse.level = 0), epsilon = 0.2))), 2000000001.5)
})

test_that("a numeric class is asked for its numbers", {
  registerS3method("as.double", "orme_test_tenths", function(x, ...) unclass(x) / 10)
  expect_equal(push_once(structure(c(10, 20, 30), class = "orme_test_tenths"), epsilon = 0), 2)
  expect_equal(push(orme_estimator(epsilon = 0), table(c("a", "b", "b", "c", "c", "c"))), 2)
})

test_that("doubles are neither copied nor changed", {
  skip_if_not(capabilities("profmem"))
  round <- matrix(seq_len(64 * 2000) %% 7 + 0.5, 64)
  before <- round + 0
  renamed <- structure(round, dimnames = list(paste0("s", 1:64), NULL))
  rows <- lapply(1:8, function(row) as.vector(round) + row)
  large_allocations <- function(code) {
    log <- tempfile()
    utils::Rprofmem(log, threshold = 4 * length(round))
    force(code)
    utils::Rprofmem(NULL)
    length(grep("^[0-9]", readLines(log)))
  }
  expect_identical(large_allocations(push_once(round)), 0L)
  expect_identical(large_allocations(quietly(push(orme_estimator(threads = 2), renamed))), 0L)
  # The one is the estimate, which here is as long as a report.
  expect_identical(large_allocations(push_once(rows)), 1L)
  expect_identical(round, before)
})

test_that("what is not a number is refused", {
  estimator <- orme_estimator(3)
  for (reports in list(c("1", "2", "3"), factor(1:3), Sys.Date() + 1:3, 1i * 1:3, as.raw(1:3), NULL, sum)) {
    expect_failure_of("argument", push(estimator, reports), "must be numeric")
  }
  expect_failure_of("argument", push(estimator, list(a = 1, b = "2", c = 3)), 'row 2 (source "b") is "2"')
  expect_failure_of("argument", push(estimator, data.frame(x = 1:3, note = "a")), 'the column "note"')
  expect_failure_of("shape", push(estimator, array(0, c(3, 2, 2))), "3 x 2 x 2")
  expect_failure_of("argument", push(list(), 1:3), "orme_estimator()")
  expect_identical(round_count(estimator), 0)
})

test_that("a report of the wrong length is named, wherever it stands", {
  estimator <- orme_estimator()
  expect_failure_of(
    "shape", push(estimator, list(a = 1:4, b = 1:4, "roof-7" = 1:2)),
    'row 3 (source "roof-7") has 2 values, but this round has 4'
  )
  expect_failure_of("shape", push(estimator, list(a = 1, b = 1:2, c = 1:2)), 'row 1 (source "a") has 1 value,')
  expect_failure_of("shape", push(orme_estimator(3), list(1:2, 1:3, 1:2)), "row 2 has 3 values")
  expect_identical(source_names(estimator), character())
})

test_that("sizes that do not match are refused", {
  expect_failure_of("shape", push(orme_estimator(5), 1:4), "the round has 4 rows, but the estimator has 5 sources")
  expect_failure_of("shape", push(orme_estimator(), 1:3, sources = c("a", "b")), "sources has length 2")
  expect_failure_of("shape", push(orme_estimator(3), 1:3, weights = 1), "weights has length 1")
})

test_that("an empty round has no data", {
  for (reports in list(numeric(), list(), c(a = NA), rbind(a = 1)[, 0, drop = FALSE], list(a = numeric()))) {
    expect_failure_of("no_data", push(orme_estimator(), reports))
  }
})

test_that("values that have changed places are refused", {
  reports <- list(a = c(x = 1, y = 2), b = c(1, 2), c = c(y = 2, x = 1))
  expect_failure_of("argument", push(orme_estimator(), reports), 'row 3 (source "c") has its values in another order')
})

test_that("weights scale the shares, and follow their names", {
  expect_equal(push_once(c(10, 11, 12), epsilon = 0, weights = c(1L, 1L, 2L)), 11.25)
  exact <- orme_estimator(epsilon = 0)
  expect_equal(push(exact, c(a = 10, b = 11, c = 12), weights = c(c = 2, z = 9, a = 1, b = 1)), 11.25)
  expect_equal(push(exact, data.frame(source = 1:3, x = 10:12, n = c(1, 1, 2)), weights = "n"), c(x = 11.25))
  expect_failure_of("argument", push(exact, c(a = 1, b = 2), weights = c(a = 1, c = 1)), 'none for source "b"')
})

test_that("bad weights change nothing, and rows count from one", {
  estimator <- orme_estimator()
  reports <- c(a = 1, b = 2, c = 3)
  expect_failure_of("no_data", push(estimator, reports, weights = c(0, 0, 0)))
  expect_failure_of("argument", push(estimator, reports, weights = c(1, -1, 1)), 'row 2 (source "b") has weight -1')
  expect_failure_of("argument", push(estimator, reports, weights = c(1L, 1L, NA)), 'row 3 (source "c")')
  expect_identical(orme_save(estimator), orme_save(orme_estimator()))
})

test_that("a warning has its class, and comes after the round is taken", {
  estimator <- orme_estimator(2)
  caught <- tryCatch(push(estimator, c(3, 5)), warning = identity)
  expect_s3_class(caught, c("orme_warning_few_reports", "orme_warning", "warning", "condition"), exact = TRUE)
  expect_match(conditionMessage(caught), "under three reports")
  expect_identical(round_warnings(estimator), "FEW_REPORTS")
  expect_equal(fitted(estimator), 4)
})

test_that("there is no result before the first round", {
  estimator <- orme_estimator(3)
  for (read in list(fitted, standard_error, round_weights)) expect_failure_of("no_data", read(estimator))
  expect_identical(round_warnings(estimator), character())
  expect_identical(report_counts(estimator), c(0, 0, 0))
})

test_that("the standard error is that of a mean when nobody is doubted", {
  estimator <- orme_estimator(5, epsilon = 0)
  push(estimator, sound)
  expect_equal(standard_error(estimator), apply(sound, 2, sd) / sqrt(5), tolerance = 0.15)
  expect_equal(round_weights(estimator), rep(0.2, 5))
})
