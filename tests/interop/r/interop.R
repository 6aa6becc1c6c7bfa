# The R program of the cross-language test. ../README.md states the protocol.
library(orme)

# R leaves LC_NUMERIC alone unless it is told, and warns when it is.
invisible(suppressWarnings(Sys.setlocale("LC_NUMERIC", "")))
options(OutDec = Sys.localeconv()[["decimal_point"]])

cases <- list(
  panel = list(sources = 12, epsilon = 0.2, window = 16),
  filter = list(sources = 12, method = "filter", epsilon = 0.2, scale = 0.3),
  named = list(epsilon = 0.25, minimum = -0.25)
)
stems <- c("roof", "M\u00fcller", "\u6771\u4eac", "\U0001f321")
warning_bits <- c(
  EPSILON_EXCEEDED = 1, FEW_REPORTS = 2, EMPTY_COORDINATE = 4, INVALID_VALUE = 8, GROUPS_EXHAUSTED = 16,
  VALUES_CUT = 32, TWO_CAMPS = 64, UNLIKE_SOURCES = 128
)

print_line <- function(...) writeLines(enc2utf8(paste(c(...), collapse = " ")), useBytes = TRUE)

quietly <- function(code) suppressWarnings(code, classes = "orme_warning")

hex <- function(values) {
  vapply(values, function(x) if (is.na(x)) "nan" else paste(writeBin(x, raw(), endian = "big"), collapse = ""), "")
}

# A line for each row of these columns. Times are in seconds, and other doubles in bits.
print_rows <- function(word, frame, columns) {
  words <- lapply(frame[columns], function(x) {
    if (inherits(x, "POSIXct")) sprintf("%.0f", as.double(x)) else if (is.double(x) && !is.object(x)) hex(x) else x
  })
  for (line in do.call(paste, c(word, unname(words), recycle0 = TRUE))) print_line(line)
}

reports_of <- function(t) {
  dim <- 2 + t %% 3
  step <- function(x, ignored) (48271 * x) %% 2147483647
  draws <- Reduce(step, seq_len(2 * 12 * dim), 20231 + 7919 * t, accumulate = TRUE)[-1] / 2147483647
  u <- matrix(draws[c(TRUE, FALSE)], 12, byrow = TRUE)
  v <- matrix(draws[c(FALSE, TRUE)], 12, byrow = TRUE)
  ifelse(v < 0.05, NA, (u - 0.5) + (t + col(u) - 1 + 3 * (row(u) <= 2)))
}

push_round <- function(estimator, t) {
  reports <- reports_of(t)
  if (is.null(source_names(estimator))) return(push(estimator, reports))
  s <- (5 * 0:11 + t) %% 12
  s <- s[(s + t) %% 7 != 0]
  push(estimator, reports[s + 1, ], sources = paste0(stems[s %% 4 + 1], "-", s), weights = 1 + s %% 3)
}

run <- function(case, estimator, rounds) {
  for (t in rounds) {
    print_line("estimate", hex(quietly(push_round(estimator, t))))
    print_line("error", hex(standard_error(estimator)))
    print_line("warnings", sum(warning_bits[round_warnings(estimator)]))
  }
  print_line("case", case, round_count(estimator))
  print_line("trust", hex(trust(estimator)))
  print_line("weights", hex(round_weights(estimator)))
  if (!is.null(source_names(estimator))) print_line("names", source_names(estimator))
  estimator
}

run_estimators <- function(folder, resume) {
  for (case in names(cases)) {
    file <- file.path(folder, paste0(case, ".orme"))
    if (resume) {
      run(case, orme_load(file), 10:19)
    } else {
      orme_save(run(case, do.call(orme_estimator, cases[[case]]), 0:9), file)
    }
  }
}

read_table <- function(tables, name) read.csv(file.path(tables, paste0(name, ".csv")), encoding = "UTF-8")

review_table <- function(tables, kind, as_round) {
  table <- read_table(tables, kind)
  table$round <- as_round(table$round)
  found <- quietly(review(table))
  print_line("review", kind, tolower(orme_options(found)$ordered))
  figures <- cbind(fitted(found), standard_error(found))
  for (t in seq_len(nrow(figures))) print_line("round", rownames(figures)[t], hex(figures[t, ]))
  print_rows("source", ranked_sources(found), c("source", "score"))
  print_rows("suspect", suspects(found), c("source", "kind", "sentence"))
  print_rows("episode", episodes(found), c("source", "coordinate", "first", "last", "size", "kind", "sentence"))
  print_line("faulty", which(rowSums(faulty(found)) > 0) - 1)
}

run_feed <- function(tables, folder, resume) {
  file <- file.path(folder, "feed.orme")
  feed <- if (resume) orme_load_feed(file) else orme_feed(as.difftime(1, units = "mins"), dim = 2, epsilon = 0.2)
  readings <- read_table(tables, if (resume) "second" else "first")
  readings$time <- .POSIXct(readings$time)
  stopifnot(nrow(add_readings(feed, readings)) == 0)
  if (resume) flush(feed)
  rounds <- take_rounds(feed)
  rounds$reports <- as.integer(rounds$reports)
  print_rows("closed", rounds, c("key", "time", "reports", grep("^(estimate|standard)", names(rounds), value = TRUE)))
  print_rows("alert", take_alerts(feed), c("key", "source", "time", "since", "event", "kind", "sentence"))
  if (!resume) orme_save(feed, file)
}

arguments <- commandArgs(trailingOnly = TRUE)
command <- arguments[1]
print_line("locale", sprintf("%.1f", 0.5))
if (command == "review") {
  review_table(arguments[2], "numbered", as.integer)
  review_table(arguments[2], "dated", as.Date)
  review_table(arguments[2], "text", as.character)
} else if (startsWith(command, "feed-")) {
  for (folder in arguments[-(1:2)]) run_feed(arguments[2], folder, command == "feed-resume")
} else {
  for (folder in arguments[-1]) run_estimators(folder, command == "resume")
}
