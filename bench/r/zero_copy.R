# Times a 64 x 2^20 round through push() and through the C calls, in turns. ./run builds what this needs.
# Usage: Rscript zero_copy.R DIRECT_SO
library(orme)
dyn.load(commandArgs(trailingOnly = TRUE)[1])

sources <- 64
dim <- 2^20
repeats <- 15
most_ratio <- 1.15

compare <- function(layout, reports, threads) {
  estimator <- orme_estimator(sources, threads = threads)
  on.exit(close(estimator))
  .Call("direct_create", sources, threads)
  from_c <- numeric(dim)
  seconds <- replicate(repeats, {
    in_c <- .Call("direct_push", reports, from_c)
    start <- Sys.time()
    from_r <- suppressWarnings(push(estimator, reports))
    in_r <- as.double(Sys.time() - start, units = "secs")
    stopifnot(identical(from_r, from_c))
    c(in_c, in_r)
  })
  # Medians, not the best, so that R pays its usual price for fresh memory. Pairing cancels the machine's drift.
  typical <- 1000 * apply(seconds, 1, stats::median)
  data.frame(layout, threads, c_ms = typical[1], r_ms = typical[2], ratio = stats::median(seconds[2, ] / seconds[1, ]))
}

set.seed(1)
rows <- replicate(sources, rnorm(dim), simplify = FALSE)
columns <- do.call(rbind, rows)
results <- rbind(
  compare("matrix", columns, 1), compare("matrix", columns, 2), compare("list", rows, 1), compare("list", rows, 2)
)
print(results, digits = 3, row.names = FALSE)
if (max(results$ratio) > most_ratio) stop("push() took more than ", most_ratio, " times the C call")
