\name{orme}
\alias{orme}
\alias{orme.default}
\alias{orme.data.frame}
\alias{orme.formula}
\title{Robust Means of a Panel, Round by Round}
\description{
Estimates the sound mean of every round, and how far each source can be trusted. The result is that of pushing the
rounds in order into an \code{\link{orme_estimator}}, so no estimate depends on a later round. To learn which sources
are bad, or for the best estimates with hindsight, use \code{\link{review}}.
}
\usage{
orme(x, \dots)

\method{orme}{default}(x, epsilon = 0.1, \dots, weights = NULL, threads = NULL)

\method{orme}{formula}(formula, data = NULL, epsilon = 0.1, \dots, weights = NULL,
     threads = NULL)

\method{orme}{data.frame}(x, epsilon = 0.1, \dots, round = "round", source = "source",
     values = NULL, weights = NULL, threads = NULL)
}
\arguments{
  \item{x}{a rounds x sources matrix or time series, a rounds x sources x dim array, or a data frame (see below).
    Values are double, integer or logical. \code{NA}, \code{NaN} and infinities count as not reported, value by value.}
  \item{formula}{\code{value ~ round | source}, for data with a row for each report. Write \code{cbind(a, b)} for
    several values, and \code{1} for the round if there is only one.}
  \item{data}{a data frame with the formula's variables.}
  \item{epsilon}{the largest share of bad sources, at least 0 and below 0.5.}
  \item{\dots}{further options by name, such as \code{method} or \code{window}; see \code{\link{orme_options}}.}
  \item{round, source}{the names of the columns that say when a report was made, and by whom, or \code{NULL}
    if there is none.}
  \item{values}{the names of the columns of values. The default is all the other columns.}
  \item{weights}{each source's weight in a round's average, such as its sample count; see \code{\link{push}}. For a matrix
    or an array, a vector with an entry for each source or a rounds x sources matrix. For long data, the name of a
    column (with a formula, also unquoted) or a vector with an entry for each row. Weights that have names are matched to the sources' names.}
  \item{threads}{see \code{\link{set_threads}}.}
}
\details{
A data frame with a \code{source} column is \emph{long}: it has a row for each report. Any other is \emph{wide}: it has
a row for each round and a column for each source. Wide data's rounds are named by the one column that is not numeric, or
that has a name such as \code{time}, \code{day} or \code{item}. If that is in doubt, an error asks for \code{round}.

The rows of a data frame may come in any order. Rounds that are numbers, dates or times are sorted, a factor follows its
levels, and text keeps the order of first appearance. Sources are listed in the order in which they first report.

A round with no usable value is estimated as \code{NaN}, with the warning \code{NO_DATA}. Each kind of warning is
signalled once for the whole fit, and \code{\link{round_warnings}} tells which rounds raised it.
}
\value{
An object of class \code{"orme"}. Read it with the functions in \link{orme-results}, \code{\link{summary.orme}} and
\code{\link{plot.orme}}; its components may change. It keeps the data, for \link{orme-model} and
\code{\link{update.orme}}. Results by round keep a time series' index. \code{\link{orme_copy}} gives an estimator that goes on from it.
}
\examples{
set.seed(1)
quality <- runif(60, 2, 4)
ratings <- quality + matrix(rnorm(60 * 20, sd = 0.5), 60, 20)
colnames(ratings) <- paste0("rater", 1:20)
ratings[, 1:3] <- ratings[, 1:3] + 1 # three raters inflate every score

fit <- orme(ratings, epsilon = 0.2)
head(sort(trust(fit)))
c(orme = mean(fitted(fit) - quality), mean = mean(rowMeans(ratings) - quality))

# Long data: the weights of chicks, by day.
orme(weight ~ Time | Chick, ChickWeight)
}
\keyword{robust}
