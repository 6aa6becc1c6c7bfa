# A feed of timed readings. It is an environment, as readings change it in place. It holds:
#   handle       the library's feed
#   threads      as asked for; the library does not save it
#   coordinates  the names of the last readings' values, or NULL
#   zone         the time zone of the last readings, in which results are shown

new_feed <- function(handle, threads, coordinates = NULL, zone = "UTC") {
  fields <- list(handle = handle, threads = threads, coordinates = coordinates, zone = zone)
  structure(list2env(fields, parent = emptyenv()), class = "orme_feed")
}

is_feed <- function(x) inherits(x, "orme_feed") && is.environment(x)

feed_handle <- function(feed) {
  if (!is_feed(feed)) fail("argument", "feed is ", describe(feed), ", but must come from orme_feed()")
  feed$handle
}

# For a call that may close rounds.
working_handle <- function(feed) {
  native_feed_set_threads(feed_handle(feed), feed$threads)
  feed$handle
}

orme_feed <- function(every = NULL, dim = 1, epsilon = 0.1, ..., threads = NULL) {
  dim <- as_count(dim, "dim", 1)
  threads <- as_threads(threads)
  options <- list(every = every, epsilon = epsilon, ...)
  new_feed(with_options(options, function(parsed) native_feed_create(dim, parsed)), threads)
}

# ---- Readings in ----

add_readings <- function(feed, readings, time = "time", source = "source", key = NULL, values = NULL, weights = NULL) {
  handle <- working_handle(feed)
  if (!is.data.frame(readings)) fail("argument", "readings is ", describe(readings), ", but must be a data frame")
  if (missing(key) && "key" %in% names(readings)) key <- "key"
  times <- column_of(readings, time, "time")
  seconds <- as_seconds(times, paste("the column", quoted(time)))
  sources <- labels_or_na(readings, source, "source")
  keys <- if (!is.null(key)) labels_or_na(readings, key, "key")
  numbers <- value_matrix(readings, value_columns(readings, values, c(time, source, key, weights)))
  check_values_suit(feed, numbers)
  if (!is.null(weights)) weights <- as_doubles(column_of(readings, weights, "weights"), "weights")
  for (column in list(seconds, weights)) if (!is.null(column)) one_for_each_row(column, "a column", nrow(numbers))

  faults <- faults_of_readings(seconds, sources, keys)
  rows <- which(is.na(faults))
  refused <- if (length(rows) > 0) {
    by_row <- t(numbers[rows, , drop = FALSE])
    native_feed_add_batch(
      handle, keys[rows], sources[rows], seconds[rows], by_row, weights[rows], length(rows), ncol(numbers)
    )
  }
  feed$coordinates <- colnames(numbers)
  feed$zone <- if (inherits(times, "Date")) "UTC" else attr(times, "tzone")[1]
  report_refusals(faults, rows, refused)
}

labels_or_na <- function(frame, name, what) {
  column <- column_of(frame, name, what)
  if (!is.atomic(column) || !is.null(dim(column))) {
    fail("argument", "the column ", quoted(name), " is ", describe(column), ", but must be a vector of names")
  }
  as_utf8(as.character(replace(as_labels(column), is.na(column), NA)))
}

check_values_suit <- function(feed, numbers) {
  dim <- native_feed_dim(feed$handle)
  if (ncol(numbers) != dim) {
    fail(
      "shape", "the readings have the values ", quoted(utils::head(colnames(numbers), 12)),
      ", but this feed has dim = ", whole_text(dim), "; choose the columns with values =, and the keys' with key ="
    )
  }
  if (has_moved(colnames(numbers), feed$coordinates)) {
    fail("argument", "the readings have their values in another order than before: ", quoted(feed$coordinates))
  }
}

# For each reading, why it cannot be put to the library, or NA.
faults_of_readings <- function(seconds, sources, keys) {
  faults <- rep(NA_character_, length(seconds))
  faults[which(abs(seconds) > most_seconds)] <- paste("its time is outside", time_range)
  faults[is.na(seconds)] <- "its time is NA"
  faults[is.na(sources)] <- "its source is NA"
  faults[is.na(keys)] <- "its key is NA"
  faults
}

# Joins the faults that R found to those that the library found among the `rows` that it was given.
report_refusals <- function(faults, rows, refused) {
  causes <- rep("invalid", length(faults))
  if (!is.null(refused)) {
    refused <- columns_of(refused)
    faults[labels_at(rows, refused$row)] <- refused$sentence
    causes[labels_at(rows, refused$row)] <- refused$cause
  }
  bad <- which(!is.na(faults))
  refusals <- list2DF(list(row = bad, cause = causes[bad], sentence = faults[bad]))
  if (length(bad) > 0) {
    share <- paste(length(bad), "of", counted(length(faults), "reading"))
    condition <- classed("warning", "refused", paste0("refused ", share, "; first row ", bad[1], ": ", faults[bad[1]]))
    condition$refusals <- refusals
    warning(condition)
  }
  invisible(refusals)
}

advance_feed <- function(feed, time) {
  native_feed_advance(working_handle(feed), as_instant(time, "time"))
  invisible(feed)
}

flush.orme_feed <- function(con) {
  native_feed_flush(working_handle(con))
  invisible(con)
}

# ---- Results out ----

feed_columns <- function(feed, table, times) {
  columns <- columns_of(table, times)
  columns[times] <- lapply(columns[times], .POSIXct, tz = feed$zone)
  columns
}

feed_coordinates <- function(feed) names_or_positions(feed$coordinates, native_feed_dim(feed$handle))

take_rounds <- function(feed) {
  rounds <- feed_columns(feed, native_feed_take_rounds(feed_handle(feed)), "time")
  coordinates <- feed_coordinates(feed)
  spread <- function(name) spread_columns(name, from_rows(rounds[[name]], length(coordinates)), coordinates)
  bits <- unique(rounds$warnings)
  warnings <- vapply(bits, function(one) paste(warning_names(one), collapse = " "), "")[match(rounds$warnings, bits)]
  list2DF(c(
    rounds[c("key", "time")], spread("estimate"), spread("standard_error"),
    list(reports = rounds$reports, warnings = warnings)
  ))
}

take_alerts <- function(feed) {
  alerts <- feed_columns(feed, native_feed_take_alerts(feed_handle(feed)), c("time", "since"))
  alerts$coordinate <- labels_at(feed_coordinates(feed), alerts$coordinate)
  list2DF(alerts[c("key", "time", finding_columns$alerts)])
}

one_name <- function(x, what) {
  if (length(x) != 1) fail("argument", what, " is ", describe(x), ", but must be one name")
  as_source_names(x, what)
}

feed_sources <- function(feed, key = NULL) {
  table <- native_feed_sources(feed_handle(feed), if (!is.null(key)) one_name(key, "key"))
  sources <- feed_columns(feed, table, "last_time")
  sources[c("faulty", "silent")] <- lapply(sources[c("faulty", "silent")], as.logical)
  list2DF(sources[c("key", "source", "faulty", "silent", "trust", "reports", "last_time")])
}

forget_key <- function(feed, key, source = NULL) {
  native_feed_forget(working_handle(feed), one_name(key, "key"), if (!is.null(source)) one_name(source, "source"))
  invisible(feed)
}

close.orme_feed <- function(con, ...) {
  native_feed_destroy(feed_handle(con))
  invisible(NULL)
}

print.orme_feed <- function(x, ...) {
  lines <- tryCatch(
    c(
      sprintf(
        "orme feed: %s, with %s and %s to take", counted(native_feed_key_count(x$handle), "key"),
        counted(native_feed_queued_rounds(x$handle), "round"), counted(native_feed_queued_alerts(x$handle), "alert")
      ),
      options_lines(orme_options(x))
    ),
    orme_error_closed = function(error) "orme feed: closed"
  )
  writeLines(lines)
  invisible(x)
}
