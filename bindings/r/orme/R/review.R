# review(): a whole table, judged with hindsight. The data is read as orme() reads it, into a panel, and then into
# reports: a list of `when` (the round's label), `source`, `row` (of the user's data), `values` and `weight`, each with
# an entry or a row for every report.

review <- function(x, ...) {
  # As in review(data = d, formula = f), where R would choose the method by the data.
  if (missing(x) && "formula" %in% ...names()) UseMethod("review", ...elt(match("formula", ...names())))
  UseMethod("review")
}

review.default <- function(x, ..., weights = NULL, threads = NULL) {
  if ("by" %in% ...names()) fail("argument", "by names columns, so x must be a data frame or a formula")
  panel <- array_panel(x, weights)
  review_panel(panel, reports_of_grid(panel, panel$rounds), NULL, list(...), threads)
}

review.data.frame <- function(x, ..., round = "round", source = "source", values = NULL, by = NULL, weights = NULL,
                              threads = NULL) {
  options <- list(...)
  if (any(vapply(options, inherits, TRUE, "formula"))) {
    fail("argument", "the formula comes first: review(value ~ round | source, data)")
  }
  groups <- group_columns(x, by)
  rest <- x[!names(x) %in% names(groups)]
  if (is.null(source) || (missing(source) && !source %in% names(x))) {
    if (missing(round)) round <- in_words_of_review(guess_round_column(rest, values))
    return(review_wide(rest, round, values, groups, weights, options, threads))
  }
  panel <- long_panel(rest, weights, round, source, values)
  panel$frame <- x
  review_panel(panel, reports_of_long(panel), groups, options, threads)
}

review.formula <- function(formula, data = NULL, ..., by = NULL, weights = NULL, threads = NULL) {
  if (any(c("subset", "na.action") %in% ...names())) {
    fail("argument", "review() has no subset or na.action; give it subset(data, ...), and leave NA in, as not reported")
  }
  panel <- formula_panel(data, evaluate_in(substitute(weights), as_variables(data), parent.frame()), formula)
  if (is.name(substitute(by)) && deparse1(substitute(by)) %in% names(data)) by <- deparse1(substitute(by))
  groups <- group_columns(data, by)
  if (!is.null(groups)) one_for_each_row(groups[[1]], "by", nrow(panel$values))
  review_panel(panel, reports_of_long(panel), groups, list(...), threads)
}

# The readers that orme() shares give advice in its name.
in_words_of_review <- function(code) {
  withCallingHandlers(code, orme_error = function(error) {
    error$message <- sub("formula: orme(", "formula: review(", error$message, fixed = TRUE)
    stop(error)
  })
}

# Unlike wide_panel(), this leaves the rows in their order, and lets a round come again, as it does in each group.
review_wide <- function(x, round, values, groups, weights, options, threads) {
  if (nrow(x) == 0) fail("no_data", "the data has no rows")
  grid <- value_matrix(x, value_columns(x, values, round))
  if (is.null(round) && is.character(attr(x, "row.names"))) rownames(grid) <- row.names(x)
  panel <- array_panel(grid, weights)
  if (!is.null(round)) panel$rounds <- checked_rounds(column_of(x, round, "round"), paste("the column", quoted(round)))
  review_panel(panel, reports_of_grid(panel, panel$rounds), groups, options, threads)
}

reports_of_grid <- function(panel, rounds) {
  reports <- panel_reports(panel)
  c(reports[c("source", "values", "weight")], list(when = rounds[reports$round], row = reports$round))
}

reports_of_long <- function(panel) {
  reports <- reports_of_grid(panel, panel$rounds)
  reports$row <- seq_along(reports$source)
  reports
}

review_panel <- function(panel, reports, groups, options, threads) {
  threads <- as_threads(threads)
  check_labels(reports$when, reports$row, "round")
  check_labels(reports$source, reports$row, "source")
  if (!is.null(groups)) return(review_groups(panel, reports, groups, options, threads))
  result <- review_reports(reports, options, threads)
  result$panel <- panel
  for (name in result$warnings) warn_of(name)
  result
}

# read.csv() leaves an empty cell of text as "", and not as NA.
check_labels <- function(labels, rows, what) {
  empty <- which(is.na(labels) | (if (is.character(labels) || is.factor(labels)) labels == "" else FALSE))
  if (length(empty) > 0) fail("argument", "row ", rows[empty[1]], " has no ", what, ", but every report needs one")
}

# ---- From labels to rounds, by the rule that the tool and every binding share ----

# What to sort distinct labels by, or NULL to keep their order; and the option `ordered` that suits them.
order_of_labels <- function(labels) {
  if (is.numeric(labels) || inherits(labels, c("POSIXct", "Date", "difftime", "ordered"))) {
    return(list(by = xtfrm(labels), ordered = "auto"))
  }
  text <- as.character(labels)
  times <- parse_times(text)
  # Two spellings of one instant are one round.
  if (!is.null(times)) return(list(by = times, ordered = "auto", same = times))
  numbers <- grepl("^ *[-+]?([0-9]+[.]?[0-9]*|[.][0-9]+)([eE][-+]?[0-9]+)? *$", text, useBytes = TRUE)
  if (all(numbers)) list(by = as.double(text), ordered = "auto") else list(ordered = FALSE)
}

rounds_of_labels <- function(when) {
  keys <- round_keys(when)
  first <- which(!duplicated(keys))
  rule <- order_of_labels(when[first])
  same <- if (is.null(rule$same)) seq_along(first) else rule$same
  kept <- if (is.null(rule$by)) seq_along(first) else order(rule$by)
  kept <- kept[!duplicated(same[kept])]
  labels <- when[first[kept]]
  list(
    labels = labels, text = if (inherits(labels, "POSIXct")) times_text(labels) else as_utf8(as_labels(labels)),
    of_reports = match(same, same[kept])[match(keys, keys[first])], ordered = rule$ordered
  )
}

# ---- One panel's review ----

figure_names <- c("score", "offset", "gain", "noise", "lag", "faulty_share", "weight")

# How many suspects the summary explains.
most_explained <- 10

review_reports <- function(reports, options, threads) {
  rounds <- rounds_of_labels(reports$when)
  sources <- unique(reports$source)
  reports$round <- rounds$of_reports
  reports$place <- match(reports$source, sources)
  coordinates <- colnames(reports$values)
  if (is.null(options$ordered)) options$ordered <- rounds$ordered

  handle <- with_options(options, coordinates = coordinates, function(parsed) {
    with_user_reports(reports, rounds$text, native_review_create_weighted(
      reports$round - 1, reports$place - 1, t(reports$values), reports$weight, nrow(reports$values),
      length(rounds$text), length(sources), ncol(reports$values), parsed, threads
    ))
  })
  on.exit(native_review_destroy(handle))
  words <- list(rounds = rounds$text, sources = as.character(sources), coordinates = coordinates)
  for (what in names(words)[lengths(words) > 0]) {
    native_review_set_labels(handle, what, as_utf8(words[[what]]), length(words[[what]]))
  }
  read_review(handle, reports, rounds, sources)
}

# The library has no labels yet when it refuses a report, and counts the reports from 0.
with_user_reports <- function(reports, round_text, call) {
  withCallingHandlers(call, orme_error = function(error) {
    at <- error$row
    if (is.null(at)) return(NULL)
    first <- which(reports$round == reports$round[at] & reports$place == reports$place[at])[1]
    source <- describe(reports$source[at])
    weight <- reports$weight[at]
    if (!is.null(weight) && !isTRUE(is.finite(weight) && weight >= 0)) {
      error$message <- paste0(
        "row ", reports$row[at], " (source ", source, ") has the weight ", weight,
        ", but needs a finite one, at least 0"
      )
    } else if (first < at) {
      error$message <- paste0(
        "source ", source, " reports twice in round ", round_text[reports$round[at]], ", in rows ", reports$row[first],
        " and ", reports$row[at], "; set duplicates to \"mean\", \"first\" or \"last\", or part the groups with by ="
      )
    }
    error$row <- reports$row[at]
    stop(error)
  })
}

read_review <- function(handle, reports, rounds, sources) {
  names <- colnames(reports$values)
  dim <- ncol(reports$values)
  read_matrix <- function(read, labels, count = length(labels)) {
    from_rows(read(handle, as.double(c(count, dim))), dim, list(labels, names))
  }
  figure <- function(name) {
    read_matrix(function(handle, shape) native_review_figure(handle, name, shape), as.character(sources))
  }
  labelled <- function(table, order) {
    columns <- columns_of(table)
    columns$source <- labels_at(sources, columns$source)
    columns$coordinate <- labels_at(names_or_positions(names, dim), columns$coordinate)
    columns[c("first", "last")] <- lapply(columns[c("first", "last")], labels_at, labels = rounds$labels)
    columns[c("kind", "sentence")] <- lapply(columns[c("kind", "sentence")], function(x) replace(x, x == "", NA))
    list2DF(columns[order])
  }
  fault <- c("coordinate", "kind", "first", "last", "size")
  ranked <- labelled(
    native_review_sources(handle), c("source", "suspect", figure_names, "reports", "effect", fault, "sentence")
  )
  ranked$suspect <- as.logical(ranked$suspect)
  structure(
    list(
      estimate = read_matrix(native_review_estimates, rounds$text),
      standard_error = read_matrix(native_review_standard_errors, rounds$text),
      rounds = rounds$labels, sources = ranked, figures = sapply(figure_names, figure, simplify = FALSE),
      episodes = labelled(native_review_episodes(handle), c("source", fault, "reports", "sentence")),
      faulty = read_matrix(function(...) as.logical(native_review_faulty(...)), NULL, nrow(reports$values)),
      verdict = strsplit(native_review_summary(handle, most_explained), "\n", fixed = TRUE)[[1]],
      warnings = warning_names(native_review_warnings(handle)),
      options = options_in_force(handle, native_review_get_option),
      reports = reports[c("round", "place", "source", "row", "values", if (!is.null(reports$weight)) "weight")]
    ),
    class = "orme_review"
  )
}
