# A round, from any of the shapes that push() takes to one call of the library.

push <- function(estimator, reports, sources = NULL, weights = NULL) {
  handle <- check_estimator(estimator)$handle
  named <- is_named(handle)
  round <- as_round(reports, sources, weights)
  if (named && is.null(round$sources) && round$rows > 0) {
    fail(
      "argument", "the reports have no names, but this estimator knows its sources by name; ",
      "name them, or create the estimator with sources = ", whole_text(round$rows)
    )
  }
  if (!named) check_positions(round$sources, estimator$positions)

  native_set_threads(handle, estimator$threads)
  push_checked(handle, if (named) round else round[names(round) != "sources"])
  estimator$coordinates <- round$coordinates
  if (!named && !is.null(round$sources)) estimator$positions <- round$sources

  estimate <- fitted.orme_estimator(estimator)
  for (name in warning_names(native_warnings(handle))) warn_of(name)
  estimate
}

# The library trusts the sizes that it is given. The round's `values` must be `rows` x `dim` doubles, by column or as a
# list of rows, and its `sources` and `weights` must be NULL or have an entry for each row.
push_checked <- function(handle, round) {
  with_user_rows(round, if (is.list(round$values)) {
    native_push_rows(handle, round$values, round$rows, round$dim, round$sources, round$weights)
  } else {
    native_push_strided(handle, round$values, round$rows, round$dim, 1, round$rows, round$sources, round$weights)
  })
}

as_round <- function(reports, sources, weights) {
  if (is.data.frame(reports)) return(frame_as_round(reports, sources, weights))
  listed <- is.list(reports) && length(dim(reports)) < 2
  if (!listed) reports <- as_doubles(reports, "reports")
  if (length(dim(reports)) > 2) {
    fail("shape", "reports is ", describe(reports), ", but a round is sources x dim; orme() takes many rounds")
  }
  rows <- NROW(reports)
  if (is.null(sources)) sources <- if (is.matrix(reports)) rownames(reports) else names(reports)
  if (!is.null(sources)) sources <- one_for_each_row(as_source_names(sources, "sources"), "sources", rows)

  round <- if (listed) {
    listed_reports(reports, sources)
  } else {
    list(values = reports, dim = NCOL(reports), coordinates = if (is.matrix(reports)) colnames(reports))
  }
  c(round, list(rows = rows, sources = sources, weights = as_weights(weights, sources, rows)))
}

frame_as_round <- function(frame, sources, weights) {
  if (is.null(sources)) sources <- frame[["source"]]
  if (is.null(sources) && .row_names_info(frame) > 0) sources <- row.names(frame)
  values <- value_matrix(frame, which(!names(frame) %in% c("round", "source", if (is.character(weights)) weights)))
  as_round(values, sources, if (is.character(weights)) column_of(frame, weights, "weights") else weights)
}

one_for_each_row <- function(x, what, rows) {
  if (length(x) == rows) return(x)
  fail("shape", what, " has length ", whole_text(length(x)), ", but the round has ", counted(rows, "report"))
}

listed_reports <- function(reports, sources) {
  place <- function(row) paste0("row ", row, if (!is.null(sources)) paste0(" (source ", quoted(sources[row]), ")"))
  values <- lapply(seq_along(reports), function(row) as_doubles(reports[[row]], place(row)))
  if (length(values) == 0) return(list(values = values, dim = 0, coordinates = NULL))

  sizes <- as.double(lengths(values))
  dim <- sizes[1]
  if (any(sizes != dim)) with_user_rows(list(sources = sources), native_check_lengths(sizes, sources))

  labels <- lapply(values, names)
  labelled <- which(lengths(labels) > 0)
  coordinates <- if (length(labelled) > 0) labels[[labelled[1]]]
  for (row in labelled) {
    if (has_moved(labels[[row]], coordinates)) {
      fail("argument", place(row), " has its values in another order than ", place(labelled[1]))
    }
  }
  list(values = values, dim = dim, coordinates = coordinates)
}

# Whether a name now stands at another position than before. A name that is new says nothing either way.
has_moved <- function(now, before) {
  if (length(now) != length(before) || identical(now, before)) return(FALSE)
  any(now != before & nzchar(now) & now %in% before, na.rm = TRUE)
}

check_positions <- function(sources, before) {
  if (!has_moved(sources, before)) return(invisible(NULL))
  fail(
    "argument", "the reports' names have changed places, but this estimator knows its sources by position; ",
    "create it without sources to know them by name"
  )
}

# Weights that have names follow them, if the sources have names too.
as_weights <- function(weights, sources, rows) {
  if (is.null(weights)) return(NULL)
  weights <- as_doubles(weights, "weights")
  labels <- if (!is.null(names(weights)) && !is.null(sources)) as_utf8(names(weights))
  if (!is.null(labels) && !identical(labels, sources)) {
    twice <- anyDuplicated(labels)
    if (twice > 0) fail("argument", "weights has the name ", quoted(labels[twice]), " twice")
    at <- match(sources, labels)
    if (anyNA(at)) fail("argument", "weights has names, but none for source ", quoted(sources[is.na(at)][1]))
    weights <- weights[at]
  }
  one_for_each_row(weights, "weights", rows)
}
