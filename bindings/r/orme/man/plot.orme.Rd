\name{plot.orme}
\alias{plot.orme}
\title{Plot a Fit}
\description{
Draws the estimates by round, with a band of two standard errors; the trust of the 30 least trusted sources; and each
source's \link[=source_offsets]{offset against its noise}, with the distrusted filled in. The band shows sampling noise
only, and not what liars may have done.
}
\usage{
\method{plot}{orme}(x, which = c("estimate", "trust", "offsets"), coordinates = NULL, \dots)
}
\arguments{
  \item{x}{a fit from \code{\link{orme}}.}
  \item{which}{the panels to draw. The default leaves out any that the fit has no numbers for. A single panel
    keeps to the current layout, and can be added to.}
  \item{coordinates}{the names or positions of the values to draw. The default is the first six, and each source's
    largest offset.}
  \item{\dots}{graphical parameters, such as \code{main}, \code{ylim} or \code{col}, for the panel of estimates, or for
    another if it stands alone.}
}
\value{\code{x}, invisibly.}
\examples{
set.seed(1)
truth <- sin(1:50 / 5)
readings <- truth + matrix(rnorm(50 * 15, sd = 0.3), 50, 15)
readings[, 1:2] <- readings[, 1:2] + 1
fit <- orme(readings, epsilon = 0.2)

plot(fit)
plot(fit, "estimate", main = "Against the truth")
lines(truth, lty = 2)
}
\keyword{hplot}
