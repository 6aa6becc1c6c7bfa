test_that("going on from any saved or copied form equals never stopping", {
  x <- make_panel()
  estimator <- orme_estimator(epsilon = 0.2, window = 16)
  push_all(estimator, x, 1:20)
  file <- tempfile()
  rds <- tempfile()
  saveRDS(estimator, rds)
  revived <- list(
    orme_load(orme_save(estimator)), orme_load(orme_save(estimator, file)), orme_copy(estimator), readRDS(rds),
    unserialize(serialize(readRDS(rds), NULL)), orme_copy(quietly(orme(x[1:20, , ], epsilon = 0.2, window = 16)))
  )
  expected <- push_all(estimator, x, 21:30)
  for (other in revived) {
    expect_identical(round_count(other), 20)
    expect_identical(push_all(other, x, 21:30), expected)
    expect_identical(trust(other), trust(estimator))
  }
})

test_that("serialising takes the state of that moment, and keeps two names for one estimator", {
  estimator <- unserialize(serialize(orme_estimator(3), NULL))
  push(estimator, 1:3)
  pair <- unserialize(serialize(list(estimator, estimator), NULL))
  push(pair[[1]], 1:3)
  expect_identical(c(round_count(pair[[2]]), round_count(estimator)), c(2, 1))
})

test_that("the old serialisation format loses an estimator with a clear message, but keeps a fit's results", {
  fit <- quietly(orme(make_panel()))
  old <- unserialize(serialize(fit, NULL, version = 2))
  expect_identical(summary(old), summary(fit))
  expect_failure_of("closed", orme_copy(old), "format 2")
})

test_that("the note travels with the state", {
  estimator <- orme_estimator()
  expect_identical(orme_note(estimator), "")
  note <- "through 3 M\u00e4rz"
  set_note(estimator, iconv(note, "UTF-8", "latin1"))
  others <- list(orme_load(orme_save(estimator)), orme_copy(estimator), unserialize(serialize(estimator, NULL)))
  expect_identical(vapply(others, orme_note, ""), rep(note, 3))
  expect_failure_of("argument", set_note(estimator, NA), "one string")
  expect_identical(orme_note(set_note(estimator, "")), "")
})

test_that("a rejected round leaves no trace", {
  x <- make_panel()
  steady <- orme_estimator(epsilon = 0.2)
  troubled <- orme_estimator(epsilon = 0.2)
  for (t in 1:10) {
    expect_identical(push_all(troubled, x, t), push_all(steady, x, t))
    expect_error(push(troubled, c(new = 1, s1 = 2, s1 = 3)), class = "orme_error")
    expect_error(push(troubled, cbind(other = c(new = NA))), class = "orme_error")
  }
  expect_identical(fitted(troubled), fitted(steady))
  expect_identical(orme_save(troubled), orme_save(steady))
})

test_that("damaged state is refused", {
  estimator <- orme_estimator()
  push(estimator, c(a = 1, b = 2, c = 3))
  bytes <- orme_save(estimator)
  kind_of <- function(state) class(tryCatch(orme_load(state), error = identity))[1]
  cut <- lapply(seq_along(bytes) - 1, head, x = bytes)
  flipped <- lapply(seq_along(bytes), function(at) replace(bytes, at, xor(bytes[at], as.raw(4))))
  expect_identical(unique(vapply(c(cut, flipped), kind_of, "")), "orme_error_format")
})

test_that("a file that cannot be used is named", {
  absent <- file.path(tempfile(), "state.orme")
  expect_failure_of("file", orme_load(absent), "state.orme")
  expect_failure_of("file", orme_save(orme_estimator(), absent), "state.orme")
  expect_failure_of("argument", orme_load(3), "a path or a raw vector")
  expect_failure_of("argument", orme_save(orme_estimator(), NA_character_), "a path")
})

test_that("every use after close is an error", {
  estimator <- orme_estimator()
  push(estimator, c(a = 1, b = 2, c = 3))
  copy <- orme_copy(estimator)
  close(estimator)
  expect_silent(close(estimator))
  uses <- list(
    fitted, trust, standard_error, round_weights, round_warnings, round_count, report_counts, source_names, orme_copy,
    orme_save, orme_note, orme_options, function(x) push(x, c(a = 1)), function(x) forget_source(x, "a"),
    function(x) set_threads(x, 1), function(x) fitted(unserialize(serialize(x, NULL)))
  )
  for (use in uses) expect_failure_of("closed", use(estimator), "has been closed")
  expect_output(print(estimator), "closed")
  expect_equal(fitted(copy), 2)
})

test_that("an estimator that was closed before its first use stays closed", {
  estimator <- unserialize(serialize(orme_estimator(3), NULL))
  close(estimator)
  expect_failure_of("closed", push(estimator, 1:3))
})

test_that("an altered estimator is an error", {
  for (handle in list(NULL, 1, getLoadedDLLs()[["orme"]][["info"]])) {
    estimator <- orme_estimator(3)
    estimator$handle <- handle
    expect_failure_of("argument", push(estimator, 1:3), "altered")
  }
})

test_that("nothing is collected while it is in use", {
  reports <- list(a = 1:2, b = c(2, 3), c = c(3, 4))
  run <- function() {
    estimator <- orme_load(orme_save(orme_copy(unserialize(serialize(orme_estimator(window = 4), NULL)))))
    list(push(estimator, reports), report_counts(estimator), tryCatch(orme_load(raw(1)), error = class))
  }
  expected <- run()
  gctorture2(25)
  actual <- run()
  gctorture2(0)
  expect_identical(actual, expected)
})

test_that("threads change no bit, and forked workers still run after them", {
  set.seed(1)
  round <- matrix(rnorm(16 * 2^16), 16)
  threaded <- orme_estimator(16, threads = 2)
  expected <- quietly(push(threaded, round))
  expect_identical(quietly(push(set_threads(orme_estimator(16), 1), round)), expected)

  returned <- parallel::mclapply(1:2, mc.cores = 2, function(i) {
    quietly(push(threaded, round))
    threaded
  })
  quietly(push(threaded, round))
  expect_identical(lapply(returned, orme_save), rep(list(orme_save(threaded)), 2))
})
