# What a review found, as R's vectors and data frames, and in words.

ranked_sources <- function(x, ...) UseMethod("ranked_sources")
suspects <- function(x, ...) UseMethod("suspects")
episodes <- function(x, ...) UseMethod("episodes")
source_figure <- function(x, name, ...) UseMethod("source_figure")

ranked_sources.orme_review <- function(x, ...) x$sources
episodes.orme_review <- function(x, ...) x$episodes

suspects.orme_review <- function(x, ...) {
  columns <- c("source", "score", "coordinate", "kind", "first", "last", "size", "effect", "sentence")
  x$sources[x$sources$suspect, columns]
}

source_figure.orme_review <- function(x, name, ...) {
  if (!as_string(name, "name", "the name of a figure") %in% figure_names) {
    fail("argument", "name is ", describe(name), ", but must be one of ", quoted(figure_names))
  }
  drop_lone_column(x$figures[[name]])
}

# nolint start: object_name_linter. It knows no generic from another file.

source_offsets.orme_review <- function(x, ...) source_figure(x, "offset")
source_noise.orme_review <- function(x, ...) source_figure(x, "noise")
source_names.orme_review <- function(x, ...) rownames(x$figures$score)
round_count.orme_review <- function(x, ...) as.double(nrow(x$estimate))
nobs.orme_review <- function(object, ...) sum(object$sources$reports)

fitted.orme_review <- function(object, ...) by_round(object, object$estimate)
standard_error.orme_review <- function(x, ...) by_round(x, x$standard_error)
coef.orme_review <- function(object, ...) coef.orme(object)

confint.orme_review <- function(object, parm, level = 0.95, ...) {
  intervals(stats::coef(object), as.vector(t(object$standard_error)), Inf, if (!missing(parm)) parm, level)
}

# A matrix with a row for each report, in the shape that the data had. One group of a table has no shape of its own.
as_given <- function(panel, values) if (is.null(panel)) drop_lone_column(values) else in_shape_of(panel, values)

faulty.orme_review <- function(x, ...) as_given(x$panel, x$faulty)
residuals.orme_review <- function(object, ...) as_given(object$panel, residuals_of(object$reports, object))

as.data.frame.orme_review <- function(x, row.names = NULL, optional = FALSE, ...) {
  data.frame(
    round = rep(x$rounds, each = ncol(x$estimate)), coordinate = rep(coordinates_of(x), times = round_count(x)),
    estimate = as.vector(t(x$estimate)), standard_error = as.vector(t(x$standard_error)), row.names = row.names
  )
}

# nolint end

# ---- In words ----

print.orme_review <- function(x, ...) {
  writeLines(x$verdict)
  invisible(x)
}

summary.orme_review <- function(object, ...) {
  parts <- c("verdict", "options", "sources", "episodes")
  structure(unclass(object)[parts], dim_of_reports = ncol(object$estimate), class = "summary.orme_review")
}

print.summary.orme_review <- function(x, digits = max(3, getOption("digits") - 4), rows = 10, ...) {
  writeLines(c(x$verdict, options_lines(x$options)))
  shown <- function(table, columns) {
    table <- table[setdiff(columns, if (attr(x, "dim_of_reports") == 1) "coordinate")]
    # One by one, as a dead sensor's offset may be a million times another's.
    if (!is.null(table$offset)) table$offset <- vapply(table$offset, format, "", digits = digits)
    for (name in intersect(names(table), setdiff(figure_names, "offset"))) table[[name]] <- round(table[[name]], 2)
    table
  }
  sources <- shown(x$sources, c("source", "coordinate", "score", "offset", "gain", "noise", "faulty_share", "reports"))
  print_first("Sources, highest score first (above 1 is a suspect)", sources, rows, row.names = FALSE)
  if (nrow(x$episodes) > 0) {
    longest <- x$episodes[order(-x$episodes$reports), ]
    longest <- shown(longest, c("source", "coordinate", "first", "last", "sentence"))
    print_first("Episodes, longest first", longest, rows, row.names = FALSE, right = FALSE)
  }
  invisible(x)
}

# ---- broom's verbs ----

# nolint start: object_name_linter. The names are broom's.

tidy.orme_review <- function(x, component = c("estimates", "sources", "episodes"), conf.int = FALSE, conf.level = 0.95,
                             ...) {
  component <- match.arg(component)
  if (component == "estimates") tidy_estimates(x, conf.int, conf.level) else as_tidy(x[[component]])
}

glance.orme_review <- function(x, ...) {
  as_tidy(data.frame(
    rounds = round_count(x), sources = nrow(x$sources), dim = ncol(x$estimate), ordered = x$options$ordered,
    suspects = sum(x$sources$suspect), episodes = nrow(x$episodes), faulty = sum(x$faulty), nobs = stats::nobs(x)
  ))
}

augment.orme_review <- function(x, data = NULL, se_fit = FALSE, ...) {
  if (is.null(data)) data <- if (is.null(x$panel$frame)) grid_as_frame(x, x$reports) else x$panel$frame
  with_columns(data, review_columns(x, se_fit), coordinates_of(x))
}

# nolint end

# What augment() adds: matrices with a row for each report.
review_columns <- function(x, se_fit) {
  of_reports <- function(by_round) by_round[x$reports$round, , drop = FALSE]
  c(
    list(.fitted = of_reports(x$estimate), .resid = residuals_of(x$reports, x), .faulty = x$faulty),
    if (se_fit) list(.se.fit = of_reports(x$standard_error))
  )
}
