\name{summary.orme}
\alias{summary.orme}
\alias{print.summary.orme}
\alias{print.orme}
\title{Summarise a Fit}
\description{
Describes a fit: its shape and options, the range of its estimates, its least trusted sources and its warnings.
}
\usage{
\method{summary}{orme}(object, \dots)

\method{print}{summary.orme}(x, digits = max(3, getOption("digits") - 3), rows = 10, \dots)

\method{print}{orme}(x, digits = max(3, getOption("digits") - 3), rows = 6, \dots)
}
\arguments{
  \item{object, x}{a fit from \code{\link{orme}}, or its summary.}
  \item{digits}{the significant digits to print.}
  \item{rows}{the most entries of each table to print.}
  \item{\dots}{ignored.}
}
\value{
\code{print} returns its argument, invisibly. \code{summary} returns a list of class \code{"summary.orme"}:
  \item{rounds}{the number of rounds.}
  \item{options}{the options in force.}
  \item{coordinates}{a data frame: each \code{coordinate}, the \code{minimum}, \code{median} and \code{maximum} of its
    estimates, and their median \code{standard_error}.}
  \item{sources}{a data frame, least trusted first: each \code{source}, its \code{trust} if the method gives one,
    its number of \code{reports}, and its \code{\link[=source_offsets]{offset}} and \code{noise}. Of several coordinates,
    \code{offset_in} is the one with the largest offset.}
  \item{warnings}{a data frame: each \code{warning} that was raised, and in how many \code{rounds}.}
}
\examples{
set.seed(1)
readings <- matrix(rnorm(40 * 10, mean = 20), 40, 10)
readings[, 3] <- readings[, 3] + 6
overview <- summary(orme(readings, epsilon = 0.2))
overview
subset(overview$sources, trust < 0.5)
}
\keyword{print}
