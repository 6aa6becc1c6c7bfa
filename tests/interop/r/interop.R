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
  EPSILON_EXCEEDED = 1, FEW_REPORTS = 2, EMPTY_COORDINATE = 4, INVALID_VALUE = 8, GROUPS_EXHAUSTED = 16, VALUES_CUT = 32
)

say <- function(...) writeLines(enc2utf8(paste(c(...), collapse = " ")), useBytes = TRUE)

hex <- function(values) {
  vapply(values, function(x) if (is.na(x)) "nan" else paste(writeBin(x, raw(), endian = "big"), collapse = ""), "")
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
    say("estimate", hex(suppressWarnings(push_round(estimator, t), classes = "orme_warning")))
    say("error", hex(standard_error(estimator)))
    say("warnings", sum(warning_bits[round_warnings(estimator)]))
  }
  say("case", case, round_count(estimator))
  say("trust", hex(trust(estimator)))
  say("weights", hex(round_weights(estimator)))
  if (!is.null(source_names(estimator))) say("names", source_names(estimator))
  estimator
}

arguments <- commandArgs(trailingOnly = TRUE)
say("locale", sprintf("%.1f", 0.5))
for (folder in arguments[-1]) {
  for (case in names(cases)) {
    file <- file.path(folder, paste0(case, ".orme"))
    if (arguments[1] == "start") {
      orme_save(run(case, do.call(orme_estimator, cases[[case]]), 0:9), file)
    } else {
      run(case, orme_load(file), 10:19)
    }
  }
}
