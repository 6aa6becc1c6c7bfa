# Five sound reports whose mean is (1, 2).
sound <- cbind(c(1, 1.2, 0.8, 1.1, 0.9), c(2, 2.1, 1.9, 1.8, 2.2))

quietly <- function(code) suppressWarnings(code, classes = "orme_warning")

# The estimate of a first round.
push_once <- function(reports, epsilon = 0.2, ..., weights = NULL) {
  quietly(push(orme_estimator(NROW(reports), epsilon, ..., threads = 2), reports, weights = weights))
}

# A rounds x sources x dim panel around a moving truth. The first `liars` sources add `shift`.
make_panel <- function(rounds = 30, sources = 12, dim = 2, liars = 2, shift = 4) {
  set.seed(1)
  x <- array(rnorm(rounds * sources * dim), c(rounds, sources, dim)) + 10 * seq_len(rounds)
  x[, seq_len(liars), ] <- x[, seq_len(liars), ] + shift
  dimnames(x) <- list(NULL, paste0("s", seq_len(sources)), paste0("v", seq_len(dim)))
  x
}

as_long <- function(x) {
  cells <- expand.grid(source = colnames(x), round = seq_len(nrow(x)), stringsAsFactors = FALSE)
  cbind(cells, apply(x, 3, function(values) as.vector(t(values))))
}

# Pushes these rounds of a panel, and gives the estimates as rows.
push_all <- function(estimator, x, rounds = seq_len(nrow(x))) {
  do.call(rbind, lapply(rounds, function(t) quietly(push(estimator, x[t, , ]))))
}

expect_near <- function(actual, expected, within) expect_lte(max(abs(actual - expected)), within)

expect_failure_of <- function(kind, code, message = NULL) {
  error <- expect_error(code, class = paste0("orme_error_", kind))
  expect_s3_class(error, "orme_error")
  if (!is.null(message)) expect_match(conditionMessage(error), message, fixed = TRUE)
}

# The text that a plot draws.
text_of_plot <- function(code) {
  file <- tempfile()
  grDevices::pdf(file, compress = FALSE, useKerning = FALSE)
  tryCatch(force(code), finally = grDevices::dev.off())
  sub("^.*\\((.*)\\) Tj$", "\\1", grep(") Tj$", readLines(file, warn = FALSE), value = TRUE, useBytes = TRUE))
}

minute <- function(t) as.POSIXct("2025-03-01", tz = "UTC") + 60 * t
true_level <- function(t) 20 + 3 * sin(t / 9)

# Eight sensors follow a moving level, from minute 0. Sensor c reads 5 high from minute 60 until it is repaired.
make_log <- function(minutes = 120, repaired = Inf) {
  set.seed(1)
  t <- rep(seq_len(minutes) - 1, each = 8)
  fault <- 5 * (letters[1:8] == "c" & t >= 60 & t < repaired)
  data.frame(time = minute(t), source = letters[1:8], heat = true_level(t) + rnorm(length(t), sd = 0.1) + fault)
}

as_grid <- function(log) matrix(log$heat, ncol = 8, byrow = TRUE, dimnames = list(NULL, letters[1:8]))
