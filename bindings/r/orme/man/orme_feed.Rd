\name{orme_feed}
\alias{orme_feed}
\alias{add_readings}
\alias{advance_feed}
\alias{flush.orme_feed}
\alias{take_rounds}
\alias{take_alerts}
\alias{feed_sources}
\alias{forget_key}
\alias{close.orme_feed}
\alias{print.orme_feed}
\title{Watch a Feed of Timed Readings}
\description{
A \emph{reading} is a key (a room, a site), a source, a time and some values. A feed gathers each key's readings into
rounds of one length, and queues each closed round's estimate, and alerts about sources that go wrong. Sources are compared
only within a key.
}
\usage{
orme_feed(every = NULL, dim = 1, epsilon = 0.1, \dots, threads = NULL)

add_readings(feed, readings, time = "time", source = "source", key = NULL,
             values = NULL, weights = NULL)
advance_feed(feed, time)
\method{flush}{orme_feed}(con)

take_rounds(feed)
take_alerts(feed)
feed_sources(feed, key = NULL)

forget_key(feed, key, source = NULL)
\method{close}{orme_feed}(con, \dots)
\method{print}{orme_feed}(x, \dots)
}
\arguments{
  \item{every}{the length of a round, which is required: a \code{\link{difftime}}, a number of seconds, or text such as
    \code{"10 mins"}, in secs, mins, hours, days or weeks.}
  \item{dim}{the number of values in a reading.}
  \item{epsilon}{the largest share of bad sources.}
  \item{\dots}{for \code{orme_feed}, the options below and those in \code{\link{orme_options}}. Otherwise ignored.}
  \item{threads}{see \code{\link{set_threads}}.}
  \item{feed, con, x}{a feed.}
  \item{readings}{a data frame with a row for each reading, roughly in order of time.}
  \item{time}{for \code{add_readings}, the name of a column of class \code{POSIXct} or \code{Date}. For
    \code{advance_feed}, the time now. Times are rounded to microseconds, and a date is its midnight in UTC.}
  \item{source, key}{for \code{add_readings}, the names of their columns. The key's is \code{"key"} if there is one, and
    without one every key is \code{""}. Otherwise, one source and one key; \code{NULL} stands for all.}
  \item{values}{the names of the columns of values. The default is all the others.}
  \item{weights}{the name of a column of weights; see \code{\link{push}}.}
}
\section{Options}{
Lengths of time are given as \code{every} is.
\tabular{ll}{
  \code{late} \tab how long past its end a round waits for readings; one round by default \cr
  \code{hold} \tab how long a source's last value is carried into rounds in which it is silent \cr
  \code{origin} \tab a time at which a round starts; by default the start of 1970 in UTC \cr
  \code{silence} \tab a source that sends nothing for this long raises an alert; 0 is never \cr
  \code{expire} \tab a source or a key that sends nothing for this long is forgotten \cr
  \code{duplicates} \tab for two readings in a round: \code{"mean"} (the default), \code{"first"}, \code{"last"} or
    \code{"error"} \cr
  \code{max_keys}, \code{max_sources} \tab a reading for one more key, or one more source of a key, is refused
}
}
\details{
A feed reads no clock. A round closes when later readings of its key show that its time has passed, when
\code{advance_feed} says so, or at \code{flush}, which closes all. Call \code{advance_feed} now and then, so that rounds
close and silence is noticed when no reading comes.

A feed changes in place, as an environment does. It survives \code{\link{saveRDS}} with its open rounds and its queues;
see also \code{\link{orme_save}}. \code{forget_key} drops a key or one of its sources. \code{close} frees the feed at once.
}
\value{
Times come in the zone of the last readings.
  \item{add_readings}{Invisibly, a data frame of the readings that were refused: \code{row}, \code{cause} (\code{"late"},
    \code{"ahead"}, \code{"invalid"} or \code{"limit"}) and \code{sentence}. If there are any, it also warns. The other
    readings are taken.}
  \item{take_rounds}{Empties the queue of rounds into a data frame: \code{key}, \code{time} (the round's start),
    \code{estimate}, \code{standard_error}, \code{reports} and \code{warnings}. Several values each have their own
    \code{estimate_NAME} and \code{standard_error_NAME}.}
  \item{take_alerts}{Empties the queue of alerts into a data frame: \code{key}, \code{time} and the columns of
    \code{\link{alerts}}. Two more kinds are \code{"silent"}, and \code{"clock"} for a source whose clock is far ahead.}
  \item{feed_sources}{A data frame of how each source stands now: \code{key}, \code{source}, \code{faulty},
    \code{silent}, \code{trust}, \code{reports} and \code{last_time}.}
}
\examples{
set.seed(1)
start <- as.POSIXct("2025-03-01", tz = "UTC")
readings <- expand.grid(source = letters[1:8], time = start + 60 * 0:89)
readings$celsius <- rnorm(nrow(readings), mean = 20, sd = 0.2)
readings$celsius[readings$source == "c" & readings$time >= start + 3600] <- 85

feed <- orme_feed(every = "1 min", epsilon = 0.2)
add_readings(feed, readings)
advance_feed(feed, start + 60 * 91)
tail(take_rounds(feed), 3)
take_alerts(feed)
feed_sources(feed)
}
\keyword{robust}
