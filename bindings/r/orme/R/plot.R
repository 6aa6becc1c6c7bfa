# A fit, in pictures.

# More than these cannot be told apart in one panel.
most_lines <- 6
most_dots <- 30
most_labels <- 8

plot.orme <- function(x, which = c("estimate", "trust", "offsets"), coordinates = NULL, ...) {
  sources <- if (missing(which) || "offsets" %in% match.arg(which, several.ok = TRUE)) source_table(x)
  if (missing(which)) which <- which[c(TRUE, !is.null(x$trust), any(is.finite(sources$offset + sources$noise)))]
  which <- unique(match.arg(which, several.ok = TRUE))
  columns <- chosen_columns(x, coordinates)
  rated <- if ("trust" %in% which) labelled_trust(x)
  if (length(which) > 1) {
    before <- graphics::par(c("mfrow", "cex"))
    on.exit(graphics::par(before))
    graphics::layout(if (length(which) == 2) rbind(1:2) else rbind(1:2, 3:2), widths = c(3, 2))
  }
  given <- if (length(which) == 1) list(...)
  for (panel in which) {
    switch(panel,
      estimate = plot_estimates(x, columns, ...),
      trust = plot_trust(rated, given),
      offsets = plot_offsets(x, sources, if (!is.null(coordinates)) columns[1], given)
    )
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

# Where the rounds of a fit or a review lie along a chart. Labels that are no numbers or times need their own axis.
round_scale <- function(fit) {
  if (is.numeric(fit$rounds) || inherits(fit$rounds, c("Date", "POSIXct"))) {
    return(list(at = fit$rounds, xaxt = "s", draw_axis = function() NULL))
  }
  at <- seq_along(fit$rounds)
  ticks <- intersect(c(1, pretty(at)), at)
  list(at = at, xaxt = "n", draw_axis = function() graphics::axis(1, ticks, rownames(fit$estimate)[ticks]))
}

plot_estimates <- function(fit, columns, ..., col = NULL, lwd = 1.5, lty = 1, pch = 20, type = NULL) {
  scale <- round_scale(fit)
  at <- scale$at
  estimate <- fit$estimate[, columns, drop = FALSE]
  reach <- 2 * fit$standard_error[, columns, drop = FALSE]
  shown <- c(estimate, estimate - reach, estimate + reach)
  labels <- coordinates_of(fit)[columns]
  if (is.null(col)) col <- grDevices::palette.colors(7, "Okabe-Ito")[c(6, 7, 4, 1, 2, 3)]
  col <- rep_len(col, length(columns))

  frame <- list(
    x = range(at), y = if (any(is.finite(shown))) range(shown, finite = TRUE) else c(0, 1), type = "n",
    xaxt = scale$xaxt, xlab = "Round", main = "Estimate, and two standard errors",
    ylab = if (length(labels) == 1 && is.character(labels)) labels else "Estimate"
  )
  draw_with(graphics::plot, frame, list(...))
  scale$draw_axis()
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
  names(least) <- shortened(names(least))
  title <- if (length(least) < length(rated)) paste("Least trusted", length(least), "of", length(rated)) else "Sources"
  draw_with(graphics::dotchart, list(x = least, xlim = c(0, 1), pch = 19, xlab = "Trust", main = title), given)
}

# Each source as a point. The distrusted are filled, and the least trusted of those named.
plot_offsets <- function(fit, sources, column, given) {
  label <- if (ncol(fit$estimate) == 1) "Offset" else "Largest offset"
  if (!is.null(column) || is.null(sources$offset)) {
    sources$offset <- as.matrix(source_offsets(fit))[, column]
    label <- paste("Offset in", coordinates_of(fit)[column])
  }
  sources <- sources[is.finite(sources$offset + sources$noise), ]
  if (nrow(sources) == 0) fail("no_data", "no source has reported often enough for its noise to be known")
  distrusted <- if (is.null(sources$trust)) logical(nrow(sources)) else sources$trust < distrust_below
  colour <- ifelse(distrusted, grDevices::palette.colors(7, "Okabe-Ito")[7], "grey30")
  points <- list(
    x = sources$offset, y = sources$noise, xlim = grDevices::extendrange(c(0, sources$offset), f = 0.1),
    ylim = c(0, 1.4 * max(1, sources$noise)), pch = ifelse(distrusted, 19, 1), col = colour, xlab = label,
    ylab = "Noise (1 is usual)", main = "Offset and noise"
  )
  draw_with(graphics::plot, points, given)
  graphics::abline(v = 0, h = 1, lty = 3, col = "grey60")
  if (!any(distrusted)) return(invisible(NULL))
  named <- utils::head(order(sources$trust), min(sum(distrusted), most_labels))
  labels <- shortened(as.character(sources$source[named]))
  label_points(sources$offset[named], sources$noise[named], labels, colour[named[1]])
}

# Sources with one fault lie close together, so a label rises until it is clear of the earlier ones.
label_points <- function(x, y, labels, colour) {
  size <- 0.8
  width <- graphics::strwidth(paste0(labels, " "), cex = size)
  line <- 1.5 * graphics::strheight("M", cex = size)
  at <- y + line
  for (i in seq_along(at)[-1]) {
    earlier <- seq_len(i - 1)
    beside <- abs(x[earlier] - x[i]) < (width[earlier] + width[i]) / 2
    for (taken in sort(at[earlier][beside])) if (abs(taken - at[i]) < line) at[i] <- taken + line
  }
  graphics::segments(x, y, x, at - line / 2, col = grDevices::adjustcolor(colour, 0.4), xpd = NA)
  graphics::text(x, at, labels, cex = size, col = colour, xpd = NA)
}

shortened <- function(labels) {
  long <- which(nchar(labels, "width", allowNA = TRUE) > 20)
  replace(labels, long, paste0(strtrim(labels[long], 17), "..."))
}
