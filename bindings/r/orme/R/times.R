# Times and lengths of time. Within the package they are seconds, which src/tables.c turns into nanoseconds.

lengths_of_time <- c("every", "hold", "late", "silence", "expire")

# What 64 bits of nanoseconds reach, from 1970.
most_seconds <- 9.2e9
time_range <- "the years from 1679 to 2260"

unit_seconds <- c(second = 1, sec = 1, minute = 60, min = 60, hour = 3600, day = 86400, week = 604800)

# From a difftime, a number of seconds, or text such as "10 mins", as seq() and cut() take it.
as_length_of_time <- function(x, what) {
  seconds <- NA
  if (inherits(x, "difftime")) {
    seconds <- as.double(x, units = "secs")
  } else if (is.numeric(x)) {
    seconds <- as.double(x)
  } else if (is.character(x) && length(x) == 1) {
    parts <- regmatches(x, regexec("^([0-9]*[.]?[0-9]+)? *([a-z]+?)s?$", x, perl = TRUE))[[1]]
    seconds <- unname(unit_seconds[parts[3]]) * (if (identical(parts[2], "")) 1 else as.double(parts[2]))
  }
  if (length(seconds) != 1 || !isTRUE(seconds >= 0 && seconds <= most_seconds)) {
    fail(
      "argument", what, " is ", describe(x), ", but must be a length of time, at least 0: a difftime, a number of ",
      "seconds, or text such as \"10 mins\", in secs, mins, hours, days or weeks"
    )
  }
  seconds
}

as_difftime <- function(seconds) .POSIXct(seconds, "UTC") - .POSIXct(0, "UTC")

# A date stands for its midnight in UTC.
as_seconds <- function(x, what) {
  if (inherits(x, "Date")) return(as.double(x) * unit_seconds[["day"]])
  if (inherits(x, "POSIXt")) return(as.double(as.POSIXct(x)))
  fail("argument", what, " is ", describe(x), ", but must be of class POSIXct or Date; see as.POSIXct()")
}

as_instant <- function(x, what) {
  seconds <- as_seconds(x, what)
  if (length(seconds) != 1 || !isTRUE(abs(seconds) <= most_seconds)) {
    fail("argument", what, " must be one time, in ", time_range)
  }
  seconds
}

# To the nearest microsecond, as the times of readings are.
nanoseconds_text <- function(seconds) paste0(whole_text(round(seconds * 1e6)), "000")

# The seconds that text stands for, if it is all in ISO 8601 or all times of day; otherwise NULL. Text without a zone
# is taken as UTC, which keeps its order.
parse_times <- function(text) {
  clock <- "([0-9]{1,2}):([0-9]{2})(?::([0-9]{2}(?:[.][0-9]+)?))?"
  if (all(grepl(paste0("^", clock, "$"), text, perl = TRUE, useBytes = TRUE))) text <- paste("1970-01-01", text)
  form <- paste0("^([0-9]{4}-[0-9]{2}-[0-9]{2})(?:[T ]", clock, "(?:Z|([-+])([0-9]{2}):?([0-9]{2})?)?)?$")
  if (!all(grepl(form, text, perl = TRUE, useBytes = TRUE))) return(NULL)
  part <- function(number) sub(form, paste0("\\", number), text, perl = TRUE)
  count <- function(number) as.double(paste0("0", part(number)))
  offset <- ifelse(part(5) == "-", -1, 1) * (3600 * count(6) + 60 * count(7))
  seconds <- as_seconds(as.Date(part(1), "%Y-%m-%d")) + 3600 * count(2) + 60 * count(3) + count(4) - offset
  if (!anyNA(seconds)) seconds
}

# In the times' own zone. It is the date alone if all are at midnight, and has a fraction only where there is one.
times_text <- function(times) {
  micros <- round(as.double(times) * 1e6)
  text <- format(.POSIXct(micros %/% 1e6, attr(times, "tzone")), "%Y-%m-%d %H:%M:%S")
  text <- paste0(text, sub("[.]?0*$", "", sprintf(".%06.0f", micros %% 1e6)))
  if (all(endsWith(text, " 00:00:00"))) sub(" .*", "", text) else text
}
