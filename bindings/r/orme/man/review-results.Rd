\name{review-results}
\alias{review-results}
\alias{suspects}
\alias{ranked_sources}
\alias{episodes}
\alias{source_figure}
\alias{print.orme_review}
\alias{print.orme_reviews}
\alias{summary.orme_review}
\alias{print.summary.orme_review}
\alias{tidy.orme_review}
\alias{glance.orme_review}
\alias{augment.orme_review}
\title{What a Review Found}
\description{
A source's \emph{score} is its worst trait over that trait's bound. Above 1, it is a \emph{suspect}. An \emph{episode} is
a stretch of rounds in which a source was faulty.
}
\usage{
suspects(x, \dots)
ranked_sources(x, \dots)
episodes(x, \dots)
source_figure(x, name, \dots)

\method{print}{orme_review}(x, \dots)
\method{print}{orme_reviews}(x, groups = 10, \dots)
\method{summary}{orme_review}(object, \dots)
\method{print}{summary.orme_review}(x, digits = max(3, getOption("digits") - 4), rows = 10, \dots)

\method{tidy}{orme_review}(x, component = c("estimates", "sources", "episodes"),
     conf.int = FALSE, conf.level = 0.95, \dots)
\method{glance}{orme_review}(x, \dots)
\method{augment}{orme_review}(x, data = NULL, se_fit = FALSE, \dots)
}
\arguments{
  \item{x, object}{the result of \code{\link{review}}.}
  \item{name}{one of the figures below.}
  \item{groups, rows}{the most groups, and the most rows of each table, to print.}
  \item{digits}{the significant digits to print.}
  \item{component, conf.int, conf.level, data, se_fit}{as for \code{\link{tidy.orme}}.}
  \item{\dots}{ignored.}
}
\details{
\code{fitted}, \code{\link{standard_error}}, \code{coef}, \code{confint}, \code{residuals}, \code{nobs} and
\code{as.data.frame} read a review as they read a fit, and \code{\link{faulty}} marks each faulty value.

Each source has these figures on each coordinate:
\tabular{ll}{
  \code{score} \tab above 1, it is a suspect \cr
  \code{offset} \tab how far it reads above the others, in the data's unit \cr
  \code{gain} \tab how much more than the others it moves with the level: -0.2 is a fifth less \cr
  \code{noise} \tab its standard deviation over the typical source's \cr
  \code{lag} \tab how many rounds late it reads; \code{NaN} if the rounds have no order \cr
  \code{faulty_share} \tab the share of its values that are faulty \cr
  \code{weight} \tab how much its sound values count in the estimates, where a typical source has 1
}
A fault's \code{kind} is \code{"offset"}, \code{"drift"}, \code{"gain"}, \code{"noisy"}, \code{"spikes"}, \code{"stuck"},
\code{"lag"}, \code{"together"} (it leans the same way as a group of others) or \code{"unclear"}.
}
\value{
  \item{suspects}{A data frame, from the highest score down: the \code{source}, its \code{score}, the \code{coordinate}
    where it scores highest, the fault's \code{kind}, its \code{first} and \code{last} round, its \code{size} in the data's
    unit, its \code{effect} (the most that it would have moved a round's plain mean), and a \code{sentence}.}
  \item{ranked_sources}{The same for every source, with \code{suspect}, the number of its \code{reports}, and its figures
    on that coordinate. The fault's columns are \code{NA} for a source that is no suspect.}
  \item{episodes}{A data frame: \code{source}, \code{coordinate}, \code{kind}, \code{first}, \code{last}, \code{size},
    \code{reports} and \code{sentence}. It has no rows if the rounds have no order.}
  \item{source_figure}{A sources x dim matrix, or a vector if dim is 1.}
  \item{summary}{A list of the \code{verdict} (lines of text), the \code{options}, the \code{sources} and the
    \code{episodes}.}
  \item{tidy, glance, augment}{Tibbles: one of the tables; one row of counts; and the data with \code{.fitted},
    \code{.resid} and \code{.faulty}.}
}
\examples{
set.seed(1)
readings <- 20 + 3 * sin(1:120 / 9) + matrix(rnorm(120 * 8, sd = 0.2), 120, 8)
colnames(readings) <- letters[1:8]
readings[40:70, "c"] <- 85
found <- review(readings)
summary(found)
episodes(found)
round(source_figure(found, "noise"), 2)
readings[faulty(found)] <- NA
}
\keyword{robust}
