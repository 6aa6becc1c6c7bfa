\name{update.orme}
\alias{update.orme}
\title{Add Rounds to a Fit}
\description{
Gives the fit of the earlier rounds and some new ones. The result is that of fitting them all at once, but only the new
ones are computed. The earlier fit is unchanged.
}
\usage{
\method{update}{orme}(object, newdata = NULL, \dots, weights = NULL, threads = NULL)
}
\arguments{
  \item{object}{a fit from \code{\link{orme}}.}
  \item{newdata}{the new rounds, in the form that the fit's data had. Named sources may come and go.}
  \item{\dots}{options to change, such as \code{epsilon}. With any of these, all rounds are computed again.}
  \item{weights}{weights for the new rounds. A column of weights, or a weight for each source, carries over unasked.}
  \item{threads}{see \code{\link{set_threads}}. The default is the fit's.}
}
\details{
A round that came twice would count twice against its sources. So numbers, dates and times must come after the fit's
last round, a time series must go on where it ended, and rounds with names must have new ones. Rounds that are known only
by their row are taken as new.
}
\value{A fit.}
\examples{
early <- orme(weight ~ Time | Chick, subset(ChickWeight, Time <= 10))
all <- update(early, subset(ChickWeight, Time > 10))
fitted(all)
fitted(update(all, epsilon = 0))
}
\keyword{robust}
