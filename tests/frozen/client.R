# A user's program, written against release 1.0.0 of the R package. It uses every public name, and must run unchanged
# against every later release. NEVER EDIT IT: if it fails, the package has broken a promise.
# It holds results to what a user could rely on, not to the bit, so that the methods may still improve.
library(orme)

near <- function(actual, expected, within) all(abs(actual - expected) <= within)
quietly <- function(code) suppressWarnings(code, classes = "orme_warning")
fails_with <- function(kind, code) {
  error <- tryCatch(code, orme_error = identity)
  inherits(error, paste0("orme_error_", kind)) && nzchar(conditionMessage(error))
}
warns_of <- function(name, code) {
  classes <- NULL
  quietly(withCallingHandlers(code, orme_warning = function(w) classes <<- c(classes, class(w))))
  paste0("orme_warning_", tolower(name)) %in% classes
}
has <- function(x, parts) all(parts %in% names(x))

set.seed(1)
truth <- 10 * (1:40)
sensors <- c("M\u00fcller", paste0("s", 2:12))
cube <- array(truth + rnorm(40 * 12 * 2), c(40, 12, 2), list(NULL, sensors, c("x", "y")))
cube[, 1, ] <- cube[, 1, ] + 8

# ---- Whole panels ----

fit <- quietly(orme(x = cube, epsilon = 0.2, window = 32, minimum = -1e3, maximum = 1e3, weights = NULL, threads = 1))
stopifnot(
  inherits(fit, "orme"), identical(dim(fitted(object = fit)), c(40L, 2L)), near(fitted(fit), truth, 2),
  identical(colnames(fitted(fit)), c("x", "y")), near(standard_error(x = fit), 0.5, 0.5),
  names(which.min(trust(x = fit))) == sensors[1], near(rowSums(round_weights(x = fit)), 1, 1e-6),
  round_count(x = fit) == 40, report_counts(x = fit) == 40, identical(source_names(x = fit), sensors),
  is.list(round_warnings(x = fit)), length(round_warnings(fit)) == 40, orme_options(x = fit)$window == 32
)

flat <- quietly(orme(unname(cube[, , 1]), 0.2, weights = matrix(1, 40, 12)))
stopifnot(is.null(dim(fitted(flat))), near(fitted(flat), truth, 2), is.null(source_names(flat)))

long <- data.frame(day = rep(1:2, each = 3), who = c("a", "b", "c"), score = c(10, 11, 12), n = c(1, 1, 2), note = "")
weighted <- orme(long, epsilon = 0, round = "day", source = "who", values = "score", weights = "n", threads = 1)
stopifnot(
  near(fitted(weighted), 11.25, 1e-9),
  near(fitted(orme(data.frame(round = 1, source = 1:3, value = 1:3), 0)), 2, 1e-9)
)

frame <- as.data.frame(fit, row.names = NULL, optional = FALSE)
overview <- summary(fit)
stopifnot(
  nrow(frame) == 80, has(frame, c("round", "coordinate", "estimate", "standard_error", "warnings")),
  inherits(overview, "summary.orme"), overview$rounds == 40, overview$options$epsilon == 0.2,
  has(overview$coordinates, c("coordinate", "minimum", "median", "maximum", "standard_error")),
  has(overview$sources, c("source", "trust", "reports")), overview$sources$source[1] == sensors[1],
  has(overview$warnings, c("warning", "rounds")),
  length(capture.output(print(fit, digits = 3, rows = 2))) > 0,
  length(capture.output(print(overview, digits = 3, rows = 2))) > 0
)

pdf(NULL)
plot(fit)
plot(fit, which = "estimate", coordinates = "y", main = "y", col = "blue")
plot(fit, "trust")
invisible(dev.off())

# ---- Streams ----

stream <- orme_estimator(sources = NULL, epsilon = 0, threads = 1)
stopifnot(
  inherits(stream, "orme_estimator"), fails_with("no_data", fitted(stream)),
  near(push(stream, c(a = 1L, b = 2L, c = 3L, d = NA)), 2, 1e-9),
  near(push(stream, rbind(c = c(1, 2), a = c(2, 3), b = c(3, 4))), c(2, 3), 1e-9),
  near(push(stream, list(a = 1:2, b = 2:3, c = 3:4)), c(2, 3), 1e-9),
  near(push(stream, data.frame(source = long$who[1:3], long[1:3, c("score", "n")]), weights = "n"), 11.25, 1e-9),
  near(push(estimator = stream, reports = 10:12, sources = c("a", "b", "c"), weights = c(1, 1, 2)), 11.25, 1e-9),
  near(fitted(stream), 11.25, 1e-9), standard_error(stream) > 0, near(trust(stream), 0.5, 0.5),
  near(round_weights(stream)[c("c", "d")], c(0.5, 0), 1e-6), identical(round_warnings(stream), character()),
  round_count(stream) == 5, report_counts(stream)[["a"]] == 5, length(capture.output(print(stream))) > 0
)
forget_source(estimator = stream, sources = "d")
set_threads(estimator = stream, threads = 2)
stopifnot(identical(source_names(stream), c("a", "b", "c")), round_count(orme_copy(fit)) == 40)

path <- tempfile()
orme_save(x = stream, file = path)
others <- list(
  orme_load(from = path, threads = 1), orme_load(orme_save(stream)), orme_copy(x = stream),
  unserialize(serialize(stream, NULL))
)
expected <- push(stream, c(a = 1, b = 5, c = 6))
for (other in others) stopifnot(identical(push(other, c(a = 1, b = 5, c = 6)), expected))
close(con = stream)

# ---- Methods and options ----

crowd <- matrix(rnorm(2 * 2000), 2)
grouping <- list(min_group = 32, label_noise = FALSE, seed = 3)
for (options in list(
  list(method = "adaptive", scale = 0.5),
  list(method = "filter", scale = 1, tail = "moments", moments = 4),
  c(list(method = "gaussian", scale = 1), grouping),
  c(list(method = "nonparametric", scale = 1, tail = cbind(c(1, 2, 5), c(0.5, 0.1, 0)), horizon = 2), grouping),
  c(list(method = "block", scale = 1, tail = "subgaussian", horizon = 2, directions = 4), grouping)
)) {
  stopifnot(near(fitted(quietly(do.call(orme, c(list(crowd, 0.05), options)))), 0, 0.5))
}
votes <- quietly(orme(crowd > 0, 0.05, method = "binary", gamma = 0.9))
stopifnot(
  near(fitted(votes), 0.5, 0.1), has(orme_options(), c("name", "default", "methods", "help")),
  orme_library()$version >= "1.0.0", is.character(orme_library()$instruction_set)
)

# ---- Conditions ----

trio <- orme_estimator(3)
stopifnot(
  fails_with("argument", orme_estimator(epsilon = 0.6)), fails_with("shape", push(trio, 1:2)),
  fails_with("limit", orme_estimator(2e9)), fails_with("format", orme_load(raw(64))),
  fails_with("unsupported", trust(votes)), fails_with("file", orme_load(tempfile())),
  fails_with("closed", trust(stream)),
  warns_of("FEW_REPORTS", push(trio, c(1, 2, NA))), "FEW_REPORTS" %in% round_warnings(trio),
  warns_of("EMPTY_COORDINATE", push(trio, cbind(1:3, NA))), warns_of("INVALID_VALUE", push(trio, c(1, 2, Inf))),
  warns_of("EPSILON_EXCEEDED", push(orme_estimator(100), rnorm(100) + rep(c(1e6, 0), c(30, 70)))),
  warns_of("VALUES_CUT", push(orme_estimator(1000), runif(1000) < 0.05)),
  warns_of("GROUPS_EXHAUSTED", orme(matrix(runif(10 * 100) < 0.5, 10), method = "binary")),
  warns_of("NO_DATA", orme(rbind(1:3, NA)))
)
cat("ok\n")
