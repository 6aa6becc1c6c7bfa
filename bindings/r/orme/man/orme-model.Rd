\name{orme-model}
\alias{orme-model}
\alias{coef.orme}
\alias{confint.orme}
\alias{nobs.orme}
\alias{residuals.orme}
\alias{weights.orme}
\title{Residuals, Weights and Intervals}
\description{
The usual methods for a fitted model. All but \code{residuals} also take an \code{\link{orme_estimator}}, and then
describe its last round (\code{nobs}: all its rounds). A fit has no likelihood, so \code{deviance}, \code{df.residual} and
\code{sigma} are errors.
}
\usage{
\method{coef}{orme}(object, \dots)
\method{confint}{orme}(object, parm, level = 0.95, \dots)
\method{nobs}{orme}(object, \dots)
\method{residuals}{orme}(object, \dots)
\method{weights}{orme}(object, type = c("robustness", "prior"), \dots)
}
\arguments{
  \item{object}{a fit from \code{\link{orme}}.}
  \item{parm}{names or positions among \code{coef(object)}. The default is all.}
  \item{level}{the confidence level.}
  \item{type}{\code{"robustness"} for the weights that orme gave, or \code{"prior"} for those that you gave.}
  \item{\dots}{ignored.}
}
\value{
  \item{coef}{The estimates as one named vector, round after round.}
  \item{confint}{A row for each estimate. The interval covers sampling noise, and not what liars do. It is the standard
    error times a normal quantile, as the default method's standard errors already allow for few sources. Those at
    \code{epsilon = 0}, of \code{"filter"}, and of a round with two reports do not, and get Student's t.}
  \item{nobs}{The number of reports with a usable value.}
  \item{residuals}{Each value less its round's estimate, or \code{NA} if it counted as missing. Long data gives an entry
    for each row, in the data's order. Other data gives rounds x sources, or rounds x sources x dim.}
  \item{weights}{Each report's share of its round's mean: an entry for each row of long data, and otherwise rounds x
    sources. See \code{\link{round_weights}}.}
}
\seealso{\code{\link{update.orme}}, \code{\link{tidy.orme}}, \link{orme-results}}
\examples{
fit <- orme(weight ~ Time | Chick, ChickWeight)
confint(fit, c("0", "21"))
nobs(fit)
head(cbind(ChickWeight, residual = residuals(fit), share = weights(fit)))
}
\keyword{robust}
