r_blocks <- function(page) {
  lines <- readLines(page, encoding = "UTF-8")
  fences <- which(startsWith(lines, "```"))
  lapply(which(lines == "```r"), function(start) lines[seq(start + 1, min(fences[fences > start]) - 1)])
}

test_that("the example finds the flatterers, beats the mean and the median, and draws its plot", {
  folder <- new_folder()
  lines <- expect_runs(in_repository("examples", "r", "rater_panel.R"), folder = folder)
  expect_match(lines, "among the five highest scores: 5", all = FALSE)
  errors <- utils::read.table(text = lines[grep("^Root mean square", lines) + 1:2], header = TRUE)
  expect_lt(errors$orme, min(errors$mean, errors$median))
  expect_identical(readBin(file.path(folder, "rater_panel.png"), "raw", 4)[2:4], charToRaw("PNG"))
})

test_that("each release's frozen client still runs", {
  for (client in c("client.R", "1.0-b4dc8dd/client.R")) {
    expect_identical(utils::tail(expect_runs(in_repository("tests", "frozen", client)), 1), "ok")
  }
})

test_that("the code of each page runs, in order and without a warning", {
  expect_length(r_blocks(in_repository("docs", "r.md"))[[1]], 7)
  for (page in c(in_repository("docs", "r.md"), Sys.glob(file.path(in_repository(), "README.md")))) {
    script <- tempfile(fileext = ".R")
    writeLines(c("options(warn = 2)", unlist(r_blocks(page))), script)
    expect_runs(script)
  }
})
