\name{orme_estimator}
\alias{orme_estimator}
\alias{forget_source}
\alias{set_threads}
\alias{close.orme_estimator}
\alias{print.orme_estimator}
\title{An Estimator for a Stream of Rounds}
\description{
Creates and manages an estimator, to which \code{\link{push}} gives one round at a time.
}
\usage{
orme_estimator(sources = NULL, epsilon = 0.1, \dots, threads = NULL)

forget_source(estimator, sources)

set_threads(estimator, threads)

\method{close}{orme_estimator}(con, \dots)

\method{print}{orme_estimator}(x, \dots)
}
\arguments{
  \item{sources}{for \code{orme_estimator}, the number of sources, which are then known by position and all have a row
    in every round; or \code{NULL} (or 0) to know them by name, so that each round brings any of them in any order. For
    \code{forget_source}, the names to forget.}
  \item{epsilon}{the largest share of bad sources, at least 0 and below 0.5.}
  \item{\dots}{for \code{orme_estimator}, further options by name; see \code{\link{orme_options}}. Otherwise ignored.}
  \item{threads}{the most threads to use. \code{NULL} or 0 is OpenMP's default, which \env{OMP_NUM_THREADS} sets.}
  \item{estimator, con, x}{an estimator. \code{set_threads} also takes a feed.}
}
\details{
An estimator changes in place, as an environment does: after \code{b <- a} both names refer to one estimator.
\code{\link{orme_copy}} makes an independent one.

\code{forget_source} drops sources and all their past. A name that returns is a newcomer. If a name is unknown, none is
forgotten.

The garbage collector frees an estimator that is no longer in use; \code{close} frees it at once. Any later use is an
error of class \code{orme_error_closed}, and closing it again does nothing.
}
\section{Threads and forks}{
Results are the same to the bit at any thread count, and small rounds start no thread. A forked child, such as those of
\code{parallel::mclapply}, uses one thread if the package was loaded before the fork.
}
\value{
\code{orme_estimator} returns an object of class \code{"orme_estimator"}. \code{close} returns \code{NULL}, and the
others the estimator, invisibly.
}
\seealso{\link{orme-results}, \code{\link{orme_save}}}
\examples{
sensors <- orme_estimator(epsilon = 0.2, window = 100)
push(sensors, c(roof = 21.4, yard = 21.1, gate = 21.6, shed = 21.3, pond = 85))
forget_source(sensors, "pond")
set_threads(sensors, 1)
sensors
close(sensors)
}
\keyword{robust}
