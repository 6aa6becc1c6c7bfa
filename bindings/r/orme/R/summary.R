# A fit, in words.

# A liar's trust may be 1e-12, which would put its whole column in scientific notation.
trust_decimals <- 3

summary.orme <- function(object, ...) {
  sources <- source_table(object)
  if (!is.null(sources$trust)) sources <- sources[order(sources$trust), ]
  row.names(sources) <- NULL

  over_rounds <- function(values, statistic) {
    unname(apply(values, 2, function(column) if (all(is.na(column))) NaN else statistic(column, na.rm = TRUE)))
  }
  coordinates <- data.frame(
    coordinate = coordinates_of(object),
    minimum = over_rounds(object$estimate, min),
    median = over_rounds(object$estimate, stats::median),
    maximum = over_rounds(object$estimate, max),
    standard_error = over_rounds(object$standard_error, stats::median)
  )
  structure(
    list(
      rounds = round_count(object), options = orme_options(object), coordinates = coordinates, sources = sources,
      warnings = warning_tally(object$warnings)[c("warning", "rounds")]
    ),
    class = "summary.orme"
  )
}

print_heading <- function(rounds, sources, dim, options) {
  shape <- paste(counted(rounds, "round"), counted(sources, "source"), counted(dim, "value"), sep = " x ")
  writeLines(c(paste("orme fit:", shape), options_lines(options)))
}

print_first <- function(title, table, rows, ...) {
  cat("\n", title, ":\n", sep = "")
  print(utils::head(table, rows), ...)
  if (NROW(table) > rows) cat("... and", whole_text(NROW(table) - rows), "more\n")
}

print.summary.orme <- function(x, digits = max(3, getOption("digits") - 3), rows = 10, ...) {
  print_heading(x$rounds, nrow(x$sources), nrow(x$coordinates), x$options)
  print_first("Estimates over the rounds, and their median standard error", x$coordinates, rows,
    digits = digits, row.names = FALSE
  )
  sources <- x$sources
  rated <- !is.null(sources$trust)
  if (rated) sources$trust <- round(sources$trust, trust_decimals)
  if (!is.null(sources$noise)) {
    # One by one, as a dead sensor's offset may be a million times another's.
    sources$offset <- vapply(sources$offset, format, "", digits = max(1, digits - 1))
    sources$noise <- round(sources$noise, 2)
  }
  title <- if (rated) "Sources, least trusted first" else "Sources (this method does not rate its sources)"
  print_first(title, sources, rows, digits = digits, row.names = FALSE)
  if (!is.null(sources$noise)) {
    cat("offset: how far above the estimate it reads. noise: how much it scatters, where 1 is usual.\n")
  }
  if (nrow(x$warnings) > 0) {
    cat("\nWarnings:\n")
    texts <- vapply(x$warnings$warning, warning_text, "")
    lines <- paste0(x$warnings$warning, " in ", vapply(x$warnings$rounds, counted, "", "round"), ": ", texts)
    writeLines(strwrap(lines, indent = 1, exdent = 3))
  }
  invisible(x)
}

print.orme <- function(x, digits = max(3, getOption("digits") - 3), rows = 6, ...) {
  print_heading(round_count(x), length(report_counts(x)), ncol(x$estimate), orme_options(x))
  estimates <- x$estimate
  if (!is.null(x$panel$frequency)) rownames(estimates) <- number_text(x$rounds, 7)
  estimates <- drop_lone_column(estimates)
  if (NCOL(estimates) > rows) estimates <- estimates[, seq_len(rows), drop = FALSE]
  title <- if (NCOL(estimates) < ncol(x$estimate)) paste("Estimates of the first", rows, "values") else "Estimates"
  print_first(title, estimates, rows, digits = digits)
  if (!is.null(x$trust)) print_first("Trust, least first", round(sort(labelled_trust(x)), trust_decimals), rows)
  tally <- warning_tally(x$warnings)
  if (nrow(tally) > 0) cat("\nWarnings: ", toString(tally$warning), "; see summary()\n", sep = "")
  invisible(x)
}

labelled_trust <- function(fit) {
  rated <- trust(fit)
  if (is.null(names(rated))) names(rated) <- seq_along(rated)
  rated
}
