\name{source_offsets}
\alias{source_offsets}
\alias{source_noise}
\title{Each Source's Offset and Noise}
\description{
A source's \emph{offset} is how far it reads above the estimate, round after round. Its \emph{noise} is how much it
scatters around that, compared with the typical trusted source.
}
\usage{
source_offsets(x, \dots)
source_noise(x, \dots)
}
\arguments{
  \item{x}{a fit from \code{\link{orme}}, an \code{\link{orme_estimator}} or a \code{\link{review}}.}
  \item{\dots}{ignored.}
}
\details{
With the option \code{\link[=orme_options]{calibrate}}, the library learns one or both as the rounds come, and corrects
the estimates for them. These functions then give what it has learnt by the last round. The trusted sources' offsets sum
to 0, and one that is not known yet is 0. An estimator has no other way to tell, so without the option it gives an error
of class \code{orme_error_unsupported}.

What has not been calibrated, a fit measures from its
\code{\link[=residuals.orme]{residuals}}, over all rounds: the offset is their mean, and the
noise their standard deviation over the median of the trusted sources'. This describes the sources, and changes no
estimate. A passing fault swells both. \code{\link{review}} tells such a fault from a source's lasting traits, and on its result
these functions give its \link[=source_figure]{figures}.
}
\value{
\code{source_offsets} gives a sources x dim matrix in the data's units, or a vector if dim is 1. \code{source_noise}
gives a vector, in which 1 is typical and 3 is three times as noisy. \code{NaN} means too few reports to tell.
}
\seealso{\code{\link{summary.orme}} and \code{\link{plot.orme}}, which show both.}
\examples{
set.seed(1)
readings <- matrix(rnorm(200 * 8, mean = 20), 200, 8, dimnames = list(NULL, letters[1:8]))
readings[, "a"] <- readings[, "a"] + 2
readings[, "b"] <- readings[, "b"] + rnorm(200, sd = 3)
fit <- orme(readings, epsilon = 0.25)
round(cbind(offset = source_offsets(fit), noise = source_noise(fit)), 1)
}
\keyword{robust}
