\name{cut_values}
\alias{cut_values}
\alias{safeguard_shift}
\alias{camps}
\title{Why an Estimate Is What It Is}
\description{
Tells what the default method did in an estimator's last round, or in each round of a fit. \code{cut_values} and
\code{safeguard_shift} need the option \code{explain = TRUE}.
}
\usage{
cut_values(x, \dots)
safeguard_shift(x, \dots)
camps(x, \dots)
}
\arguments{
  \item{x}{an \code{\link{orme_estimator}}, or a fit from \code{\link{orme}}.}
  \item{\dots}{ignored.}
}
\value{
For a fit, each data frame starts with the column \code{round}.
  \item{cut_values}{A data frame of the values that counted for less, or not at all, as too far from the rest:
    \code{source}, \code{coordinate}, \code{value}, and the \code{share} of its source's weight that it kept.}
  \item{safeguard_shift}{How far the \link[=orme_options]{safeguard} moved each estimate, in the shape of \code{fitted}.}
  \item{camps}{After the warning \code{TWO_CAMPS}, a data frame of who is in which of two equal groups that are far apart:
    \code{source}, \code{coordinate}, \code{camp} (\code{"lower"} or \code{"higher"}) and \code{level} (the camp's
    median). Otherwise it has no rows.}
}
\examples{
sensors <- orme_estimator(epsilon = 0.2, explain = TRUE)
push(sensors, c(roof = 21.4, yard = 21.1, gate = 21.6, shed = 21.3, pond = 85))
cut_values(sensors)
safeguard_shift(sensors)

split <- orme_estimator()
suppressWarnings(push(split, c(a = 10, b = 10.1, c = 9.9, d = 50, e = 50.1, f = 49.9)))
camps(split)
}
\keyword{robust}
