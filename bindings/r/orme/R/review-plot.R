# A review, in pictures.

# More than these are too small to read.
most_suspects_drawn <- 4

fault_colour <- function() grDevices::palette.colors(7, "Okabe-Ito")[[7]]

# Whether to draw the scores, the episodes, the suspects and the estimate, when the caller has not said.
usual_panels <- function(x, sources, drawn) {
  c(is.null(sources), is.null(sources) && nrow(x$episodes) > 0, nrow(drawn) > 0, nrow(drawn) == 0)
}

plot.orme_review <- function(x, which = c("scores", "episodes", "suspects", "estimate"), sources = NULL,
                             coordinates = NULL, heading = NULL, ...) {
  drawn <- chosen_sources(x, sources)
  if (missing(which)) which <- which[usual_panels(x, sources, drawn)]
  which <- unique(match.arg(which, several.ok = TRUE))
  if ("suspects" %in% which && nrow(drawn) == 0) fail("no_data", "there is no suspect; choose with sources =")
  columns <- chosen_columns(x, coordinates)
  panels <- length(which) + if ("suspects" %in% which) nrow(drawn) - 1 else 0
  if (panels > 1 || !is.null(heading)) {
    before <- graphics::par(c("mfrow", "cex", "mar", "oma", "mgp"))
    on.exit(graphics::par(before))
    graphics::par(
      mfrow = grDevices::n2mfrow(panels), mar = c(3.5, 3.5, 2.5, 1), mgp = c(2.2, 0.7, 0),
      oma = c(0, 0, 2 * !is.null(heading), 0)
    )
  }
  given <- if (panels == 1) list(...)
  for (panel in which) {
    switch(panel,
      scores = plot_scores(x, given),
      episodes = plot_episodes(x, given),
      suspects = for (row in seq_len(nrow(drawn))) plot_against_others(x, drawn[row, ], coordinates, given),
      estimate = plot_estimates(x, columns, ...)
    )
  }
  if (!is.null(heading)) graphics::title(heading, outer = TRUE)
  invisible(x)
}

# Rows of the table of sources.
chosen_sources <- function(x, sources) {
  if (is.null(sources)) return(utils::head(x$sources[x$sources$suspect, ], most_suspects_drawn))
  rows <- match(as_source_names(sources, "sources"), x$sources$source)
  if (anyNA(rows)) fail("argument", "the review has no source ", describe(sources[is.na(rows)][1]))
  x$sources[rows, ]
}

# Starts a chart with a row for each label, from the top down. Rows that would not fit are left out; it gives the
# number that do.
frame_of_rows <- function(labels, frame, given) {
  margins <- graphics::par("mai")
  height <- graphics::par("fin")[2] - margins[1] - margins[3]
  count <- max(1, min(length(labels), most_dots, floor(height / graphics::strheight("M", "inches") / 1.7)))
  if (count < length(labels)) frame$main <- paste0(frame$main, ": ", count, " of ", length(labels))
  labels <- shortened(as.character(utils::head(labels, count)))
  margins[2] <- max(graphics::strwidth(labels, "inches"), 0) + 0.25
  graphics::par(mai = margins)
  rows <- list(y = c(1, 1), ylim = c(count + 0.5, 0.5), type = "n", yaxt = "n", ylab = "")
  draw_with(graphics::plot, c(frame, rows), given)
  graphics::axis(2, seq_along(labels), labels, las = 1, tick = FALSE, gap.axis = -1)
  graphics::abline(h = seq_along(labels), col = "grey90")
  length(labels)
}

plot_scores <- function(x, given) {
  before <- graphics::par("mai")
  on.exit(graphics::par(mai = before))
  # A dead sensor may score thousands, so the scale is logarithmic, and the lowest scores share one place.
  scores <- pmin(pmax(x$sources$score, 0.1), 1e6)
  frame <- list(
    x = c(0.1, max(scores, 2)), log = "x", xaxt = "n", xlab = "Score (above 1 is a suspect)", main = "Sources"
  )
  rows <- seq_len(frame_of_rows(x$sources$source, frame, given))
  ticks <- graphics::axTicks(1)
  graphics::axis(1, ticks, number_text(ticks, 6))
  graphics::abline(v = 1, lty = 3)
  graphics::points(scores[rows], rows, pch = 19, col = ifelse(x$sources$suspect[rows], fault_colour(), "grey30"))
}

plot_episodes <- function(x, given) {
  before <- graphics::par("mai")
  on.exit(graphics::par(mai = before))
  scale <- round_scale(x)
  sources <- x$sources$source[x$sources$source %in% x$episodes$source]
  title <- if (length(sources) == 0) "No episodes" else "Episodes"
  count <- frame_of_rows(sources, list(x = range(scale$at), xaxt = scale$xaxt, xlab = "Round", main = title), given)
  scale$draw_axis()
  row <- match(x$episodes$source, sources)
  shown <- row <= count
  at <- function(rounds) as.double(scale$at)[match(round_keys(rounds), round_keys(x$rounds))][shown]
  half <- min(0.3, count / 20)
  graphics::rect(
    at(x$episodes$first), row[shown] - half, at(x$episodes$last), row[shown] + half,
    col = fault_colour(), border = fault_colour()
  )
}

# Rounds with an order run along the chart. Without one, the source's values stand against the estimates.
plot_against_others <- function(x, source, coordinates, given) {
  if (is.null(coordinates) && !is.na(source$coordinate)) coordinates <- source$coordinate
  column <- chosen_columns(x, coordinates)[1]
  own <- which(x$reports$source == source$source)
  rounds <- x$reports$round[own]
  values <- x$reports$values[own, column]
  estimate <- x$estimate[, column]
  name <- if (is.character(coordinates_of(x))) coordinates_of(x)[column] else "Value"
  limits <- if (any(is.finite(c(values, estimate)))) range(values, estimate, finite = TRUE) else c(0, 1)
  frame <- list(y = limits, type = "n", ylab = name, main = shortened(as.character(source$source)))
  if (x$options$ordered) {
    scale <- round_scale(x)
    draw_with(graphics::plot, c(frame, list(x = range(scale$at), xaxt = scale$xaxt, xlab = "Round")), given)
    scale$draw_axis()
    graphics::lines(scale$at, estimate, col = "grey60", lwd = 2)
    at <- scale$at[rounds]
  } else {
    draw_with(graphics::plot, c(frame, list(x = limits, xlab = "Estimate")), given)
    graphics::abline(0, 1, col = "grey60", lwd = 2)
    at <- estimate[rounds]
  }
  graphics::points(at, values, pch = 20, cex = 0.7, col = ifelse(x$faulty[own, column], fault_colour(), "grey20"))
  if (!is.na(source$sentence)) {
    fits <- graphics::par("pin")[1] / graphics::strwidth(source$sentence, "inches")
    graphics::mtext(source$sentence, line = 0.1, cex = graphics::par("cex") * min(0.9, fits))
  }
}
