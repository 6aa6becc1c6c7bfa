# A panel: the reports of many rounds, checked, in one of two forms. Both hold:
#   rounds       what identifies each round, in order
#   labels       the same as text, or NULL if rounds are only numbered
#   dim, coordinates
#   reader, arguments, lasting_weights    how the data was read, so that update() can read more of it
#
#                a grid                                      a long panel
#   values       rounds x sources, or x dim too              reports x dim
#   sources      a name for each column, or NULL             a name for each report
#   weights      rounds x sources, or NULL                   one for each report, or NULL
#   and          frequency, if it was a time series          rows, the reports of each round
#                                                            earlier_rows, how many came before the last update()
#                                                            frame, the data as given

is_long <- function(panel) !is.null(panel$rows)

array_panel <- function(x, weights) {
  if (!is_numbers(x) || !length(dim(x)) %in% 2:3) {
    fail(
      "argument", "x is ", describe(x), ", but must be a numeric rounds x sources matrix, ",
      "a rounds x sources x dim array, a data frame or a formula"
    )
  }
  values <- as_doubles(x, "x")
  if (length(values) == 0) fail("no_data", "x is ", describe(x), ", which holds no value")
  sources <- filled_names(dimnames(values)[[2]])
  labels <- dimnames(values)[[1]]
  panel <- list(
    values = values, sources = sources, weights = grid_weights(weights, values, sources),
    rounds = if (is.null(labels)) seq_len(nrow(values)) else labels, labels = labels,
    dim = if (is.matrix(values)) 1 else dim(values)[3], coordinates = if (!is.matrix(values)) dimnames(values)[[3]],
    reader = "array_panel", lasting_weights = if (!is.matrix(weights)) weights
  )
  if (stats::is.ts(x)) as_time_series(panel, stats::tsp(x)[1], stats::frequency(x)) else panel
}

as_time_series <- function(panel, start, frequency) {
  panel$rounds <- start + (seq_len(nrow(panel$values)) - 1) / frequency
  panel$labels <- NULL
  panel$frequency <- frequency
  panel
}

# cbind() leaves the name of an unnamed column empty.
filled_names <- function(labels) {
  if (is.null(labels)) return(NULL)
  as_source_names(ifelse(nzchar(labels), labels, as.character(seq_along(labels))), "colnames(x)")
}

grid_weights <- function(weights, x, sources) {
  if (is.null(weights)) return(NULL)
  if (!is.matrix(weights)) return(matrix(as_weights(weights, sources, ncol(x)), nrow(x), ncol(x), byrow = TRUE))
  if (!identical(dim(weights), dim(x)[1:2])) {
    fail("shape", "weights is ", describe(weights), ", but x has ", nrow(x), " rounds and ", ncol(x), " sources")
  }
  columns <- as_weights(stats::setNames(seq_len(ncol(x)), filled_names(colnames(weights))), sources, ncol(x))
  as_doubles(weights, "weights")[, columns, drop = FALSE]
}

# `when` and `sources` have an entry for each row of `values`, and `what` names the first for messages.
panel_of_reports <- function(values, when, sources, weights, frame, what) {
  when <- checked_rounds(when, what)
  rounds <- when[!duplicated(round_keys(when))]
  rounds <- rounds[round_order(rounds)]
  list(
    values = values, sources = sources, weights = unname(as_weights(weights, sources, nrow(values))),
    rounds = rounds, labels = as_labels(rounds), dim = ncol(values), coordinates = colnames(values),
    rows = unname(split(seq_along(sources), match(round_keys(when), round_keys(rounds)))),
    earlier_rows = 0, frame = frame
  )
}

checked_rounds <- function(when, what) {
  if (length(when) == 0) fail("no_data", "the data has no rows")
  if (inherits(when, "POSIXlt")) when <- as.POSIXct(when)
  if (!is.atomic(when) || !is.null(dim(when))) fail("argument", what, " is ", describe(when), ", but must be a vector")
  if (anyNA(when)) fail("argument", what, " is NA in row ", which(is.na(when))[1], ", but every report needs a round")
  when
}

# Text has no order that suits every user ("r10" sorts before "r2"), so it keeps the order in which it comes.
round_order <- function(rounds) if (is.character(rounds)) seq_along(rounds) else order(rounds)

# What to compare rounds by. match() would compare times by their text, which drops fractions of a second.
round_keys <- function(when) if (is.character(when)) when else as.vector(xtfrm(when))

# Round t, as push_checked() takes it.
panel_round <- function(panel, t) {
  if (is_long(panel)) {
    rows <- panel$rows[[t]]
    return(list(
      values = panel$values[rows, ], rows = length(rows), dim = panel$dim, sources = panel$sources[rows],
      weights = panel$weights[rows], numbers = rows - panel$earlier_rows * (rows > panel$earlier_rows)
    ))
  }
  list(
    values = if (is.matrix(panel$values)) panel$values[t, ] else panel$values[t, , ], rows = ncol(panel$values),
    dim = panel$dim, sources = panel$sources, weights = if (!is.null(panel$weights)) panel$weights[t, ], noun = "column"
  )
}

# Either form as a list of reports: each one's round (its number), source (its name or position), values and weight.
panel_reports <- function(panel) {
  if (is_long(panel)) {
    round <- integer(nrow(panel$values))
    round[unlist(panel$rows)] <- rep(seq_along(panel$rows), lengths(panel$rows))
    return(list(round = round, source = panel$sources, values = panel$values, weight = panel$weights))
  }
  count <- nrow(panel$values)
  sources <- if (is.null(panel$sources)) seq_len(ncol(panel$values)) else panel$sources
  list(
    round = rep(seq_len(count), length(sources)), source = rep(sources, each = count),
    values = matrix(panel$values, ncol = panel$dim, dimnames = list(NULL, panel$coordinates)),
    weight = as.vector(panel$weights)
  )
}

# Numbers for each of panel_reports(), as a vector or as reports x dim, in the shape that the data had.
in_shape_of <- function(panel, numbers) {
  if (is_long(panel)) return(if (NCOL(numbers) == 1) as.vector(numbers) else numbers)
  kept <- if (is.matrix(numbers) && !is.matrix(panel$values)) 1:3 else 1:2
  labels <- list(panel$labels, panel$sources, panel$coordinates)[kept]
  on_time_scale(panel, array(numbers, dim(panel$values)[kept], if (any(lengths(labels) > 0)) labels))
}

on_time_scale <- function(panel, by_round) {
  if (is.null(panel$frequency)) by_round else stats::ts(by_round, start = panel$rounds[1], frequency = panel$frequency)
}
