\name{push}
\alias{push}
\title{Give an Estimator One Round}
\description{
Adds a round to the estimator, in place, and returns the estimate of its sound mean.
}
\usage{
push(estimator, reports, sources = NULL, weights = NULL)
}
\arguments{
  \item{estimator}{from \code{\link{orme_estimator}}.}
  \item{reports}{one of: a vector with a value for each source; a sources x dim matrix; a list with a vector for each
    source; or a data frame with a row for each source, whose columns are all values but for any named \code{source} or
    \code{round}. \code{NA}, \code{NaN} and infinities count as not reported, value by value.}
  \item{sources}{the sources' names, one for each report. The default is the column \code{source}, or else the names or
    row names of \code{reports}.}
  \item{weights}{a finite number, at least 0, for each report, or the name of a data frame's column of them. Weights
    that have names are matched to the sources' names.}
}
\details{
Doubles in a vector, a matrix or a list are read where they are, without a copy. Integers and logicals are converted to
doubles first.

A coordinate is known by its position, and their number may change between rounds. An estimator that knows its sources
by position does not use their names, but refuses a round in which the names have changed places.

A weight scales a source's share of this round's average, and 0 means absent. A liar would claim a huge weight, so the
heaviest are capped. At \code{epsilon = 0} the result is the exact weighted mean.

After an error the estimator is as it was. A warning comes after the round has been taken, so do not push it again; see
\link{orme-conditions}.
}
\value{
A double vector with an entry for each coordinate, named as the columns of \code{reports} are. A coordinate that nobody
reported is \code{NaN}.
}
\seealso{\link{orme-results}}
\examples{
panel <- orme_estimator(sources = 5, epsilon = 0.2)
push(panel, c(1, 1.2, 0.8, 1.1, 50))
push(panel, cbind(x = c(2, 2.2, 1.8, NA, 51), y = c(7, 7.1, 6.9, 7.2, -3)))
trust(panel)

clients <- orme_estimator(epsilon = 0)
push(clients, list(a = c(10, 0), b = c(11, 0), c = c(12, 4)), weights = c(1, 1, 2))
}
\keyword{robust}
