\name{orme_options}
\alias{orme_options}
\alias{orme_library}
\title{Methods and Options}
\description{
\code{orme_options()} lists the options that the package's functions take, with their defaults and meanings, as the
library states them. Given a fit, an estimator, a review or a feed, it tells the options in force.
\code{orme_library()} describes the library in use.
}
\usage{
orme_options(x = NULL)

orme_library()
}
\arguments{
  \item{x}{a fit, an estimator, a review, a feed or \code{NULL}.}
}
\details{
Every method takes \code{epsilon}, and \code{minimum} and \code{maximum}, outside which a value counts as missing. An
unknown option is an error, and so is one that the method does not use. \code{NULL} leaves an option at its default.

\describe{
  \item{\code{method = "adaptive"}}{The default. It learns the scale, and remembers the last \code{window} rounds.
    \code{scale} is an optional floor under what it learns. With \code{safeguard = TRUE}, the default, the estimate
    stays near the median whatever a minority does. Set it to \code{FALSE} if sound sources form clusters, and you are
    sure that at most \code{epsilon} of all are bad.

    \code{calibrate} corrects for how sound sources differ. \code{"offset"} takes away how far each reads high or low,
    so that the estimate does not jump when one is absent. \code{"noise"} gives a quiet source more weight, up to a cap.
    \code{"both"} does both, and the default is \code{"none"}. See \code{\link{source_offsets}}.

    \code{combine = "reports"} gives each source one weight for its whole report, so that quantiles stay in order and
    probabilities still sum to 1. A report with an \code{NA} then counts as absent, and offsets cannot be calibrated.
    The default, \code{"values"}, cuts wild values one by one.

    \code{explain = TRUE} records why each estimate is what it is; see \code{\link{cut_values}}.}
  \item{\code{"diverse"}}{For long reports from sound sources that differ a lot, such as federated clients that hold
    unlike data. It clips a far report and does not drop it, and weighs down sources that point the same way as unusually
    many others. Its trust is no accusation.}
  \item{\code{"filter"}}{The paper's filter, which never forgives. It needs \code{scale}, the sound standard deviation,
    and takes \code{tail} and \code{moments}.}
  \item{\code{"binary"}}{For values that are 0 or 1. \code{gamma} bounds every sound mean.}
  \item{\code{"gaussian"}}{For normal values with a known \code{scale}.}
  \item{\code{"nonparametric"}}{For values with a known \code{tail} bound, in units of \code{scale}. \code{horizon} is
    the number of rounds expected.}
  \item{\code{"block"}}{The same for a few correlated coordinates, measured along \code{directions} unit directions.}
}
The last four are for very many sources and independent rounds. They also take \code{min_group}, \code{label_noise} and
\code{seed}, and give no trust.

\code{tail} is \code{"subgaussian"}, \code{"moments"}, or, for the last two methods, a matrix or data frame whose two
columns are distances and the chance of passing each. Give a \code{seed} above \eqn{2^{53}}{2^53} as a string.

With any method, \code{health = TRUE} also judges the sources as the rounds come; see \code{\link{alerts}}. Then, and in a
review, \code{tolerance} is a gap, in the data's unit, that is never a fault.

\code{angles} gives the values that are directions, such as compass headings: by position from 1, or by name where the
data is at hand. \code{turn} is a full turn, 360 by default. Estimates run from 0 up, or lie within half a turn of 0 if
\code{signed_angles = TRUE}.

\code{\link{review}} describes \code{ordered} and \code{duplicates}. \code{\link{orme_feed}} describes \code{every},
\code{hold}, \code{late}, \code{origin}, \code{silence}, \code{expire}, \code{max_keys} and \code{max_sources}.
}
\value{
\code{orme_options()} returns a data frame with the columns \code{name}, \code{default}, \code{methods} and \code{help}.
\code{orme_options(x)} returns a named list, which \code{do.call(orme_estimator, ...)} accepts.

\code{orme_library()} returns a list of the library's \code{version} and the \code{instruction_set} that it uses.
}
\examples{
table <- orme_options()
writeLines(formatDL(table$name, table$help))

str(orme_options(orme_estimator(method = "filter", scale = 0.5)))
orme_library()
}
\keyword{robust}
