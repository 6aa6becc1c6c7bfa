\name{orme-results}
\alias{orme-results}
\alias{fitted.orme}
\alias{fitted.orme_estimator}
\alias{as.data.frame.orme}
\alias{trust}
\alias{standard_error}
\alias{round_weights}
\alias{round_warnings}
\alias{round_count}
\alias{report_counts}
\alias{source_names}
\title{Estimates, Trust and Other Results}
\description{
Read the results of all the rounds of a fit, or of an estimator's last round.
}
\usage{
\method{fitted}{orme}(object, \dots)
\method{fitted}{orme_estimator}(object, \dots)
trust(x, \dots)
standard_error(x, \dots)
round_weights(x, \dots)
round_warnings(x, \dots)
round_count(x, \dots)
report_counts(x, \dots)
source_names(x, \dots)

\method{as.data.frame}{orme}(x, row.names = NULL, optional = FALSE, \dots)
}
\arguments{
  \item{x, object}{a fit from \code{\link{orme}}, or an \code{\link{orme_estimator}}.}
  \item{row.names}{\code{NULL}, or names for the data frame's rows.}
  \item{optional, \dots}{ignored.}
}
\details{
Results for sources are in order of first arrival, and have names if the sources do. Only the methods \code{"adaptive"},
\code{"diverse"} and \code{"filter"} give trust and round weights; with the others, asking is an error of class
\code{orme_error_unsupported}.
}
\value{
  \item{fitted}{The estimate. For a fit, a rounds x dim matrix, or a vector if dim is 1.}
  \item{standard_error}{The estimate's sampling noise, in the same shape. It does not cover what liars do, and is
    \code{NaN} where under two values count.}
  \item{trust}{For each source, from 0 to 1, over the window that ends with the last round. A source with no report in
    that window has 1.}
  \item{round_weights}{Each source's share of the mean, averaged over coordinates. For a fit, a rounds x sources matrix.
    A round's weights sum to 1 if it has an estimate, and an absent source has 0. Values are also clipped one by one, so
    these weights reproduce the estimate only with \code{combine = "reports"}.}
  \item{round_warnings}{The names of the round's warnings; see \link{orme-conditions}. For a fit, a list with an entry
    for each round.}
  \item{round_count}{The number of rounds. A fit also counts those with no usable value.}
  \item{report_counts}{For each source, the number of rounds in which it sent a usable value.}
  \item{source_names}{The names, or \code{NULL} if sources are known by position.}
  \item{as.data.frame}{A row for each round and coordinate, with the columns \code{round}, \code{coordinate},
    \code{estimate}, \code{standard_error} and \code{warnings} (the round's, parted by spaces).}
}
\examples{
set.seed(1)
readings <- matrix(rnorm(40 * 10, mean = 20), 40, 10, dimnames = list(NULL, letters[1:10]))
readings[, "c"] <- readings[, "c"] + 6
fit <- orme(readings, epsilon = 0.2)

head(cbind(fitted(fit), standard_error(fit)))
round(trust(fit), 2)
round(round_weights(fit)[round_count(fit), ], 2)
report_counts(fit)[source_names(fit) != "c"]
table(lengths(round_warnings(fit)))
head(as.data.frame(fit))
}
\keyword{robust}
