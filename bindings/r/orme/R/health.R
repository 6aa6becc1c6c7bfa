# What an estimator finds in a round beside its estimate: alerts, cut values, the safeguard's shift and camps.

faulty <- function(x, ...) UseMethod("faulty")
alerts <- function(x, ...) UseMethod("alerts")
cut_values <- function(x, ...) UseMethod("cut_values")
safeguard_shift <- function(x, ...) UseMethod("safeguard_shift")
camps <- function(x, ...) UseMethod("camps")

finding_columns <- list(
  alerts = c("event", "source", "coordinate", "since", "kind", "size", "sentence"),
  cut_values = c("source", "coordinate", "value", "share"),
  camps = c("source", "coordinate", "camp", "level")
)

read_finding <- function(handle, what) {
  read <- switch(what, alerts = native_events, cut_values = native_cut_values, camps = native_camps)
  columns_of(read(handle))[finding_columns[[what]]]
}

# `rounds` has a label for each round that the estimator has taken.
labelled_finding <- function(columns, estimator, rounds) {
  handle <- estimator$handle
  sources <- names_or_positions(native_source_names(handle), native_source_count(handle))
  columns$source <- labels_at(sources, columns$source)
  columns$coordinate <- labels_at(names_or_positions(estimator$coordinates, native_dim(handle)), columns$coordinate)
  if (!is.null(columns$since)) columns$since <- labels_at(rounds, columns$since)
  if (!is.null(columns$camp)) columns$camp <- labels_at(c("lower", "higher"), columns$camp)
  list2DF(columns)
}

# ---- Of an estimator's last round ----

last_finding <- function(x, what) labelled_finding(read_finding(x$handle, what), x, seq_len(round_count(x)))

faulty.orme_estimator <- function(x, ...) for_each_source(x, function(...) as.logical(native_faulty(...)))
alerts.orme_estimator <- function(x, ...) last_finding(x, "alerts")
cut_values.orme_estimator <- function(x, ...) last_finding(x, "cut_values")
camps.orme_estimator <- function(x, ...) last_finding(x, "camps")
safeguard_shift.orme_estimator <- function(x, ...) for_each_coordinate(x, native_safeguard_shift)

# ---- Of all the rounds of a fit ----

# What a fit keeps of a round that has just been pushed. It is NULL for most.
round_findings <- function(handle, options, warnings) {
  explains <- isTRUE(options$explain)
  wanted <- c("alerts", "cut_values", "camps")[c(
    isTRUE(options$health) && native_event_count(handle) > 0, explains, "TWO_CAMPS" %in% warnings
  )]
  if (length(wanted) == 0) return(NULL)
  found <- sapply(wanted, read_finding, handle = handle, simplify = FALSE)
  if (explains) found$shift <- native_safeguard_shift(handle, native_dim(handle))
  found
}

all_findings <- function(fit, what) {
  # The last round gives the columns' types, or the library's error if an option is lacking.
  none <- lapply(read_finding(handle_of(fit), what), `[`, 0)
  found <- lapply(fit$findings, `[[`, what)
  columns <- Map(function(empty, name) c(empty, unlist(lapply(found, `[[`, name))), none, names(none))
  at <- rep(seq_along(found), vapply(found, function(one) length(one$source), 0))
  taken <- !vapply(fit$warnings, identical, TRUE, "NO_DATA")
  labelled_finding(c(list(round = fit$rounds[at]), columns), fit$estimator, fit$rounds[taken])
}

faulty.orme <- function(x, ...) faulty(x$estimator)
alerts.orme <- function(x, ...) all_findings(x, "alerts")
cut_values.orme <- function(x, ...) all_findings(x, "cut_values")
camps.orme <- function(x, ...) all_findings(x, "camps")

safeguard_shift.orme <- function(x, ...) {
  safeguard_shift(x$estimator) # Fails without explain = TRUE.
  shifts <- replace(x$estimate, TRUE, NaN)
  for (t in which(lengths(x$findings) > 0)) shifts[t, ] <- x$findings[[t]]$shift
  by_round(x, shifts)
}
