# Data frames and formulas, read into panels. Long data has a row for each report, and wide data one for each round.

long_panel <- function(x, weights, round, source, values) {
  when <- column_of(x, round, "round")
  sources <- as_source_names(column_of(x, source, "source"), paste("the column", quoted(source)))
  columns <- value_columns(x, values, c(round, source, if (is.character(weights)) weights))
  lasting <- if (carries_over(weights)) weights
  if (is.character(weights)) weights <- column_of(x, weights, "weights")
  c(
    panel_of_reports(value_matrix(x, columns), when, sources, weights, x, paste("the column", quoted(round))),
    list(reader = "long_panel", arguments = list(round, source, names(x)[columns]), lasting_weights = lasting)
  )
}

# Whether weights also say something of later rounds: they are made from columns, or given by source.
carries_over <- function(weights) {
  is.language(weights) || is.character(weights) || (!is.null(names(weights)) && anyDuplicated(names(weights)) == 0)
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

# ---- Wide data ----

long_data_hint <- "if x has a row for each report, use a formula: orme(value ~ round | source, x)"

wide_panel <- function(x, weights, round, values) {
  if (nrow(x) == 0) fail("no_data", "the data has no rows")
  grid <- value_matrix(x, value_columns(x, values, round))
  if (is.null(round) && is.character(attr(x, "row.names"))) rownames(grid) <- row.names(x)
  panel <- array_panel(grid, weights)
  panel[c("reader", "arguments")] <- list("wide_panel", list(round, values))
  if (is.null(round)) return(panel)

  what <- paste("the column", quoted(round))
  when <- checked_rounds(column_of(x, round, "round"), what)
  twice <- anyDuplicated(round_keys(when))
  if (twice > 0) {
    fail("argument", what, " has ", as_labels(when[twice]), " twice, but wide data has a row a round; ", long_data_hint)
  }
  rows <- round_order(when)
  panel$values <- grid[rows, , drop = FALSE]
  if (!is.null(panel$weights)) panel$weights <- panel$weights[rows, , drop = FALSE]
  panel$rounds <- when[rows]
  panel$labels <- as_labels(panel$rounds)
  panel
}

round_column_names <- c(
  "round", "time", "timestamp", "date", "hour", "day", "week", "month", "year", "step", "item", "id", "index"
)
source_column_names <- c("source", "sensor", "rater", "client", "station", "device", "judge", "annotator", "worker")

# The column of wide data that names its rounds, or NULL. Taking an index for a source would give plausible wrong
# numbers, so a doubtful frame is refused.
guess_round_column <- function(x, values) {
  others <- x[!names(x) %in% values]
  for (name in names(others)[tolower(names(others)) %in% source_column_names]) {
    fail(
      "argument", "the column ", quoted(name), " seems to name sources. If it is one itself, list the sources' ",
      "columns with values =; ", long_data_hint
    )
  }
  named <- tolower(names(others)) %in% round_column_names
  for (name in names(others)[!named & vapply(others, is_numbers_as_text, TRUE)]) {
    fail(
      "argument", "the column ", quoted(name), " is text, but holds numbers. If it is a source, convert it with ",
      "as.numeric(as.character()); if it names the rounds, say so with round =; ", long_data_hint
    )
  }
  found <- names(others)[named | !vapply(others, is_numbers, TRUE)]
  if (length(found) > 1) {
    fail(
      "argument", "the columns ", quoted(found), " are not sources. If x has a row for each round, choose its columns ",
      "with round = and values =; ", long_data_hint
    )
  }
  if (length(found) == 1) return(found)
  if (is.null(values) && starts_with_keys(x)) {
    fail(
      "argument", "the column ", quoted(names(x)[1]), " looks like an index. Name it with round =, or set ",
      "round = NULL if every column is a source; ", long_data_hint
    )
  }
  NULL
}

# As read.csv() leaves a column in which one cell says "n/a", or whose decimal mark is a comma.
is_numbers_as_text <- function(column) {
  (is.character(column) || is.factor(column)) && any(grepl("^ *[-+]?[0-9]*[.,]?[0-9]+([eE][-+]?[0-9]+)? *$", column))
}

# Whether the first column counts the rows, or the first two together tell the rows apart as rounds and sources do.
starts_with_keys <- function(x) {
  least_rows <- 4
  if (length(x) < 2 || nrow(x) < least_rows) return(FALSE)
  is_key <- function(column) is.null(dim(column)) && all(is.finite(column) & column == round(column))
  counts <- function(column) is_key(column) && column[2] > column[1] && all(diff(column) == column[2] - column[1])
  if (counts(x[[1]])) return(!counts(x[[2]]))
  repeats <- function(column) is_key(column) && length(unique(column)) <= length(column) / 2
  repeats(x[[1]]) && repeats(x[[2]]) && anyDuplicated(x[1:2]) == 0
}

# ---- Formulas: values ~ round | source ----

formula_panel <- function(data, weights, formula) {
  parts <- formula_parts(formula)
  variables <- as_variables(data)
  evaluate <- function(part) evaluate_in(part, variables, environment(formula))
  terms <- lapply(parts, evaluate)
  labels <- vapply(parts, deparse1, "")
  values <- response_matrix(terms$values, labels[["values"]])
  if (identical(parts$round, 1)) terms$round <- rep(1, nrow(values))
  for (part in c("round", "source")) {
    if (NROW(terms[[part]]) == nrow(values)) next
    fail("shape", labels[[part]], " has ", NROW(terms[[part]]), " entries, but ", labels[[1]], " has ", nrow(values))
  }
  sources <- as_source_names(terms$source, labels[["source"]])

  lasting <- if (carries_over(weights)) weights
  if (is.language(weights)) weights <- evaluate(weights)
  if (is.character(weights)) weights <- column_of(data, weights, "weights")
  frame <- data
  if (!is.data.frame(data) || nrow(data) != nrow(values)) {
    frame <- stats::setNames(data.frame(terms$round, terms$source, values), c(labels[-1], colnames(values)))
  }
  c(
    panel_of_reports(values, terms$round, sources, weights, frame, labels[["round"]]),
    list(reader = "formula_panel", arguments = list(formula), lasting_weights = lasting)
  )
}

evaluate_in <- function(part, variables, enclosure) {
  tryCatch(eval(part, variables, enclosure), error = function(error) {
    fail("argument", deparse1(part), " cannot be taken from the data: ", conditionMessage(error))
  })
}

as_variables <- function(data) {
  if (is.null(data) || is.list(data) || is.environment(data)) return(data)
  fail("argument", "data is ", describe(data), ", but must be a data frame")
}

formula_parts <- function(formula) {
  bare <- function(part) if (is_call_of(part, "(")) bare(part[[2]]) else part
  right <- bare(formula[[length(formula)]])
  if (length(formula) != 3 || !is_call_of(right, "|")) {
    fail("argument", "the formula is ", deparse1(formula), ", but must have the form value ~ round | source")
  }
  parts <- list(values = formula[[2]], round = bare(right[[2]]), source = bare(right[[3]]))
  # In other formulas, day + shift means two terms. Here it would quietly be their sum.
  for (part in parts[-1]) {
    if (!is_call_of(part, c("+", "-", "*", "/", ":", "^", "|", "%in%"))) next
    fail(
      "argument", "the formula has ", deparse1(part), ", but takes one term on each side of the bar; ",
      "join columns with interaction() or paste(), or put arithmetic in I()"
    )
  }
  parts
}

is_call_of <- function(part, operators) is.call(part) && is.name(part[[1]]) && as.character(part[[1]]) %in% operators

response_matrix <- function(response, label) {
  values <- as_doubles(response, label)
  if (length(dim(values)) > 2) fail("shape", label, " is ", describe(values), ", but must be a vector or a matrix")
  if (!is.matrix(values)) return(matrix(values, dimnames = list(NULL, label)))
  given <- if (is.null(colnames(values))) character(ncol(values)) else colnames(values)
  dimnames(values) <- list(NULL, ifelse(nzchar(given), given, paste0("value", seq_along(given))))
  values
}
