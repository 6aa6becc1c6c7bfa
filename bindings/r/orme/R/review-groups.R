# review(by = ): a named list with a review for each group, of class "orme_reviews". Its attributes are:
#   groups    a data frame with a row for each
#   members   for each, which of the table's reports are in it
#   panel     the whole table
#   frame     its reports as a data frame

group_columns <- function(data, by) {
  if (is.null(by)) return(NULL)
  if (inherits(by, "formula")) by <- all.vars(by)
  if (!is.character(by) || length(by) == 0) {
    fail("argument", "by is ", describe(by), ", but must be names of columns, or a formula such as ~ site + room")
  }
  groups <- lapply(stats::setNames(nm = unique(by)), column_of, frame = data, what = "by")
  for (name in names(groups)) check_labels(groups[[name]], seq_along(groups[[name]]), quoted(name))
  list2DF(groups)
}

review_groups <- function(panel, reports, groups, options, threads) {
  # Groups are told apart by their codes, since pasted labels could run together.
  codes <- do.call(paste, lapply(unname(groups), function(column) match(round_keys(column), round_keys(column))))
  distinct <- groups[!duplicated(codes), , drop = FALSE]
  members <- unname(split(seq_along(reports$row), match(codes, unique(codes))[reports$row]))
  labels <- make.unique(do.call(paste, c(lapply(unname(distinct), as_labels), sep = ", ")), sep = " #")
  reviews <- Map(function(label, at) review_group(label, some_reports(reports, at), options, threads), labels, members)

  kept <- lengths(reviews) > 0
  if (!any(kept)) fail("no_data", "no group has a usable value")
  if (!all(kept)) {
    warning(classed("warning", "no_data", paste("left out, with no usable value:", quoted(labels[!kept]))))
  }
  warn_of_groups(reviews[kept])
  frame <- panel$frame
  if (is.null(frame)) {
    values <- data.frame(round = reports$when, source = reports$source, value = reports$values[, 1])
    frame <- cbind(groups[reports$row, , drop = FALSE], values)
  }
  structure(
    reviews[kept],
    groups = distinct[kept, , drop = FALSE], members = members[kept], panel = panel, frame = frame,
    class = "orme_reviews"
  )
}

some_reports <- function(reports, at) lapply(reports, function(x) if (is.matrix(x)) x[at, , drop = FALSE] else x[at])

# NULL if the group has no usable value. Any other failure says which group it was.
review_group <- function(label, reports, options, threads) {
  tryCatch(review_reports(reports, options, threads), orme_error = function(error) {
    if (inherits(error, "orme_error_no_data")) return(NULL)
    error$message <- paste0("in group ", quoted(label), ": ", error$message)
    stop(error)
  })
}

warn_of_groups <- function(reviews) {
  tally <- warning_tally(lapply(reviews, `[[`, "warnings"))
  for (row in seq_len(nrow(tally))) {
    share <- paste(tally$rounds[row], "of", counted(length(reviews), "group"))
    warn_of(tally$warning[row], sprintf("in %s (first in %s): ", share, quoted(names(reviews)[tally$first[row]])))
  }
}

# The groups' tables one after another, each row led by its group.
stacked <- function(x, table_of, ...) {
  tables <- lapply(unname(x), function(one) as.data.frame(table_of(one, ...)))
  groups <- attr(x, "groups")[rep(seq_along(tables), vapply(tables, nrow, 0)), , drop = FALSE]
  names(groups) <- ifelse(names(groups) %in% names(tables[[1]]), paste0("by_", names(groups)), names(groups))
  table <- cbind(groups, do.call(rbind, tables))
  row.names(table) <- NULL
  table
}

# The groups' matrices, which have a row for each report, as one in the order of the data.
unsplit_rows <- function(x, matrices) {
  whole <- matrices[[1]][rep(NA_integer_, nrow(attr(x, "frame"))), , drop = FALSE]
  whole[unlist(attr(x, "members")), ] <- do.call(rbind, matrices)
  structure(whole, dimnames = list(NULL, colnames(whole)))
}

# nolint start: object_name_linter. It knows no generic from another file.

ranked_sources.orme_reviews <- function(x, ...) stacked(x, ranked_sources)
suspects.orme_reviews <- function(x, ...) stacked(x, suspects)
episodes.orme_reviews <- function(x, ...) stacked(x, episodes)

source_figure.orme_reviews <- function(x, name, ...) lapply(x, source_figure, name)
fitted.orme_reviews <- function(object, ...) lapply(object, fitted)
standard_error.orme_reviews <- function(x, ...) lapply(x, standard_error)
coef.orme_reviews <- function(object, ...) lapply(object, stats::coef)
confint.orme_reviews <- function(object, parm, level = 0.95, ...) lapply(object, stats::confint, parm, level)
nobs.orme_reviews <- function(object, ...) sum(vapply(object, stats::nobs, 0))

faulty.orme_reviews <- function(x, ...) as_given(attr(x, "panel"), unsplit_rows(x, lapply(x, `[[`, "faulty")))

residuals.orme_reviews <- function(object, ...) {
  gaps <- lapply(object, function(one) residuals_of(one$reports, one))
  as_given(attr(object, "panel"), unsplit_rows(object, gaps))
}

as.data.frame.orme_reviews <- function(x, row.names = NULL, optional = FALSE, ...) {
  as.data.frame(stacked(x, as.data.frame), row.names = row.names)
}

tidy.orme_reviews <- function(x, ...) as_tidy(stacked(x, tidy.orme_review, ...))
glance.orme_reviews <- function(x, ...) as_tidy(stacked(x, glance.orme_review))

augment.orme_reviews <- function(x, data = NULL, se_fit = FALSE, ...) {
  parts <- lapply(unname(x), review_columns, se_fit)
  added <- sapply(names(parts[[1]]), function(name) unsplit_rows(x, lapply(parts, `[[`, name)), simplify = FALSE)
  with_columns(if (is.null(data)) attr(x, "frame") else data, added, coordinates_of(x[[1]]))
}

# nolint end

# The groups from the one with the highest score down.
worst_first <- function(x) order(-vapply(x, function(one) one$sources$score[1], 0))

print.orme_reviews <- function(x, groups = 10, ...) {
  with_suspects <- Filter(function(one) any(one$sources$suspect), x[worst_first(x)])
  by <- toString(names(attr(x, "groups")))
  cat(sprintf(
    "orme review of %s by %s: %s with a suspect.\n", counted(length(x), "group"), by,
    if (length(with_suspects) == 0) "none" else whole_text(length(with_suspects))
  ))
  for (label in utils::head(names(with_suspects), groups)) {
    writeLines(c("", paste0(by, " ", encodeString(label), ":"), paste0("  ", with_suspects[[label]]$verdict)))
  }
  if (length(with_suspects) > groups) cat("\n... and", length(with_suspects) - groups, "more; see suspects()\n")
  invisible(x)
}

summary.orme_reviews <- function(object, ...) stacked(object, glance.orme_review)

plot.orme_reviews <- function(x, group = NULL, ...) {
  if (is.null(group)) group <- worst_first(x)[1]
  at <- match(group, if (is.numeric(group)) seq_along(x) else names(x))
  if (length(at) != 1 || is.na(at)) {
    fail("argument", "group is ", describe(group), ", but must be one of ", quoted(utils::head(names(x), 12)))
  }
  plot(x[[at]], ..., heading = names(x)[at])
  invisible(x)
}
