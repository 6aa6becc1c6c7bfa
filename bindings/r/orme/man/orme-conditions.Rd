\name{orme-conditions}
\alias{orme-conditions}
\alias{orme_error}
\alias{orme_warning}
\title{Errors and Warnings}
\description{
Every error has the class \code{orme_error} and one for its kind, such as \code{orme_error_shape}. It leaves the
estimator or the feed as it was. Every warning has the class \code{orme_warning} and one for its kind, such as
\code{orme_warning_few_reports}. It qualifies a result, and is no failure.

An error that one report caused has that report's row, counted from 1, as its component \code{row}.
}
\section{Errors}{
\tabular{ll}{
  \code{orme_error_argument} \tab a bad option, name, weight or type \cr
  \code{orme_error_shape} \tab sizes that do not match \cr
  \code{orme_error_no_data} \tab no usable value, or a result before the first round \cr
  \code{orme_error_limit} \tab past one of the library's limits \cr
  \code{orme_error_memory} \tab the library ran out of memory \cr
  \code{orme_error_format} \tab saved state that is damaged or from a newer release \cr
  \code{orme_error_unsupported} \tab the method does not offer this \cr
  \code{orme_error_file} \tab a file could not be read or written \cr
  \code{orme_error_time} \tab a time that a feed cannot take \cr
  \code{orme_error_closed} \tab the estimator or the feed has been closed \cr
  \code{orme_error_internal} \tab a fault in orme
}
}
\section{Warnings}{
\code{\link{round_warnings}} gives these names. The class is \code{orme_warning_} and the name in lower case.
\tabular{ll}{
  \code{EPSILON_EXCEEDED} \tab more sources look suspicious than \code{epsilon} allows for \cr
  \code{FEW_REPORTS} \tab a coordinate had under three reports \cr
  \code{EMPTY_COORDINATE} \tab a coordinate had none, and is \code{NaN} \cr
  \code{INVALID_VALUE} \tab a value was infinite, out of range, or not 0 or 1 under \code{"binary"} \cr
  \code{GROUPS_EXHAUSTED} \tab the groups of sources are too small to split further \cr
  \code{VALUES_CUT} \tab trusted sources' values were cut as wild; if real, set \code{scale} \cr
  \code{TWO_CAMPS} \tab the sources form two equal groups far apart; see \code{\link{camps}} \cr
  \code{UNLIKE_SOURCES} \tab much of many sources' long reports was cut; \code{"diverse"} may suit them \cr
  \code{NO_DATA} \tab a round of a fit, or a group of a review, had no usable value \cr
  \code{REFUSED} \tab \code{\link{add_readings}} refused some readings; its component \code{refusals} lists them
}
}
\examples{
panel <- orme_estimator(sources = 3)
tryCatch(push(panel, c(1, 2)), orme_error_shape = conditionMessage)

suppressWarnings(push(panel, c(3, 5, NA)), classes = "orme_warning_few_reports")
round_warnings(panel)
}
\keyword{error}
