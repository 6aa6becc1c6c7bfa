# Errors and warnings, as conditions with a class for each kind.

classed <- function(type, kind, message) {
  family <- paste0("orme_", type)
  structure(
    list(message = message, call = NULL),
    class = c(paste0(family, "_", tolower(kind)), family, type, "condition")
  )
}

fail <- function(kind, ...) stop(classed("error", kind, paste0(...)))

# The compiled code calls this, once the library has returned. The library counts rows from 0.
fail_from_library <- function(status, message) {
  fail(sub("^ORME_ERROR_", "", status), renumber_rows(message, function(rows) rows + 1))
}

# The patterns are anchored, so that they never reach into a source's name.
renumber_rows <- function(message, renumber) {
  places <- gregexpr(
    "(^(the name of )?row \\K[0-9]+)|(, in rows \\K[0-9]+(?= and [0-9]+$))|(\\G and \\K[0-9]+$)", message,
    perl = TRUE
  )
  regmatches(message, places) <- list(whole_text(renumber(as.double(regmatches(message, places)[[1]]))))
  message
}

# The library's warnings, as bits with their names.
warning_bits <- local({
  bits <- NULL
  function() {
    if (is.null(bits)) {
      candidates <- as.integer(2^(0:30))
      labels <- lapply(candidates, native_warning_name)
      bits <<- stats::setNames(candidates[lengths(labels) > 0], unlist(labels))
    }
    bits
  }
})

warning_names <- function(bits) {
  if (bits == 0) character() else names(warning_bits())[bitwAnd(bits, warning_bits()) != 0]
}

# NO_DATA is an error in the library, which orme() turns into a warning so as to go on with the other rounds.
warning_text <- function(name) {
  if (name == "NO_DATA") return("a round had no usable value, so it has no estimate")
  native_warning_text(warning_bits()[[name]])
}

warn_of <- function(name, place = "") warning(classed("warning", name, paste0(place, warning_text(name))))

# For messages: what was given in place of what was wanted.
describe <- function(x) {
  if (is.null(x)) return("NULL")
  if (is.atomic(x) && length(x) == 1 && !is.object(x)) return(if (is.character(x)) quoted(x) else as.character(x))
  if (is.array(x)) return(paste("a", paste(dim(x), collapse = " x "), mode(x), "array"))
  sprintf("of class %s and length %s", class(x)[1], whole_text(length(x)))
}

quoted <- function(text) paste(encodeString(text, quote = "\""), collapse = ", ")

counted <- function(count, noun) paste(whole_text(count), if (count == 1) noun else paste0(noun, "s"))
