\name{plot.orme_review}
\alias{plot.orme_review}
\alias{plot.orme_reviews}
\title{Plot a Review}
\description{
Draws the highest scores, the episodes against time, and each of the worst suspects against the estimate, with its faulty
values in red. If there is no suspect, it draws the estimate.
}
\usage{
\method{plot}{orme_review}(x, which = c("scores", "episodes", "suspects", "estimate"),
     sources = NULL, coordinates = NULL, heading = NULL, \dots)
\method{plot}{orme_reviews}(x, group = NULL, \dots)
}
\arguments{
  \item{x}{the result of \code{\link{review}}.}
  \item{which}{the panels to draw. A single panel keeps to the current layout.}
  \item{sources}{the names of the sources to draw against the estimate. The default is the four worst suspects.}
  \item{coordinates}{the names or positions of the values to draw. By default a source is drawn where it scores highest.}
  \item{heading}{a title above all the panels.}
  \item{group}{the name or position of a group. The default is the one with the highest score.}
  \item{\dots}{graphical parameters for a panel that stands alone, such as \code{main}. For groups, the arguments above.}
}
\value{\code{x}, invisibly.}
\examples{
set.seed(1)
readings <- 20 + 3 * sin(1:120 / 9) + matrix(rnorm(120 * 8, sd = 0.2), 120, 8)
colnames(readings) <- letters[1:8]
readings[40:70, "c"] <- readings[40:70, "c"] + 2
found <- review(readings)
plot(found)
plot(found, sources = "a")
}
\keyword{hplot}
