# Saving, loading and copying an estimator or a feed.

orme_note <- function(x) if (is_feed(x)) native_feed_note(x$handle) else native_note(handle_of(x))

set_note <- function(estimator, note) {
  note <- as_utf8(as_string(note, "note", "one string"))
  if (is_feed(estimator)) {
    native_feed_set_note(estimator$handle, note)
  } else {
    native_set_note(check_estimator(estimator)$handle, note)
  }
  invisible(estimator)
}

orme_copy <- function(x) {
  if (is_feed(x)) return(new_feed(native_feed_clone(x$handle), x$threads, x$coordinates, x$zone))
  original <- estimator_of(x)
  new_estimator(native_clone(original$handle), original$threads, original$coordinates, original$positions)
}

orme_save <- function(x, file = NULL) {
  if (is.null(file)) return(if (is_feed(x)) native_feed_save(x$handle) else native_save(handle_of(x)))
  path <- as_path(file, "file", "a path or NULL")
  if (is_feed(x)) native_feed_save_file(x$handle, path) else native_save_file(handle_of(x), path)
  invisible(file)
}

load_with <- function(from, read_bytes, read_file) {
  if (is.raw(from)) read_bytes(from) else read_file(as_path(from, "from", "a path or a raw vector"))
}

orme_load <- function(from, threads = NULL) {
  threads <- as_threads(threads)
  new_estimator(load_with(from, native_load, native_load_file), threads)
}

orme_load_feed <- function(from, threads = NULL) {
  threads <- as_threads(threads)
  new_feed(load_with(from, native_feed_load, native_feed_load_file), threads)
}
