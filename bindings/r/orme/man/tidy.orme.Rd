\name{tidy.orme}
\alias{tidy.orme}
\alias{glance.orme}
\alias{augment.orme}
\title{A Fit as Tidy Tables}
\description{
Methods for the verbs of \pkg{broom}. They are there once \pkg{broom} or \pkg{generics} is loaded.
}
\usage{
\method{tidy}{orme}(x, component = c("estimates", "sources"), conf.int = FALSE,
     conf.level = 0.95, \dots)
\method{glance}{orme}(x, \dots)
\method{augment}{orme}(x, data = NULL, se_fit = FALSE, \dots)
}
\arguments{
  \item{x}{a fit from \code{\link{orme}}.}
  \item{component}{what the rows are.}
  \item{conf.int, conf.level}{whether to add the intervals of \code{\link{confint.orme}}, and their level.}
  \item{data}{a data frame with a row for each report. The default is the fit's own data, made long if it was not.}
  \item{se_fit}{whether to add the column \code{.se.fit}.}
  \item{\dots}{ignored.}
}
\value{
Each gives a tibble.
  \item{tidy}{For each round and coordinate: \code{term}, \code{round}, \code{coordinate}, \code{estimate} and
    \code{std.error}. For \code{"sources"}, the table of \code{\link{summary.orme}}.}
  \item{glance}{One row: \code{method}, \code{epsilon}, \code{rounds}, \code{sources}, \code{dim}, \code{distrusted}
    (the sources with trust under 0.5), \code{warned} (the rounds with a warning) and \code{nobs}.}
  \item{augment}{The data, with \code{.fitted}, \code{.resid}, \code{.weight} and \code{.trust}. With several
    coordinates, each has its own \code{.fitted_NAME} and \code{.resid_NAME}.}
}
\examples{
if (requireNamespace("generics", quietly = TRUE)) {
  fit <- orme(weight ~ Time | Chick, ChickWeight)
  print(generics::tidy(fit, conf.int = TRUE))
  print(generics::glance(fit))
  print(head(generics::augment(fit)))
}
}
\keyword{robust}
