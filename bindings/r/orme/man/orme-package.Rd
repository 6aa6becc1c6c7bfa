\name{orme-package}
\alias{orme-package}
\docType{package}
\title{Online Robust Mean Estimation}
\description{
Many sources (raters, sensors, clients) each report a value or a vector every round, and up to a share \code{epsilon} of
them may be faulty or hostile. orme estimates the mean of the sound ones in each round. It never smooths over time, so
the true mean may jump freely. It does three jobs:

\itemize{
  \item \code{\link{review}} takes a whole table, and says with hindsight which sources are bad, how and since when.
  \item \code{\link{orme_feed}} takes timed readings as they come, and gives back estimates and alerts.
  \item \code{\link{orme_estimator}} and \code{\link{push}} take one round at a time, such as the updates of federated
    clients. \code{\link{orme}} does that for each round of a table.
}
}
\section{Limits}{
The default method, \code{"adaptive"}, has measurements and no proof. It pulls skewed sound data toward its median,
reads a rare event as zero until enough sources have seen one, and overrules a sound minority that lies far from the rest
(see \code{safeguard} in \code{\link{orme_options}}). The review and the method \code{"diverse"} have no proof either.
The other methods are the paper's; their guarantees need the sound scale, and hold only under the paper's assumptions.
}
\references{
Kane, Diakonikolas, Xiao and Liu. \emph{Online Robust Mean Estimation}.
}
\seealso{\link{orme_options}, \link{orme-results}, \link{orme-model}, \link{orme-conditions}, \link{orme_save}}
\keyword{package}
