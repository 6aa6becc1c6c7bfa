# How sources differ: each one's lasting offset, and its noise. With the option calibrate the library learns them, and
# uses them. Without it, a fit measures them from its residuals.

# Where summaries start to call a source distrusted.
distrust_below <- 0.5

source_offsets <- function(x, ...) UseMethod("source_offsets")
source_noise <- function(x, ...) UseMethod("source_noise")

calibrates <- function(estimator, kind) any(native_get_option(estimator$handle, "calibrate") == c(kind, "both"))

source_offsets.orme_estimator <- function(x, ...) {
  count <- native_source_count(x$handle)
  dim <- native_dim(x$handle)
  offsets <- native_source_offsets(x$handle, c(count, dim))
  drop_lone_column(matrix(offsets, count, dim, byrow = TRUE, dimnames = list(source_names(x), x$coordinates)))
}

source_noise.orme_estimator <- function(x, ...) for_each_source(x, native_source_noise)

source_offsets.orme <- function(x, ...) if (is.null(x$offsets)) measure_sources(x)$offsets else x$offsets
source_noise.orme <- function(x, ...) if (is.null(x$noise)) measure_sources(x)$noise else x$noise

# An offset is a source's mean residual. Its noise is the spread of its residuals around that, over the median of the
# trusted sources' spreads.
measure_sources <- function(fit) {
  reports <- fitted_reports(fit)
  count <- length(report_counts(fit))
  known <- !is.na(reports$place)
  place <- reports$place[known]
  residuals <- reports$residuals[known, , drop = FALSE]
  by_source <- function(numbers) {
    sums <- matrix(0, count, ncol(numbers), dimnames = list(source_names(fit), colnames(fit$estimate)))
    sums[unique(place), ] <- rowsum(numbers, place, reorder = FALSE, na.rm = TRUE)
    sums
  }
  values <- by_source(1 * !is.na(residuals))
  offsets <- by_source(residuals) / values
  squares <- by_source((residuals - unname(offsets)[place, , drop = FALSE])^2)
  freedom <- pmax(values - 1, 0)

  # Coordinates may differ in unit, so each is measured against the trusted sources' variance in it.
  trusted <- if (is.null(fit$trust)) rep(TRUE, count) else fit$trust >= distrust_below
  variance <- colSums(squares[trusted, , drop = FALSE]) / colSums(freedom[trusted, , drop = FALSE])
  varies <- which(variance > 0)
  scaled <- drop(squares[, varies, drop = FALSE] %*% (1 / variance[varies]))
  spread <- sqrt(scaled / rowSums(freedom[, varies, drop = FALSE]))
  noise <- stats::setNames(spread / stats::median(spread[trusted], na.rm = TRUE), source_names(fit))
  list(offsets = drop_lone_column(offsets), noise = replace(noise, is.na(noise), NaN))
}

# A row for each source, in the fit's order. Of several coordinates, it gives the one where the offset is largest.
source_table <- function(fit) {
  counts <- report_counts(fit)
  table <- data.frame(source = if (is.null(names(counts))) seq_along(counts) else names(counts))
  table$trust <- unname(fit$trust)
  table$reports <- unname(counts)
  if (is.null(fit$panel)) return(table)

  measured <- if (is.null(fit$offsets) || is.null(fit$noise)) measure_sources(fit)
  offsets <- as.matrix(if (is.null(fit$offsets)) measured$offsets else fit$offsets)
  largest <- max.col(replace(abs(offsets), is.na(offsets), -1), ties.method = "first")
  table$offset <- offsets[cbind(seq_along(largest), largest)]
  if (ncol(offsets) > 1) table$offset_in <- replace(coordinates_of(fit)[largest], is.na(table$offset), NA)
  table$noise <- unname(if (is.null(fit$noise)) measured$noise else fit$noise)
  table
}
