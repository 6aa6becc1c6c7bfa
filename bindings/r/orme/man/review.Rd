\name{review}
\alias{review}
\alias{review.default}
\alias{review.data.frame}
\alias{review.formula}
\title{Review a Table: Which Sources Are Bad, How, and Since When}
\description{
Judges every source of a table against the others, and gives the best estimate of each round with hindsight. Printing the
result gives the verdict in plain words.
}
\usage{
review(x, \dots)

\method{review}{default}(x, \dots, weights = NULL, threads = NULL)

\method{review}{formula}(formula, data = NULL, \dots, by = NULL, weights = NULL,
       threads = NULL)

\method{review}{data.frame}(x, \dots, round = "round", source = "source", values = NULL,
       by = NULL, weights = NULL, threads = NULL)
}
\arguments{
  \item{x}{a rounds x sources matrix or time series, a rounds x sources x dim array, or a long or wide data frame, as for
    \code{\link{orme}}. \code{NA} means not reported.}
  \item{formula}{\code{value ~ round | source}, for data with a row for each report. Write \code{cbind(a, b)} for several
    values.}
  \item{data}{a data frame with the formula's variables.}
  \item{\dots}{options by name; see below.}
  \item{round, source, values, weights}{as for \code{\link{orme}}.}
  \item{by}{the columns that part the table into groups, such as sites, each of which is reviewed by itself: their names,
    or a formula such as \code{~ site + room}. With \code{formula}, one name may go unquoted.}
  \item{threads}{see \code{\link{set_threads}}.}
}
\section{Options}{
\describe{
  \item{\code{tolerance}}{A gap, in the data's unit, that is never a fault. The default is 0.}
  \item{\code{ordered}}{Whether the order of the rounds means something, as it does for times and does not for rated
    items. Without an order there are no episodes. The default follows the rounds' labels.}
  \item{\code{duplicates}}{What to do when a source reports twice in a round: \code{"error"} (the default),
    \code{"mean"}, \code{"first"} or \code{"last"}.}
}
\code{epsilon}, \code{minimum}, \code{maximum}, \code{angles}, \code{turn} and \code{signed_angles} are as in
\code{\link{orme_options}}.
}
\section{The order of the rounds}{
Labels that are numbers, dates or times, also as text (ISO 8601), are sorted, and an ordered factor follows its levels.
Their order counts unless most sources report in under a tenth of the rounds, as raters of numbered items do. Any other
labels stay in order of first appearance, and that order means nothing. The verdict says which was chosen. A row with no
round or no source is an error.
}
\value{
An object of class \code{"orme_review"}; read it with the functions in \link{review-results} and
\code{\link{plot.orme_review}}. Its components may change.

With \code{by}, a named list of those, of class \code{"orme_reviews"}. The same functions read it. Those that give a data
frame stack the groups' rows behind the columns of \code{by}; \code{faulty}, \code{residuals} and \code{augment} follow
the rows of the data; \code{summary} has a row for each group; and the others give a list. A group with no usable value is
left out, with a warning.
}
\examples{
set.seed(1)
log <- expand.grid(sensor = letters[1:8], day = as.Date("2025-03-01") + 0:119)
log$celsius <- 20 + 3 * sin(as.numeric(log$day) / 9) + rnorm(nrow(log), sd = 0.2)
broken <- log$sensor == "c" & log$day >= "2025-05-01"
log$celsius[broken] <- log$celsius[broken] + 4

found <- review(celsius ~ day | sensor, log)
found
clean <- log[!faulty(found), ]

log$site <- ifelse(log$sensor \%in\% letters[1:4], "hall", "yard")
suspects(review(celsius ~ day | sensor, log, by = "site"))
}
\keyword{robust}
