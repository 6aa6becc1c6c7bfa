# Options. The library knows their names, defaults and rules; R only spells the values.

option_text <- function(value, name, coordinates) {
  if (name %in% lengths_of_time) return(nanoseconds_text(as_length_of_time(value, name)))
  if (name == "origin") return(nanoseconds_text(as_instant(value, name)))
  if (name == "angles") return(paste(whole_text(angle_columns(value, coordinates) - 1), collapse = ","))
  if (name == "tail" && length(dim(value)) == 2 && ncol(value) == 2) {
    points <- as_doubles(as.matrix(value), "tail")
    return(paste0(number_text(points[, 1], 17), ":", number_text(points[, 2], 17), collapse = ","))
  }
  single_value_text(value, name)
}

single_value_text <- function(value, name) {
  if (!is.atomic(value) || length(value) != 1 || is.na(value)) {
    fail("argument", name, " is ", describe(value), ", but must be one number, string, TRUE or FALSE")
  }
  if (is.numeric(value)) number_text(value, 17) else as_utf8(as.character(value))
}

# R counts coordinates from 1, and may name them.
angle_columns <- function(angles, coordinates) {
  if (is.character(angles) && all(angles %in% coordinates)) return(match(angles, coordinates))
  if (is.numeric(angles) && isTRUE(all(angles >= 1 & angles == round(angles)))) return(angles)
  named <- if (!is.null(coordinates)) paste0(", or their names: ", quoted(utils::head(coordinates, 12)))
  fail("argument", "angles is ", describe(angles), ", but must be positions of values, counted from 1", named)
}

# Calls `create` with the library's handle of these options. `coordinates` names a report's values, if it can.
with_options <- function(values, create, coordinates = NULL) {
  if (sum(nzchar(names(values))) < length(values)) {
    fail("argument", "every option needs its name, as in window = 64")
  }
  twice <- anyDuplicated(names(values))
  if (twice > 0) fail("argument", "the option ", names(values)[twice], " is given twice")
  options <- native_options_create()
  on.exit(native_options_destroy(options))
  for (name in names(values)) {
    if (is.null(values[[name]])) next
    native_options_set(options, as_utf8(name), option_text(values[[name]], name, coordinates))
  }
  create(options)
}

create_handle <- function(sources, values, coordinates = NULL) {
  with_options(values, function(options) native_create(sources, options), coordinates)
}

option_column <- function(read) vapply(seq_len(native_option_count()) - 1, read, "")

# Text that R cannot hold exactly as a number, such as a 64-bit seed, stays text.
option_value <- function(text, name) {
  if (name == "angles") return(as.double(strsplit(text, ",", fixed = TRUE)[[1]]) + 1)
  if (name %in% lengths_of_time) return(as_difftime(as.double(text) / 1e9))
  if (name == "origin") return(.POSIXct(as.double(text) / 1e9, "UTC"))
  if (text %in% c("true", "false")) return(text == "true")
  number <- suppressWarnings(as.double(text))
  if (is.na(number) || (grepl("^[0-9]+$", text) && whole_text(number) != text)) text else number
}

options_in_force <- function(handle, get) {
  texts <- sapply(option_column(native_option_name), function(name) get(handle, name), simplify = FALSE)
  texts <- texts[lengths(texts) > 0]
  Map(option_value, texts, names(texts))
}

orme_options <- function(x = NULL) {
  if (inherits(x, c("orme", "orme_review"))) return(x$options)
  if (inherits(x, "orme_reviews")) return(lapply(x, orme_options))
  if (is_feed(x)) return(options_in_force(x$handle, native_feed_get_option))
  if (!is.null(x)) return(options_in_force(handle_of(x), native_get_option))
  defaults <- option_column(native_option_default)
  data.frame(
    name = option_column(native_option_name), default = replace(defaults, defaults == "", NA),
    methods = option_column(native_option_methods), help = option_column(native_option_help)
  )
}

# The spaces around "=" come last, so that no line breaks there.
options_lines <- function(options) {
  texts <- vapply(options, function(value) paste(format(value, digits = 15), collapse = " "), "")
  settings <- paste0(names(options), "_=_", texts, collapse = ", ")
  gsub("_=_", " = ", strwrap(paste("Options:", settings), exdent = 2), fixed = TRUE)
}

orme_library <- function() list(version = package_version(native_version()), instruction_set = native_instruction_set())
