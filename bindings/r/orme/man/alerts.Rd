\name{alerts}
\alias{alerts}
\alias{faulty}
\title{Faulty Sources and Alerts}
\description{
With \code{health = TRUE}, an estimator or a fit also judges its sources as the rounds come. It raises an alert when one
goes wrong, and clears it when that source is sound again. This changes no estimate and no trust.
}
\usage{
alerts(x, \dots)
faulty(x, \dots)
}
\arguments{
  \item{x}{an \code{\link{orme_estimator}} or a fit from \code{\link{orme}}, with \code{health = TRUE}. \code{faulty} also
    takes a \code{\link{review}}.}
  \item{\dots}{ignored.}
}
\value{
  \item{alerts}{A data frame of the alerts of an estimator's last round, or of all the rounds of a fit, with the column
    \code{round}. It has the \code{event} (\code{"raised"} or \code{"cleared"}), \code{source}, \code{coordinate},
    \code{since} (the first round at fault), \code{\link[=review-results]{kind}}, \code{size} (how far the source reads
    above the others) and a \code{sentence}.}
  \item{faulty}{For each source, whether it is now held to be faulty. For a review, whether each value is faulty: an entry
    for each row of long data, and otherwise rounds x sources, or rounds x sources x dim.}
}
\examples{
set.seed(1)
readings <- matrix(rnorm(120 * 8, mean = 20, sd = 0.2), 120, 8, dimnames = list(NULL, letters[1:8]))
readings[60:80, "c"] <- 85
fit <- orme(readings, epsilon = 0.2, health = TRUE)
alerts(fit)
faulty(fit)
}
\keyword{robust}
