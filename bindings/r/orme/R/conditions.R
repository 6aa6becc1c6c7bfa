# Errors and warnings, as conditions with a class for each kind.

classed <- function(type, kind, message) {
  family <- paste0("orme_", type)
  structure(
    list(message = message, call = NULL),
    class = c(paste0(family, "_", tolower(kind)), family, type, "condition")
  )
}

fail <- function(kind, ...) stop(classed("error", kind, paste0(...)))

# The compiled code calls this, once the library has returned. `row` is the one that it blames, from 0, or -1.
fail_from_library <- function(status, message, row) {
  error <- classed("error", sub("^ORME_ERROR_", "", status), message)
  if (row >= 0) error$row <- row + 1
  stop(error)
}

# Runs a call of the library on a round, and has a failure count the rows as the user does: from 1, or by the round's
# `numbers` and `noun` if it was cut from larger data.
with_user_rows <- function(round, call) {
  withCallingHandlers(call, orme_error = function(error) {
    row <- error$row
    if (is.null(row)) return(NULL)
    number <- function(rows) if (is.null(round$numbers)) rows else round$numbers[rows]
    noun <- if (is.null(round$noun)) "row" else round$noun
    same <- utils::head(which(round$sources == round$sources[row] & nzchar(round$sources[row])), 2)
    error$message <- if (length(same) == 2 && inherits(error, "orme_error_argument")) {
      places <- paste(whole_text(number(same)), collapse = " and ")
      paste0("source ", quoted(round$sources[row]), " reports twice in this round, in ", noun, "s ", places)
    } else {
      sub(paste("row", whole_text(row - 1)), paste(noun, whole_text(number(row))), error$message, fixed = TRUE)
    }
    error$row <- number(row)
    stop(error)
  })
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
