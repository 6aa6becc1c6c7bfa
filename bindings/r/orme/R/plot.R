# A fit, in pictures.

# More than these cannot be told apart in one panel.
most_lines <- 6
most_dots <- 30

plot.orme <- function(x, which = c("estimate", "trust"), coordinates = NULL, ...) {
  if (missing(which) && is.null(x$trust)) which <- "estimate"
  which <- unique(match.arg(which, several.ok = TRUE))
  columns <- chosen_columns(x, coordinates)
  rated <- if ("trust" %in% which) labelled_trust(x)
  if (length(which) > 1) {
    before <- graphics::par(mfrow = c(1, 2))
    on.exit(graphics::par(before))
  }
  for (panel in which) {
    if (panel == "estimate") plot_estimates(x, columns, ...) else plot_trust(rated, if (length(which) == 1) list(...))
  }
  invisible(x)
}

chosen_columns <- function(fit, coordinates) {
  all <- seq_len(ncol(fit$estimate))
  if (is.null(coordinates)) return(utils::head(all, most_lines))
  columns <- match(coordinates, if (is.character(coordinates)) colnames(fit$estimate) else all)
  if (length(columns) == 0) fail("argument", "coordinates is empty")
  if (anyNA(columns)) fail("argument", "the fit has no coordinate ", describe(coordinates[is.na(columns)][1]))
  columns
}

# Calls `draw` with the defaults, less those that the user has given.
draw_with <- function(draw, defaults, given) do.call(draw, c(defaults[!names(defaults) %in% names(given)], given))

plot_estimates <- function(fit, columns, ..., col = NULL, lwd = 1.5, lty = 1, pch = 20, type = NULL) {
  on_a_scale <- is.numeric(fit$rounds) || inherits(fit$rounds, c("Date", "POSIXct"))
  at <- if (on_a_scale) fit$rounds else seq_along(fit$rounds)
  estimate <- fit$estimate[, columns, drop = FALSE]
  reach <- 2 * fit$standard_error[, columns, drop = FALSE]
  shown <- c(estimate, estimate - reach, estimate + reach)
  labels <- coordinates_of(fit)[columns]
  if (is.null(col)) col <- grDevices::palette.colors(7, "Okabe-Ito")[c(6, 7, 4, 1, 2, 3)]
  col <- rep_len(col, length(columns))

  frame <- list(
    x = range(at), y = if (any(is.finite(shown))) range(shown, finite = TRUE) else c(0, 1), type = "n",
    xaxt = if (on_a_scale) "s" else "n", xlab = "Round", main = "Estimate, and two standard errors",
    ylab = if (length(labels) == 1 && is.character(labels)) labels else "Estimate"
  )
  draw_with(graphics::plot, frame, list(...))
  if (!on_a_scale) {
    ticks <- intersect(c(1, pretty(at)), at)
    graphics::axis(1, ticks, rownames(estimate)[ticks])
  }
  for (i in seq_along(columns)) {
    draw_band(as.double(at), estimate[, i], reach[, i], grDevices::adjustcolor(col[i], 0.25))
    graphics::lines(at, estimate[, i], type = if (is.null(type)) "o" else type, col = col[i], lwd = lwd, lty = lty,
      pch = pch, cex = 0.5
    )
  }
  if (length(columns) > 1) graphics::legend("topleft", legend = labels, col = col, lwd = lwd, bty = "n")
}

# A round with no estimate breaks the band. One that stands alone gets a bar.
draw_band <- function(at, estimate, reach, colour) {
  known <- is.finite(estimate + reach)
  for (run in split(which(known), cumsum(!known)[known])) {
    graphics::polygon(c(at[run], rev(at[run])), c((estimate - reach)[run], rev((estimate + reach)[run])),
      col = colour, border = if (length(run) == 1) colour else NA
    )
  }
}

plot_trust <- function(rated, given) {
  least <- rev(utils::head(sort(rated), most_dots))
  long <- nchar(names(least), "width", allowNA = TRUE) > 20
  names(least)[long] <- paste0(strtrim(names(least)[long], 17), "...")
  title <- if (length(least) < length(rated)) paste("Least trusted", length(least), "of", length(rated)) else "Sources"
  draw_with(graphics::dotchart, list(x = least, xlim = c(0, 1), pch = 19, xlab = "Trust", main = title), given)
}
