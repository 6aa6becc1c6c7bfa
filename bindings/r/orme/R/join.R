# New rounds for update(): read as the earlier ones were, and joined to them.

read_like <- function(panel, newdata, weights) {
  if (inherits(newdata, "formula")) {
    fail("argument", "newdata is a formula, but must hold new rounds; to change the formula, call orme() again")
  }
  if (is.null(weights)) weights <- panel$lasting_weights
  if (is.null(weights) && !is.null(panel$weights)) {
    fail("argument", "the earlier rounds had weights, so the new ones need weights too")
  }
  if (panel$reader == "array_panel") {
    newdata <- as_rounds_of(panel, newdata)
  } else if (!is.data.frame(newdata)) {
    fail("argument", "newdata is ", describe(newdata), ", but must be a data frame, as the fit's data was")
  }
  do.call(panel$reader, c(list(newdata, weights), panel$arguments), quote = TRUE)
}

# x[t, ] and x[t, , ] drop the dimension of rounds.
as_rounds_of <- function(panel, x) {
  if (is.data.frame(x)) return(value_matrix(x, seq_along(x)))
  if (!is_numbers(x) || max(1, length(dim(x))) != length(dim(panel$values)) - 1) return(x)
  if (!is.matrix(x)) return(matrix(x, 1, dimnames = list(NULL, names(x))))
  array(x, c(1, dim(x)), list(NULL, rownames(x), colnames(x)))
}

join_panels <- function(old, new) {
  if (new$dim != old$dim) {
    fail("shape", "a new report has ", counted(new$dim, "value"), ", but the earlier ones have ", whole_text(old$dim))
  }
  if (has_moved(new$coordinates, old$coordinates)) {
    fail("argument", "the new reports have their values in another order than the earlier ones")
  }
  joined <- if (is_long(old)) join_reports(old, new) else join_grids(old, new)
  if (!is.null(old$frequency)) return(continue_time_series(joined, old, new))
  if (is.null(old$labels)) {
    joined$rounds <- seq_len(nrow(joined$values))
    return(joined)
  }
  check_rounds_follow(old, new)
  joined$rounds <- c(old$rounds, new$rounds)
  joined$labels <- c(old$labels, new$labels)
  joined
}

# A round that is pushed twice would count twice against its sources.
check_rounds_follow <- function(old, new) {
  if (is.null(new$labels)) fail("argument", "the earlier rounds have names, so the new ones need names too")
  kind <- function(rounds) if (is.numeric(rounds)) "numeric" else setdiff(class(rounds), c("AsIs", "ordered"))[1]
  if (!identical(kind(old$rounds), kind(new$rounds))) {
    fail("argument", "the new rounds are ", kind(new$rounds), ", but the earlier ones are ", kind(old$rounds))
  }
  last <- length(old$rounds)
  if (is.character(old$rounds) || is.factor(old$rounds)) {
    again <- intersect(new$labels, old$labels)
    if (length(again) > 0) fail("argument", "the fit already has round ", again[1])
  } else if (new$rounds[1] <= old$rounds[last]) {
    fail("argument", "the new rounds start at ", new$labels[1], ", but must come after ", old$labels[last])
  }
}

continue_time_series <- function(joined, old, new) {
  due <- old$rounds[1] + length(old$rounds) / old$frequency
  gap <- if (is.null(new$frequency)) 0 else c(new$rounds[1] - due, new$frequency - old$frequency)
  if (max(abs(gap)) > getOption("ts.eps")) {
    fail(
      "argument", "the new series starts at ", number_text(new$rounds[1], 7), " with frequency ", new$frequency,
      ", but must go on at ", number_text(due, 7), " with frequency ", old$frequency
    )
  }
  as_time_series(joined, old$rounds[1], old$frequency)
}

join_reports <- function(old, new) {
  or_ones <- function(panel) if (is.null(panel$weights)) rep(1, nrow(panel$values)) else panel$weights
  columns <- intersect(names(old$frame), names(new$frame))
  joined <- old
  joined$values <- rbind(old$values, new$values)
  joined$sources <- c(old$sources, new$sources)
  if (!is.null(new$weights)) joined$weights <- c(or_ones(old), new$weights)
  joined$earlier_rows <- nrow(old$values)
  joined$rows <- c(old$rows, lapply(new$rows, `+`, nrow(old$values)))
  joined$frame <- rbind(old$frame[columns], new$frame[columns])
  joined
}

# Columns follow their names, and a source that one grid lacks is absent from its rounds.
join_grids <- function(old, new) {
  if (is.null(old$sources) != is.null(new$sources)) {
    fail("argument", "the sources must have names in both the earlier rounds and the new ones, or in neither")
  }
  if (is.null(old$sources) && ncol(new$values) != ncol(old$values)) {
    fail("shape", "the new rounds have ", counted(ncol(new$values), "source"), ", but the fit has ", ncol(old$values))
  }
  twice <- anyDuplicated(new$sources)
  if (twice > 0) fail("argument", "the new rounds have two columns named ", quoted(new$sources[twice]))
  sources <- union(old$sources, new$sources)
  columns <- function(panel) if (is.null(sources)) seq_len(ncol(panel$values)) else match(panel$sources, sources)
  shape <- c(nrow(old$values) + nrow(new$values), max(length(sources), ncol(old$values)))
  earlier <- seq_len(nrow(old$values))

  values <- array(NA_real_, c(shape, old$dim))
  values[earlier, columns(old), ] <- old$values
  values[-earlier, columns(new), ] <- new$values
  if (is.matrix(old$values)) dim(values) <- shape
  joined <- old
  joined[c("values", "sources")] <- list(values, sources)
  if (!is.null(new$weights)) {
    joined$weights <- array(1, shape)
    if (!is.null(old$weights)) joined$weights[earlier, columns(old)] <- old$weights
    joined$weights[-earlier, columns(new)] <- new$weights
  }
  joined
}
