# orme(): a whole panel, pushed round by round. Each method describes its panel to fit_panel() as:
#   sources      their number if known by position, or NULL
#   rounds       what identifies each round
#   labels       the same as text, or NULL if rounds are only numbered
#   dim, coordinates
#   read(t)      round t, as values (by column), sources and weights
#   rows         for a data frame, the rows of each round

orme <- function(x, ...) UseMethod("orme")

orme.default <- function(x, epsilon = 0.1, ..., weights = NULL, threads = NULL) {
  if (!is_numbers(x) || !length(dim(x)) %in% 2:3) {
    fail(
      "argument", "x is ", describe(x), ", but must be a numeric rounds x sources matrix, ",
      "a rounds x sources x dim array or a long data frame"
    )
  }
  x <- as_doubles(x, "x")
  if (length(x) == 0) fail("no_data", "x is ", describe(x), ", which holds no value")
  sources <- filled_names(dimnames(x)[[2]])
  weights_in <- panel_weights(weights, x, sources)
  labels <- dimnames(x)[[1]]
  panel <- list(
    sources = if (is.null(sources)) ncol(x),
    rounds = if (is.null(labels)) seq_len(nrow(x)) else labels,
    labels = labels,
    dim = if (is.matrix(x)) 1 else dim(x)[3],
    coordinates = if (!is.matrix(x)) dimnames(x)[[3]],
    read = function(t) list(values = if (is.matrix(x)) x[t, ] else x[t, , ], sources = sources, weights = weights_in(t))
  )
  fit_panel(panel, orme_estimator(sources = panel$sources, epsilon = epsilon, ..., threads = threads))
}

# cbind() leaves the name of an unnamed column empty.
filled_names <- function(labels) {
  if (is.null(labels)) return(NULL)
  as_source_names(ifelse(nzchar(labels), labels, as.character(seq_along(labels))), "colnames(x)")
}

# A function that gives the weights of round t.
panel_weights <- function(weights, x, sources) {
  if (!is.matrix(weights)) {
    weights <- as_weights(weights, sources, ncol(x))
    return(function(t) weights)
  }
  if (!identical(dim(weights), dim(x)[1:2])) {
    fail("shape", "weights is ", describe(weights), ", but x has ", nrow(x), " rounds and ", ncol(x), " sources")
  }
  colnames(weights) <- filled_names(colnames(weights))
  function(t) as_weights(stats::setNames(weights[t, ], colnames(weights)), sources, ncol(x))
}

orme.data.frame <- function(x, epsilon = 0.1, ..., round = "round", source = "source", values = NULL, weights = NULL,
                            threads = NULL) {
  if (missing(round) && missing(source) && !any(c(round, source) %in% names(x))) {
    fail(
      "argument", "x has no columns \"round\" and \"source\"; name its own with round = and source =, ",
      "or, if it has a row for each round and a column for each source, pass as.matrix(x)"
    )
  }
  when <- column_of(x, round, "round")
  sources <- as_source_names(column_of(x, source, "source"), paste("the column", quoted(source)))
  rounds <- ordered_rounds(when, paste("the column", quoted(round)))
  reports <- value_matrix(x, value_columns(x, values, c(round, source, if (is.character(weights)) weights)))
  if (is.character(weights)) weights <- column_of(x, weights, "weights")
  weights <- as_weights(weights, sources, nrow(x))

  rows_in <- split(seq_len(nrow(x)), match(round_keys(when), round_keys(rounds)))
  panel <- list(
    rounds = rounds, labels = as_labels(rounds), dim = ncol(reports), coordinates = colnames(reports), rows = rows_in,
    read = function(t) {
      rows <- rows_in[[t]]
      list(values = reports[rows, ], sources = sources[rows], weights = weights[rows])
    }
  )
  fit_panel(panel, orme_estimator(sources = NULL, epsilon = epsilon, ..., threads = threads))
}

value_columns <- function(x, values, others) {
  if (!is.null(values)) {
    for (name in values) column_of(x, name, "values")
    return(match(values, names(x)))
  }
  columns <- which(!names(x) %in% others)
  for (at in columns[!vapply(x, is_numbers, TRUE)[columns]]) {
    fail(
      "argument", "the column ", quoted(names(x)[at]), " is ", describe(x[[at]]),
      ", but values must be numeric; choose the columns with values ="
    )
  }
  columns
}

# Text has no order that suits every user ("r10" sorts before "r2"), so it keeps the order in which it comes.
ordered_rounds <- function(when, what) {
  if (length(when) == 0) fail("no_data", "x has no rows")
  if (inherits(when, "POSIXlt")) when <- as.POSIXct(when)
  if (!is.atomic(when) || !is.null(dim(when))) fail("argument", what, " is ", describe(when), ", but must be a vector")
  if (anyNA(when)) fail("argument", what, " is NA in row ", which(is.na(when))[1], ", but every report needs a round")
  rounds <- when[!duplicated(round_keys(when))]
  if (is.character(rounds)) rounds else rounds[order(rounds)]
}

# What to compare rounds by. match() would compare times by their text, which drops fractions of a second.
round_keys <- function(when) if (is.character(when)) when else as.vector(xtfrm(when))

fit_panel <- function(panel, estimator) {
  handle <- estimator$handle
  native_set_threads(handle, estimator$threads)
  estimator$coordinates <- panel$coordinates
  count <- length(panel$rounds)
  estimate <- errors <- matrix(NaN, count, panel$dim, dimnames = list(panel$labels, panel$coordinates))
  warnings <- stats::setNames(rep(list("NO_DATA"), count), panel$labels)
  shares <- if (rates_sources(handle)) vector("list", count)

  for (t in seq_len(count)) {
    if (!push_from_panel(handle, panel, t)) next
    estimate[t, ] <- native_estimate(handle, panel$dim)
    errors[t, ] <- native_standard_error(handle, panel$dim)
    warnings[[t]] <- warning_names(native_warnings(handle))
    if (!is.null(shares)) shares[[t]] <- sparse_round_weights(handle)
  }
  if (native_round_count(handle) == 0) fail("no_data", "no round of x has a usable value")

  fit <- list(
    estimate = estimate, standard_error = errors, rounds = panel$rounds, warnings = warnings, shares = shares,
    trust = if (!is.null(shares)) trust(estimator), report_counts = report_counts(estimator),
    options = orme_options(estimator), estimator = estimator
  )
  tally <- warning_tally(warnings)
  for (row in seq_len(nrow(tally))) {
    share <- paste(tally$rounds[row], "of", counted(count, "round"))
    warn_of(tally$warning[row], sprintf("in %s (first in %s): ", share, round_place(panel, tally$first[row])))
  }
  structure(fit, class = "orme")
}

round_place <- function(panel, t) paste("round", if (is.null(panel$labels)) t else panel$labels[t])

# FALSE if the round has no usable value. Any other failure says which round it was.
push_from_panel <- function(handle, panel, t) {
  tryCatch(
    {
      round <- panel$read(t)
      push_checked(handle, round$values, length(round$values) / panel$dim, panel$dim, round$sources, round$weights)
      TRUE
    },
    orme_error = function(error) {
      if (inherits(error, "orme_error_no_data")) return(FALSE)
      if (!is.null(panel$rows)) error$message <- renumber_rows(error$message, function(rows) panel$rows[[t]][rows])
      error$message <- paste0("in ", round_place(panel, t), ": ", error$message)
      stop(error)
    }
  )
}

# Only the reporters' weights are kept, so that a fit is never much larger than its data.
sparse_round_weights <- function(handle) {
  weights <- native_round_weights(handle, native_source_count(handle))
  sources <- which(weights != 0)
  list(sources = sources, weights = weights[sources])
}

warning_tally <- function(warnings) {
  raised <- as.character(unlist(warnings, use.names = FALSE))
  kinds <- unique(raised)
  data.frame(
    warning = kinds, rounds = tabulate(match(raised, kinds), length(kinds)),
    first = rep(seq_along(warnings), lengths(warnings))[match(kinds, raised)]
  )
}
