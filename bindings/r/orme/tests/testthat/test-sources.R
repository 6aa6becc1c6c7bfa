test_that("trust follows the name, and skipping rounds costs nothing", {
  x <- make_panel(rounds = 60, sources = 20)
  estimator <- orme_estimator(epsilon = 0.2)
  for (t in 1:60) quietly(push(estimator, x[t, sample(if (t %% 4 == 0) 20 else 17), ]))
  rated <- trust(estimator)
  expect_lt(max(rated[c("s1", "s2")]), 0.2)
  expect_gt(min(rated[c("s18", "s19", "s20")]), 0.8)
  expect_identical(report_counts(estimator)[c("s1", "s20")], c(s1 = 60, s20 = 15))
})

test_that("sources are listed in order of first arrival, and the absent have no weight", {
  estimator <- orme_estimator()
  push(estimator, c(c = 1, a = 2, b = 3))
  push(estimator, c(d = 1, b = 2, c = 3))
  expect_identical(source_names(estimator), c("c", "a", "b", "d"))
  expect_identical(round_weights(estimator)[["a"]], 0)
  expect_null(source_names(orme_estimator(3)))
})

test_that("a source that reports twice is named, with its rows", {
  expect_failure_of(
    "argument", push(orme_estimator(), c(a = 1, "row 7 and 8" = 2, b = 3, "row 7 and 8" = 4)),
    'source "row 7 and 8" reports twice in this round, in rows 2 and 4'
  )
})

test_that("a name must be there", {
  estimator <- orme_estimator()
  expect_failure_of("argument", push(estimator, 1:3), "create the estimator with sources = 3")
  expect_failure_of("argument", push(estimator, c(a = 1, 2, c = 3)), "the name of row 2 is empty")
  expect_failure_of("argument", push(estimator, 1:3, sources = c("a", NA, "c")), "NA at position 2")
  expect_failure_of("argument", push(estimator, 1:2, sources = list("a", "b")), "vector of names")
  expect_failure_of("limit", push(estimator, 1, sources = strrep("a", 5000)), "the name of row 1 is longer")
})

test_that("a number names the same source as integer and as double", {
  estimator <- orme_estimator()
  push(estimator, 1:3, sources = c(100000L, 2L, 3L))
  push(estimator, 1:4, sources = c(1e5, 2, 1234567890123456, 1234567890123457))
  expect_identical(source_names(estimator), c("100000", "2", "3", "1234567890123456", "1234567890123457"))
})

test_that("0 and -0 are one source, and one round", {
  estimator <- orme_estimator()
  push(estimator, 1:3, sources = c(0, 1, 2))
  push(estimator, 1:3, sources = c(-0, 1, 2))
  expect_identical(report_counts(estimator), c("0" = 2, "1" = 2, "2" = 2))
  expect_equal(fitted(orme(data.frame(round = c(-0, 0, 0), source = 1:3, x = 1:3), 0)), c("0" = 2))
})

test_that("an error gives the row that it blames, as the user counts rows", {
  blamed <- function(code) tryCatch(code, orme_error = function(error) error$row)
  expect_identical(blamed(push(orme_estimator(), list(a = 1, b = 1:2, c = 1:2))), 1)
  expect_identical(blamed(push(orme_estimator(), c(a = 1, b = 2, a = 3))), 3)
  expect_identical(blamed(push(orme_estimator(3), 1:3, weights = c(1, -1, 1))), 2)
  expect_equal(blamed(orme(data.frame(round = 2:1, source = 1:6, x = 1), weights = c(1, 1, 1, -1, 1, 1))), 4)
  expect_null(blamed(push(orme_estimator(3), 1:2)))
})

test_that("a name is the same in any encoding", {
  labels <- c("M\u00fcller", "\u6771\u4eac", "\U0001f321")
  estimator <- orme_estimator()
  push(estimator, 1:3, sources = labels)
  push(estimator, 1:3, sources = c(iconv(labels[1], "UTF-8", "latin1"), labels[-1]))
  expect_identical(source_names(estimator), labels)
  expect_identical(source_names(forget_source(estimator, iconv(labels[1], "UTF-8", "latin1"))), labels[-1])
})

test_that("UTF-8 bytes keep their meaning in the C locale, and other bytes are refused", {
  before <- Sys.getlocale("LC_CTYPE")
  on.exit(Sys.setlocale("LC_CTYPE", before))
  Sys.setlocale("LC_CTYPE", "C")
  estimator <- orme_estimator()
  push(estimator, 1:3, sources = c(rawToChar(charToRaw("M\u00fcller")), "b", "c"))
  expect_identical(charToRaw(source_names(estimator)[1]), charToRaw("M\u00fcller"))
  expect_failure_of("argument", push(estimator, 1, sources = rawToChar(as.raw(0xfc))), "not valid UTF-8")
})

test_that("sources known by position may have names, but not swap them", {
  estimator <- orme_estimator(3)
  push(estimator, c(a = 1, b = 2, c = 3))
  push(estimator, 1:3)
  expect_failure_of("argument", push(estimator, c(b = 2, a = 1, c = 3)), "changed places")
  push(estimator, c(a = 1, b = 2, d = 3))
  expect_identical(round_count(estimator), 3)
})

test_that("a forgotten source returns as a newcomer", {
  estimator <- orme_estimator(epsilon = 0.2)
  x <- make_panel()
  push_all(estimator, x)
  forget_source(estimator, c("s1", "s5", "s1"))
  expect_identical(source_names(estimator), colnames(x)[-c(1, 5)])
  push_all(estimator, x, 1)
  expect_identical(tail(report_counts(estimator), 2), c(s1 = 1, s5 = 1))
})

test_that("if one name is unknown, none is forgotten", {
  estimator <- orme_estimator()
  push(estimator, c(a = 1, b = 2, c = 3))
  expect_failure_of("argument", forget_source(estimator, c("a", "z")), 'no source is named "z"')
  expect_identical(source_names(estimator), c("a", "b", "c"))
  expect_failure_of("argument", forget_source(orme_estimator(3), 1), "by position")
})
