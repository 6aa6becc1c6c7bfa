# broom's three verbs. NAMESPACE registers them once the package generics is loaded, so orme does not depend on it.

# With tibble loaded this is a tibble, and without it a data frame.
as_tidy <- function(frame) {
  row.names(frame) <- NULL
  structure(frame, class = c("tbl_df", "tbl", "data.frame"))
}

# nolint start: object_name_linter. The names are broom's.

tidy.orme <- function(x, component = c("estimates", "sources"), conf.int = FALSE, conf.level = 0.95, ...) {
  if (match.arg(component) == "sources") return(as_tidy(source_table(x)))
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
  if (!is.data.frame(data) || nrow(data) != length(reports$round)) {
    fail("shape", "data must be a data frame with a row for each of the fit's ", length(reports$round), " reports")
  }
  added <- list(.fitted = x$estimate[reports$round, , drop = FALSE], .resid = reports$residuals)
  if (se_fit) added$.se.fit <- x$standard_error[reports$round, , drop = FALSE]
  data <- as.data.frame(data)
  for (name in names(added)) {
    columns <- if (ncol(x$estimate) == 1) name else paste(name, coordinates_of(x), sep = "_")
    data[columns] <- as.data.frame(unname(added[[name]]))
  }
  if (!is.null(x$trust)) {
    data$.weight <- report_shares(x, reports)
    data$.trust <- unname(x$trust)[reports$place]
  }
  as_tidy(data)
}

# nolint end

grid_as_frame <- function(fit, reports) {
  values <- reports$values
  if (is.null(colnames(values))) colnames(values) <- paste0("value", if (ncol(values) > 1) seq_len(ncol(values)))
  data.frame(round = fit$rounds[reports$round], source = reports$source, values, check.names = FALSE)
}
