# Results: of an estimator's last round, or of all the rounds of a fit.

trust <- function(x, ...) UseMethod("trust")
standard_error <- function(x, ...) UseMethod("standard_error")
round_weights <- function(x, ...) UseMethod("round_weights")
round_warnings <- function(x, ...) UseMethod("round_warnings")
round_count <- function(x, ...) UseMethod("round_count")
report_counts <- function(x, ...) UseMethod("report_counts")
source_names <- function(x, ...) UseMethod("source_names")

for_each_source <- function(x, read) stats::setNames(read(x$handle, native_source_count(x$handle)), source_names(x))

for_each_coordinate <- function(x, read) {
  values <- read(x$handle, native_dim(x$handle))
  if (length(x$coordinates) == length(values)) names(values) <- x$coordinates
  values
}

rates_sources <- function(handle) {
  tryCatch(
    is.double(native_trust(handle, native_source_count(handle))),
    orme_error_unsupported = function(error) FALSE,
    orme_error_no_data = function(error) TRUE
  )
}

trust.orme_estimator <- function(x, ...) for_each_source(x, native_trust)
fitted.orme_estimator <- function(object, ...) for_each_coordinate(object, native_estimate)
standard_error.orme_estimator <- function(x, ...) for_each_coordinate(x, native_standard_error)
round_weights.orme_estimator <- function(x, ...) for_each_source(x, native_round_weights)
round_warnings.orme_estimator <- function(x, ...) warning_names(native_warnings(x$handle))
round_count.orme_estimator <- function(x, ...) native_round_count(x$handle)
report_counts.orme_estimator <- function(x, ...) for_each_source(x, native_report_counts)
source_names.orme_estimator <- function(x, ...) native_source_names(x$handle)

# A panel of single values gives a vector, as a model with one response does.
drop_lone_column <- function(values) if (ncol(values) == 1) stats::setNames(values[, 1], rownames(values)) else values

by_round <- function(fit, values) on_time_scale(fit$panel, drop_lone_column(values))

# For a method that rates no sources, the fit's estimator gives the library's error.
trust.orme <- function(x, ...) if (is.null(x$trust)) trust(x$estimator) else x$trust
fitted.orme <- function(object, ...) by_round(object, object$estimate)
standard_error.orme <- function(x, ...) by_round(x, x$standard_error)
round_warnings.orme <- function(x, ...) x$warnings
round_count.orme <- function(x, ...) as.double(nrow(x$estimate))
report_counts.orme <- function(x, ...) x$report_counts
source_names.orme <- function(x, ...) names(x$report_counts)

round_weights.orme <- function(x, ...) {
  weights <- matrix(0, round_count(x), length(trust(x)), dimnames = list(rownames(x$estimate), source_names(x)))
  for (round in seq_along(x$shares)) weights[round, x$shares[[round]]$sources] <- x$shares[[round]]$weights
  on_time_scale(x$panel, weights)
}

as.data.frame.orme <- function(x, row.names = NULL, optional = FALSE, ...) { # nolint: object_name_linter.
  dim <- ncol(x$estimate)
  data.frame(
    round = rep(x$rounds, each = dim),
    coordinate = rep(coordinates_of(x), times = round_count(x)),
    estimate = as.vector(t(x$estimate)),
    standard_error = as.vector(t(x$standard_error)),
    warnings = rep(vapply(x$warnings, paste, "", collapse = " ", USE.NAMES = FALSE), each = dim),
    row.names = row.names
  )
}

coordinates_of <- function(fit) {
  if (is.null(colnames(fit$estimate))) seq_len(ncol(fit$estimate)) else colnames(fit$estimate)
}
