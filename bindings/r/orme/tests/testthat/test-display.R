test_that("a data frame has a row for each round and coordinate", {
  x <- make_panel(rounds = 3)
  x[2, , "v2"] <- NA
  fit <- quietly(orme(x, epsilon = 0))
  frame <- as.data.frame(fit)
  expect_named(frame, c("round", "coordinate", "estimate", "standard_error", "warnings"))
  expect_identical(frame$round, rep(1:3, each = 2))
  expect_identical(frame$estimate[frame$coordinate == "v2"], fitted(fit)[, "v2"])
  expect_identical(frame$standard_error[frame$coordinate == "v1"], standard_error(fit)[, "v1"])
  expect_identical(grepl("EMPTY_COORDINATE", frame$warnings), frame$round == 2)
})

test_that("a summary ranks the sources and counts the warnings", {
  x <- make_panel()
  x[3:4, 5, 1] <- Inf
  fit <- quietly(orme(x, epsilon = 0.2))
  overview <- summary(fit)
  expect_setequal(overview$sources$source[1:2], c("s1", "s2"))
  expect_identical(overview$coordinates$maximum, unname(apply(fitted(fit), 2, max)))
  expect_identical(overview$warnings$rounds[overview$warnings$warning == "INVALID_VALUE"], 2L)
  expect_output(print(overview), "INVALID_VALUE in 2 rounds")
  expect_output(print(overview, rows = 4), "and 8 more")
})

test_that("printing states the shape and stays short", {
  fit <- quietly(orme(make_panel(rounds = 50, sources = 100, dim = 40), threads = 2))
  lines <- capture.output(expect_invisible(print(fit)))
  expect_identical(lines[1], "orme fit: 50 rounds x 100 sources x 40 values")
  expect_lt(length(lines), 25)
  expect_output(print(orme_copy(fit)), "100 sources known by name, 50 rounds")
  expect_output(print(orme_estimator(1)), "1 source known by position, 0 rounds")
})

test_that("a plot names the coordinates and the least trusted, and restores the layout", {
  fit <- quietly(orme(make_panel(sources = 40), epsilon = 0.2))
  drawn <- text_of_plot({
    before <- par("mfrow", "mar")
    plot(fit)
    expect_identical(par("mfrow", "mar"), before)
  })
  expect_true(all(c("v1", "v2", "s1", "s2", "Least trusted 30 of 40") %in% drawn))
})

test_that("a plot takes a panel, coordinates and graphical parameters", {
  fit <- quietly(orme(make_panel()))
  drawn <- text_of_plot(plot(fit, "estimate", coordinates = "v2", main = "Mine", col = "blue", type = "l"))
  expect_identical(c("Mine", "v2", "v1", "Trust") %in% drawn, c(TRUE, TRUE, FALSE, FALSE))
  expect_true("Mine" %in% text_of_plot(plot(fit, "trust", main = "Mine")))
  expect_failure_of("argument", plot(fit, coordinates = 3), "no coordinate 3")
})

test_that("gaps, lone rounds, dates and text rounds are drawn without complaint", {
  with_rounds <- function(round) data.frame(round = rep(round, each = 3), source = 1:3, x = c(1:3, NA, NA, NA, 4:6))
  drawn <- function(x, ...) expect_silent(text_of_plot(plot(quietly(orme(x)), ...)))
  expect_true(all(c("mon", "wed") %in% drawn(with_rounds(c("mon", "tue", "wed")))))
  expect_true("2022" %in% drawn(with_rounds(as.Date(c("2020-01-01", "2022-01-01", "2024-01-01")))))
  expect_true("Round" %in% drawn(matrix(3)))
  expect_true("Round" %in% drawn(cbind(with_rounds(1:3), y = NA), coordinates = "y"))
})
