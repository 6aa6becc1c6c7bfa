# The methods that R's users expect of any fitted model.

# panel_reports(), with each report's place among the fit's sources, and its residuals: NA where it did not count.
fitted_reports <- function(fit) {
  reports <- panel_reports(panel_of(fit))
  known <- source_names(fit)
  reports$place <- if (is.null(known)) reports$source else match(reports$source, known)
  reports$residuals <- residuals_of(reports, fit)
  reports
}

# Of a fit or a review.
residuals_of <- function(reports, fit) {
  usable <- is.finite(reports$values)
  if (!is.null(fit$options$minimum)) usable <- usable & reports$values >= fit$options$minimum
  if (!is.null(fit$options$maximum)) usable <- usable & reports$values <= fit$options$maximum
  if (identical(fit$options$method, "binary")) usable <- usable & reports$values %in% 0:1
  if (!is.null(reports$weight)) usable <- usable & reports$weight > 0
  if (identical(fit$options$combine, "reports")) usable <- usable & rowSums(!usable) == 0
  replace(differences(reports$values, fit, reports$round), !usable, NA)
}

# Each row of values, less the estimate of its round. Angles go the short way round.
differences <- function(values, fit, rounds) {
  gaps <- values - unname(fit$estimate)[rounds, , drop = FALSE]
  angles <- fit$options$angles
  half <- fit$options$turn / 2
  if (!is.null(angles)) gaps[, angles] <- (gaps[, angles] + half) %% (2 * half) - half
  gaps
}

# Each report's share of its round's mean.
report_shares <- function(fit, reports) {
  # As doubles, which hold the product of the counts of rounds and sources.
  key <- function(round, place) round + (place - 1) * round_count(fit)
  places <- lapply(fit$shares, `[[`, "sources")
  at <- match(key(reports$round, reports$place), key(rep(seq_along(places), lengths(places)), unlist(places)))
  replace(unlist(lapply(fit$shares, `[[`, "weights"))[at], is.na(at), 0)
}

residuals.orme <- function(object, ...) in_shape_of(object$panel, fitted_reports(object)$residuals)

residuals.orme_estimator <- function(object, ...) {
  fail("unsupported", "an estimator keeps no reports; subtract fitted() from the round, or fit the panel with orme()")
}

weights.orme <- function(object, type = c("robustness", "prior"), ...) {
  reports <- fitted_reports(object)
  if (match.arg(type) == "prior") {
    return(in_shape_of(object$panel, if (is.null(reports$weight)) rep(1, length(reports$round)) else reports$weight))
  }
  trust(object) # Fails for a method that rates no sources.
  in_shape_of(object$panel, report_shares(object, reports))
}

weights.orme_estimator <- function(object, ...) round_weights(object)

nobs.orme <- function(object, ...) sum(report_counts(object))
nobs.orme_estimator <- nobs.orme

formula.orme <- function(x, ...) {
  if (panel_of(x)$reader != "formula_panel") fail("unsupported", "this fit was not made from a formula")
  x$panel$arguments[[1]]
}

# R's defaults would give NULL, and sigma() an empty vector.
deviance.orme <- function(object, ...) {
  fail("unsupported", "a fit has no likelihood, and so no deviance or residual degrees of freedom; see residuals()")
}
df.residual.orme <- deviance.orme

# Round after round, as in as.data.frame().
coef.orme <- function(object, ...) {
  rounds <- if (is.null(rownames(object$estimate))) as_labels(object$rounds) else rownames(object$estimate)
  dim <- ncol(object$estimate)
  labels <- if (dim == 1) rounds else paste(rep(rounds, each = dim), coordinates_of(object), sep = ":")
  stats::setNames(as.vector(t(object$estimate)), labels)
}

coef.orme_estimator <- function(object, ...) fitted(object)

confint.orme <- function(object, parm, level = 0.95, ...) {
  by_round <- vapply(object$shares, function(one) degrees_of_freedom(one$weights, object$options), 0)
  freedom <- if (is.null(object$shares)) Inf else rep(by_round, each = ncol(object$estimate))
  intervals(stats::coef(object), as.vector(t(object$standard_error)), freedom, if (!missing(parm)) parm, level)
}

confint.orme_estimator <- function(object, parm, level = 0.95, ...) {
  freedom <- if (rates_sources(object$handle)) degrees_of_freedom(round_weights(object), orme_options(object)) else Inf
  intervals(fitted(object), standard_error(object), freedom, if (!missing(parm)) parm, level)
}

# Of a round's standard errors. From three reports on, the default method has already widened them for a small round.
degrees_of_freedom <- function(shares, options) {
  if (options$method == "adaptive" && options$epsilon > 0 && sum(shares > 0) >= 3) return(Inf)
  # As many sources of equal weight would average as well as these shares do.
  max(1 / sum(shares^2) - 1, 1)
}

intervals <- function(estimate, error, freedom, parm, level) {
  if (!is.numeric(level) || length(level) != 1 || !isTRUE(level > 0 && level < 1)) {
    fail("argument", "level is ", describe(level), ", but must be a number above 0 and below 1")
  }
  reach <- error * stats::qt((1 + level) / 2, freedom)
  ends <- cbind(estimate - reach, estimate + reach)
  dimnames(ends) <- list(names(estimate), paste(number_text(50 + c(-50, 50) * level, 6), "%"))
  if (is.null(parm)) return(ends)
  rows <- stats::setNames(seq_along(estimate), names(estimate))[parm]
  if (anyNA(rows)) fail("argument", "parm asks for an estimate that is not there; coef() lists them")
  ends[rows, , drop = FALSE]
}
