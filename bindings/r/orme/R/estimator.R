# The streaming form. An estimator is an environment, as push() changes it in place. It holds:
#   handle       the library's estimator
#   threads      as asked for; the library does not save it
#   coordinates  the names of the last round's values, or NULL
#   positions    for sources known by position, the names that they last came with, or NULL

new_estimator <- function(handle, threads, coordinates = NULL, positions = NULL) {
  fields <- list(handle = handle, threads = threads, coordinates = coordinates, positions = positions)
  structure(list2env(fields, parent = emptyenv()), class = "orme_estimator")
}

as_threads <- function(threads) if (is.null(threads)) 0 else as_count(threads, "threads", 0)

check_estimator <- function(estimator) {
  if (inherits(estimator, "orme_estimator") && is.environment(estimator)) return(invisible(estimator))
  hint <- if (inherits(estimator, "orme")) "; orme_copy() makes one that goes on from a fit"
  if (is_feed(estimator)) hint <- "; ?orme_feed lists what a feed offers"
  fail("argument", "estimator is ", describe(estimator), ", but must come from orme_estimator()", hint)
}

# A fit keeps the estimator that has seen all of its rounds, to be copied or saved.
estimator_of <- function(x) check_estimator(if (inherits(x, "orme")) x$estimator else x)

handle_of <- function(x) estimator_of(x)$handle

is_named <- function(handle) native_has_named_sources(handle) != 0

orme_estimator <- function(sources = NULL, epsilon = 0.1, ..., threads = NULL) {
  sources <- if (is.null(sources)) 0 else as_count(sources, "sources", 0)
  threads <- as_threads(threads)
  new_estimator(create_handle(sources, list(epsilon = epsilon, ...)), threads)
}

set_threads <- function(estimator, threads) {
  set <- if (is_feed(estimator)) native_feed_set_threads else native_set_threads
  if (!is_feed(estimator)) check_estimator(estimator)
  threads <- as_threads(threads)
  set(estimator$handle, threads)
  estimator$threads <- threads
  invisible(estimator)
}

forget_source <- function(estimator, sources) {
  handle <- check_estimator(estimator)$handle
  sources <- unique(as_source_names(sources, "sources"))
  # All are looked up first, so that a failure forgets none.
  for (name in sources) native_find_source(handle, name)
  for (name in sources) native_forget_source(handle, name)
  invisible(estimator)
}

close.orme_estimator <- function(con, ...) {
  native_destroy(check_estimator(con)$handle)
  invisible(NULL)
}

print.orme_estimator <- function(x, ...) {
  lines <- tryCatch(
    c(
      sprintf(
        "orme estimator: %s known by %s, %s", counted(native_source_count(x$handle), "source"),
        if (is_named(x$handle)) "name" else "position", counted(round_count(x), "round")
      ),
      options_lines(orme_options(x))
    ),
    orme_error_closed = function(error) "orme estimator: closed"
  )
  writeLines(lines)
  invisible(x)
}
