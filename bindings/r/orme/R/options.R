# Options. The library knows their names, defaults and rules; R only spells the values.

option_text <- function(value, name) {
  if (name == "tail" && length(dim(value)) == 2 && ncol(value) == 2) {
    points <- as_doubles(as.matrix(value), "tail")
    return(paste0(number_text(points[, 1], 17), ":", number_text(points[, 2], 17), collapse = ","))
  }
  if (!is.atomic(value) || length(value) != 1 || is.na(value)) {
    fail("argument", name, " is ", describe(value), ", but must be one number, string, TRUE or FALSE")
  }
  if (is.numeric(value)) number_text(value, 17) else as_utf8(as.character(value))
}

create_handle <- function(sources, values) {
  if (sum(nzchar(names(values))) < length(values)) {
    fail("argument", "every option needs its name, as in window = 64")
  }
  twice <- anyDuplicated(names(values))
  if (twice > 0) fail("argument", "the option ", names(values)[twice], " is given twice")
  options <- native_options_create()
  on.exit(native_options_destroy(options))
  for (name in names(values)) {
    if (!is.null(values[[name]])) native_options_set(options, as_utf8(name), option_text(values[[name]], name))
  }
  native_create(sources, options)
}

option_column <- function(read) vapply(seq_len(native_option_count()) - 1, read, "")

# Text that R cannot hold exactly as a number, such as a 64-bit seed, stays text.
option_value <- function(text) {
  if (text %in% c("true", "false")) return(text == "true")
  number <- suppressWarnings(as.double(text))
  if (is.na(number) || (grepl("^[0-9]+$", text) && whole_text(number) != text)) text else number
}

orme_options <- function(x = NULL) {
  if (inherits(x, "orme")) return(x$options)
  option_names <- option_column(native_option_name)
  if (is.null(x)) {
    defaults <- option_column(native_option_default)
    return(data.frame(
      name = option_names, default = replace(defaults, defaults == "", NA),
      methods = option_column(native_option_methods), help = option_column(native_option_help)
    ))
  }
  values <- sapply(option_names, native_get_option, estimator = handle_of(x), simplify = FALSE)
  lapply(values[lengths(values) > 0], option_value)
}

# The spaces around "=" come last, so that no line breaks there.
options_lines <- function(options) {
  settings <- paste0(names(options), "_=_", vapply(options, format, "", digits = 15), collapse = ", ")
  gsub("_=_", " = ", strwrap(paste("Options:", settings), exdent = 2), fixed = TRUE)
}

orme_library <- function() list(version = package_version(native_version()), instruction_set = native_instruction_set())
