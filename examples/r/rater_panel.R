# Thirty people rate 120 videos from 1 to 5, and each skips a fifth of them. Five raters flatter every video by about a
# point. Any one of their scores is plausible; only their record gives them away.
# Usage: Rscript rater_panel.R [PLOT.png]
library(orme)

set.seed(7)
videos <- 120
raters <- sprintf("rater-%02d", 1:30)
flatterers <- sample(raters, 5)
quality <- runif(videos, 2, 3.8)

ratings <- expand.grid(rater = raters, video = seq_len(videos))
opinion <- rnorm(nrow(ratings), quality[ratings$video], sd = 0.7) + (ratings$rater %in% flatterers)
ratings$score <- pmin(5, pmax(1, round(opinion)))
ratings <- ratings[runif(nrow(ratings)) > 0.2, ]

# The videos are numbered, but their order means nothing.
found <- review(score ~ video | rater, ratings, ordered = FALSE, epsilon = 0.2)
print(summary(found))

highest <- head(ranked_sources(found)$source, 5)
cat("\nFlatterers among the five highest scores:", sum(highest %in% flatterers), "\n")

estimates <- cbind(
  orme = fitted(found),
  mean = tapply(ratings$score, ratings$video, mean),
  median = tapply(ratings$score, ratings$video, median)
)
errors <- sqrt(colMeans((estimates - quality)^2))
cat("\nRoot mean square error against the true quality:\n")
print(round(errors, 3))

picture <- c(commandArgs(trailingOnly = TRUE), "rater_panel.png")[1]
png(picture, width = 1400, height = 700, res = 110)
plot(found)
invisible(dev.off())
cat("\nWrote", picture, "\n")
