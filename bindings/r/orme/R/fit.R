# orme(): a whole panel, pushed round by round. panel.R says how a panel is held.

orme <- function(x, ...) {
  # As in orme(data = d, formula = f), where R would choose the method by the data.
  if (missing(x) && "formula" %in% ...names()) UseMethod("orme", ...elt(match("formula", ...names())))
  UseMethod("orme")
}

orme.default <- function(x, epsilon = 0.1, ..., weights = NULL, threads = NULL) {
  fit_panel(array_panel(x, weights), list(epsilon = epsilon, ...), threads)
}

orme.data.frame <- function(x, epsilon = 0.1, ..., round = "round", source = "source", values = NULL, weights = NULL,
                            threads = NULL) {
  if (inherits(epsilon, "formula")) fail("argument", "the formula comes first: orme(value ~ round | source, data)")
  wide <- is.null(source) || (missing(source) && !source %in% names(x))
  if (wide && missing(round)) round <- guess_round_column(x, values)
  panel <- if (wide) wide_panel(x, weights, round, values) else long_panel(x, weights, round, source, values)
  fit_panel(panel, list(epsilon = epsilon, ...), threads)
}

orme.formula <- function(formula, data = NULL, epsilon = 0.1, ..., weights = NULL, threads = NULL) {
  if (any(c("subset", "na.action") %in% ...names())) {
    fail("argument", "orme() has no subset or na.action; give it subset(data, ...), and leave NA in, as not reported")
  }
  if (is.null(substitute(weights))) {
    panel <- formula_panel(data, NULL, formula)
  } else {
    given <- substitute(weights)
    # Weights that are made of the data's columns can be made again from new data.
    from_columns <- is.language(given) && length(all.vars(given)) > 0 && all(all.vars(given) %in% names(data))
    if (!from_columns) given <- evaluate_in(given, as_variables(data), parent.frame())
    panel <- formula_panel(data, given, formula)
  }
  fit_panel(panel, list(epsilon = epsilon, ...), threads)
}

update.orme <- function(object, newdata = NULL, ..., weights = NULL, threads = NULL) {
  if ("data" %in% ...names()) fail("argument", "give new rounds as newdata; to fit other data, call orme() again")
  panel <- panel_of(object)
  if (!is.null(newdata)) {
    panel <- join_panels(panel, read_like(panel, newdata, weights))
  } else if (!is.null(weights)) {
    fail("argument", "weights are for the rounds of newdata; to weight the earlier rounds anew, call orme() again")
  }
  if (is.null(threads)) threads <- object$estimator$threads
  if (...length() > 0) {
    changed <- list(...)
    return(fit_panel(panel, c(object$given[!names(object$given) %in% names(changed)], changed), threads))
  }
  object$estimator <- set_threads(orme_copy(object), threads)
  fit_remaining_rounds(object, panel)
}

# A fit that an earlier release made may come back from a file.
panel_of <- function(fit) {
  if (is.null(fit$panel)) fail("no_data", "this fit is from an earlier release, which kept no reports; fit it again")
  fit$panel
}

fit_panel <- function(panel, options, threads) {
  positions <- if (is.null(panel$sources)) ncol(panel$values) else 0
  threads <- as_threads(threads)
  estimator <- new_estimator(create_handle(positions, options, panel$coordinates), threads, panel$coordinates)
  fit_remaining_rounds(list(estimator = estimator, given = options), panel)
}

# Pushes the rounds of the panel that the fit has not seen into its estimator, and gives the fit of them all.
fit_remaining_rounds <- function(fit, panel) {
  estimator <- fit$estimator
  handle <- estimator$handle
  native_set_threads(handle, estimator$threads)
  count <- length(panel$rounds)
  seen <- seq_along(fit$rounds)
  remaining <- setdiff(seq_len(count), seen)

  estimate <- errors <- matrix(NaN, count, panel$dim, dimnames = list(panel$labels, panel$coordinates))
  estimate[seen, ] <- fit$estimate
  errors[seen, ] <- fit$standard_error
  warnings <- stats::setNames(c(fit$warnings, rep(list("NO_DATA"), length(remaining))), panel$labels)
  shares <- if (rates_sources(handle)) c(fit$shares, vector("list", length(remaining)))
  options <- orme_options(estimator)
  findings <- c(fit$findings, vector("list", count - length(fit$findings)))

  for (t in remaining) {
    if (!push_from_panel(handle, panel, t)) next
    estimate[t, ] <- native_estimate(handle, panel$dim)
    errors[t, ] <- native_standard_error(handle, panel$dim)
    warnings[[t]] <- warning_names(native_warnings(handle))
    if (!is.null(shares)) shares[[t]] <- sparse_round_weights(handle)
    findings[t] <- list(round_findings(handle, options, warnings[[t]]))
  }
  if (native_round_count(handle) == 0) fail("no_data", "no round of x has a usable value")
  warn_once_of_each(warnings[remaining], round_place(panel, remaining))

  structure(
    list(
      estimate = estimate, standard_error = errors, rounds = panel$rounds, warnings = warnings, shares = shares,
      trust = if (!is.null(shares)) trust(estimator), report_counts = report_counts(estimator),
      offsets = if (calibrates(estimator, "offset")) source_offsets(estimator),
      noise = if (calibrates(estimator, "noise")) source_noise(estimator),
      findings = findings, options = options, given = fit$given, panel = panel, estimator = estimator
    ),
    class = "orme"
  )
}

round_place <- function(panel, t) paste("round", if (is.null(panel$labels)) t else panel$labels[t])

# FALSE if the round has no usable value. Any other failure says which round it was.
push_from_panel <- function(handle, panel, t) {
  tryCatch(
    {
      push_checked(handle, panel_round(panel, t))
      TRUE
    },
    orme_error = function(error) {
      if (inherits(error, "orme_error_no_data")) return(FALSE)
      error$message <- paste0("in ", round_place(panel, t), ": ", error$message)
      stop(error)
    }
  )
}

# Only the reporters' weights are kept, so that a fit is never much larger than its data.
sparse_round_weights <- function(handle) {
  weights <- native_round_weights(handle, native_source_count(handle))
  sources <- which(weights != 0)
  list(sources = sources, weights = weights[sources])
}

warn_once_of_each <- function(warnings, places) {
  tally <- warning_tally(warnings)
  for (row in seq_len(nrow(tally))) {
    share <- paste(tally$rounds[row], "of", counted(length(warnings), "round"))
    warn_of(tally$warning[row], sprintf("in %s (first in %s): ", share, places[tally$first[row]]))
  }
}

warning_tally <- function(warnings) {
  raised <- as.character(unlist(warnings, use.names = FALSE))
  kinds <- unique(raised)
  data.frame(
    warning = kinds, rounds = tabulate(match(raised, kinds), length(kinds)),
    first = rep(seq_along(warnings), lengths(warnings))[match(kinds, raised)]
  )
}
