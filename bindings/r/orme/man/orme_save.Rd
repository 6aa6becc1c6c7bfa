\name{orme_save}
\alias{orme_save}
\alias{orme_load}
\alias{orme_load_feed}
\alias{orme_copy}
\alias{set_note}
\alias{orme_note}
\title{Save, Load or Copy an Estimator or a Feed}
\description{
Going on from a saved or copied estimator or feed gives the same bits as never stopping. The saved format is the library's own,
and is shared with its C, Java, C# and Python interfaces and its command-line tool.
}
\usage{
orme_save(x, file = NULL)

orme_load(from, threads = NULL)

orme_load_feed(from, threads = NULL)

orme_copy(x)

set_note(estimator, note)

orme_note(x)
}
\arguments{
  \item{x}{an \code{\link{orme_estimator}}, an \code{\link{orme_feed}}, or a fit from \code{\link{orme}}, which stands for the estimator that has
    seen all of its rounds.}
  \item{file}{a path, or \code{NULL} for a raw vector. A file is replaced atomically: after a failure the old one is
    whole.}
  \item{from}{a path or a raw vector.}
  \item{estimator}{an estimator or a feed.}
  \item{note}{a string of your own, such as the last date that was pushed. It is saved and copied with the state, so the
    two cannot fall out of step. orme does not read it.}
  \item{threads}{see \code{\link{set_threads}}. The thread count, the names of coordinates and a feed's time zone
    are not saved.}
}
\details{
Damaged state, or state from a newer release, is an error of class \code{orme_error_format}.

A feed's state holds every key, the open rounds, and the rounds and alerts that have not been taken.

Estimators, feeds and fits also pass whole through R's own serialisation: \code{\link{saveRDS}}, \code{\link{save}}, and the way
to and from worker processes. What comes back is an independent copy. The old format \code{version = 2} cannot hold an
estimator or a feed, and using one that has been through it is an error of class \code{orme_error_closed}.
}
\value{
\code{orme_save} returns the raw vector, or the path invisibly. \code{orme_load} returns a new estimator,
\code{orme_load_feed} a new feed, and \code{orme_copy} either. \code{set_note} returns its first argument invisibly, and \code{orme_note} the note, which is \code{""} at first.
}
\examples{
panel <- orme_estimator(sources = 5, epsilon = 0.2)
push(panel, c(1, 1.2, 0.8, 1.1, 50))

file <- tempfile(fileext = ".orme")
set_note(panel, "through 2024-03-01")
orme_save(panel, file)
restarted <- orme_load(file)
orme_note(restarted)
trial <- orme_copy(panel)

reports <- c(2, 2.2, 1.8, 2.1, 51)
identical(push(restarted, reports), push(trial, reports))
round_count(panel)
unlink(file)
}
\keyword{file}
