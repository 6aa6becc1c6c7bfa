\name{orme-package}
\alias{orme-package}
\docType{package}
\title{Online Robust Mean Estimation}
\description{
Many sources (raters, sensors, clients) each report a value or a vector every round, and up to a share \code{epsilon} of
them may be faulty or hostile. orme estimates each round's honest mean from that round and those before it. It remembers
which sources leant together, and never smooths over time, so the true mean may jump freely.

\code{\link{orme}} fits a whole panel. \code{\link{orme_estimator}} and \code{\link{push}} take one round at a time.
}
\section{Limits}{
The default method, \code{"adaptive"}, has measurements and no proof. It pulls skewed honest data toward its median,
reads a rare event as zero until enough sources have seen one, and overrules an honest minority that lies far from the rest
(see \code{safeguard} in \code{\link{orme_options}}). The other methods are the paper's; their guarantees need the honest scale, and hold only under the paper's assumptions.
}
\references{
Kane, Diakonikolas, Xiao and Liu. \emph{Online Robust Mean Estimation}.
}
\seealso{\link{orme_options}, \link{orme-results}, \link{orme-model}, \link{orme-conditions}, \link{orme_save}}
\keyword{package}
