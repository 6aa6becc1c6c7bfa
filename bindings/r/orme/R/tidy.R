# broom's three verbs. NAMESPACE registers them once the package generics is loaded, so orme does not depend on it.

# With tibble loaded this is a tibble, and without it a data frame.
as_tidy <- function(frame) {
  row.names(frame) <- NULL
  structure(frame, class = c("tbl_df", "tbl", "data.frame"))
}

# nolint start: object_name_linter. The names are broom's.

tidy.orme <- function(x, component = c("estimates", "sources"), conf.int = FALSE, conf.level = 0.95, ...) {
  if (match.arg(component) == "sources") as_tidy(source_table(x)) else tidy_estimates(x, conf.int, conf.level)
}

tidy_estimates <- function(x, conf.int, conf.level) {
  frame <- as.data.frame(x)
  table <- data.frame(
    term = names(stats::coef(x)), frame[c("round", "coordinate", "estimate")], std.error = frame$standard_error
  )
  if (conf.int) table[c("conf.low", "conf.high")] <- unname(stats::confint(x, level = conf.level))
  as_tidy(table)
}

glance.orme <- function(x, ...) {
  as_tidy(data.frame(
    method = x$options$method, epsilon = x$options$epsilon, rounds = round_count(x),
    sources = length(report_counts(x)), dim = ncol(x$estimate),
    distrusted = if (is.null(x$trust)) NA_integer_ else sum(x$trust < distrust_below),
    warned = sum(lengths(x$warnings) > 0), nobs = stats::nobs(x)
  ))
}

augment.orme <- function(x, data = NULL, se_fit = FALSE, ...) {
  if ("newdata" %in% ...names()) {
    fail("argument", "a fit predicts nothing, so there is no newdata; use augment(update(x, newdata))")
  }
  reports <- fitted_reports(x)
  if (is.null(data)) data <- if (is_long(x$panel)) x$panel$frame else grid_as_frame(x, reports)
  added <- list(.fitted = x$estimate[reports$round, , drop = FALSE], .resid = reports$residuals)
  if (se_fit) added$.se.fit <- x$standard_error[reports$round, , drop = FALSE]
  data <- with_columns(data, added, coordinates_of(x))
  if (!is.null(x$trust)) {
    data$.weight <- report_shares(x, reports)
    data$.trust <- unname(x$trust)[reports$place]
  }
  data
}

# nolint end

# Adds matrices that have a row for each report.
with_columns <- function(data, added, coordinates) {
  if (!is.data.frame(data) || nrow(data) != nrow(added[[1]])) {
    fail("shape", "data must be a data frame with a row for each of the fit's ", nrow(added[[1]]), " reports")
  }
  data <- as.data.frame(data)
  for (name in names(added)) {
    columns <- spread_columns(name, added[[name]], coordinates)
    data[names(columns)] <- columns
  }
  as_tidy(data)
}

grid_as_frame <- function(fit, reports) {
  values <- reports$values
  if (is.null(colnames(values))) colnames(values) <- paste0("value", if (ncol(values) > 1) seq_len(ncol(values)))
  data.frame(round = fit$rounds[reports$round], source = reports$source, values, check.names = FALSE)
}
