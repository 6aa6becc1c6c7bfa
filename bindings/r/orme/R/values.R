# R's values, checked and put in the form that the library takes.

whole_text <- function(x) sprintf("%.0f", as.double(x))

# sprintf ignores the option OutDec, but follows LC_NUMERIC.
number_text <- function(x, digits) {
  sub(Sys.localeconv()[["decimal_point"]], ".", sprintf("%.*g", digits, as.double(x)), fixed = TRUE)
}

# enc2utf8 would rewrite bytes that the locale cannot read as "<c3>". They are left for the library to judge.
as_utf8 <- function(text) {
  encoding <- Encoding(text)
  latin1 <- encoding == "latin1"
  if (any(latin1)) text[latin1] <- enc2utf8(text[latin1])
  if (length(text) > 0 && !l10n_info()[["UTF-8"]]) {
    converted <- iconv(text, "", "UTF-8")
    readable <- encoding == "unknown" & !is.na(converted)
    text[readable] <- converted[readable]
    Encoding(text) <- "UTF-8"
  }
  text
}

# Identifiers as text, whatever the locale: 100000 is "100000", whether integer or double, and -0 is "0".
as_labels <- function(x) {
  if (!is.double(x) || is.object(x)) return(as.character(x))
  ifelse(x == 0, "0", ifelse(x == round(x), whole_text(x), number_text(x, 15)))
}

as_source_names <- function(x, what) {
  if (!is.atomic(x) || is.null(x)) fail("argument", what, " is ", describe(x), ", but must be a vector of names")
  if (anyNA(x)) fail("argument", what, " is NA at position ", which(is.na(x))[1], ", but every source needs a name")
  as_utf8(as_labels(x))
}

is_numbers <- function(x) is.numeric(x) || is.logical(x)

# Plain doubles pass without a copy. A class may store its numbers in its own way, so it is asked for them.
as_doubles <- function(x, what) {
  if (!is_numbers(x)) fail("argument", what, " is ", describe(x), ", but must be numeric")
  if (is.double(x) && !is.object(x)) return(x)
  structure(as.double(x), dim = dim(x), dimnames = dimnames(x), names = if (is.null(dim(x))) names(x))
}

as_count <- function(x, what, least) {
  if (!is.numeric(x) || length(x) != 1 || !isTRUE(is.finite(x) && x >= least && x == round(x))) {
    fail("argument", what, " is ", describe(x), ", but must be a whole number, at least ", least)
  }
  if (x > .Machine$integer.max) fail("limit", what, " is ", describe(x), ", which is past the limit")
  as.double(x)
}

as_string <- function(x, what, wanted) {
  if (!is.character(x) || length(x) != 1 || is.na(x)) {
    fail("argument", what, " is ", describe(x), ", but must be ", wanted)
  }
  x
}

# The bytes by which the library opens the file: UTF-8 on Windows, and else the locale's. R's own translation would
# spell a letter that the locale lacks as "<U+00E9>", and so name another file.
as_path <- function(x, what, wanted) {
  path <- as_string(x, what, wanted)
  if (.Platform$OS.type == "windows") return(enc2utf8(path.expand(path)))
  if (Encoding(path) %in% c("latin1", "UTF-8")) {
    path <- enc2utf8(path)
    # The C locale says nothing of letters beyond ASCII, and today's systems name files in UTF-8.
    native <- if (Sys.getlocale("LC_CTYPE") %in% c("C", "POSIX")) path else iconv(path, "UTF-8", "")
    if (is.na(native)) fail("file", what, " is ", quoted(path), ", which this locale's encoding cannot spell")
    path <- native
  }
  path.expand(rawToChar(charToRaw(path)))
}

column_of <- function(frame, name, what) {
  name <- as_string(name, what, "the name of a column")
  if (!name %in% names(frame)) {
    fail(
      "argument", "there is no column ", quoted(name), " for ", what, "; the columns are ",
      quoted(utils::head(names(frame), 12)), if (length(frame) > 12) ", ..."
    )
  }
  frame[[name]]
}

# The columns at these positions as a double matrix. A column that is itself a matrix gives several.
value_matrix <- function(frame, columns) {
  if (length(columns) == 0) fail("shape", "the data frame has no column of values")
  values <- lapply(columns, function(at) as_doubles(frame[[at]], paste("the column", quoted(names(frame)[at]))))
  labels <- Map(function(name, column) {
    if (!is.matrix(column)) return(name)
    paste(name, if (is.null(colnames(column))) seq_len(ncol(column)) else colnames(column), sep = ".")
  }, names(frame)[columns], values)
  structure(do.call(cbind, values), dimnames = list(NULL, unlist(labels, use.names = FALSE)))
}
