test_that("estimators outlive the unloading of the package", {
  rounds <- in_new_process(function() {
    set.seed(1)
    kept <- orme_estimator(16, threads = 2)
    suppressWarnings(push(kept, matrix(rnorm(16 * 2^16), 16)))
    dropped <- lapply(1:10, function(i) orme_estimator(3))
    folder <- find.package("orme")
    unloadNamespace("orme")
    library.dynam.unload("orme", folder)
    rm(dropped)
    gc()
    orme::push(kept, 1:16)
    orme::round_count(unserialize(serialize(kept, NULL)))
  })
  expect_identical(rounds, 2)
})

test_that("in the C locale a file gets the name that it was given", {
  folder <- new_folder()
  rounds <- in_new_process(folder = folder, env = c(LC_ALL = "C"), function(folder) {
    path <- file.path(folder, "caf\u00e9.orme")
    orme_save(orme(rbind(1:3)), path)
    c(round_count(orme_load(path)), round_count(orme_load(iconv(path, "UTF-8", "latin1"))))
  })
  expect_identical(rounds, c(1, 1))
  expect_identical(lapply(list.files(folder), charToRaw), list(charToRaw("caf\u00e9.orme")))
})

test_that("another package can import orme, and never attach it", {
  package <- file.path(new_folder(), "panelist")
  dir.create(file.path(package, "R"), recursive = TRUE)
  writeLines(
    c("Package: panelist", "Version: 1.0", "Title: A Test", "Description: A test.", "Imports: orme, stats"),
    file.path(package, "DESCRIPTION")
  )
  writeLines(c("export(consensus, advance)", "importFrom(orme, orme, push)"), file.path(package, "NAMESPACE"))
  writeLines(
    c(
      "consensus <- function(scores) stats::fitted(orme(score ~ clip | judge, scores, epsilon = 0))",
      "# Made while the package is installed, so it must survive in the package's own files.",
      "panel <- orme::orme_estimator(3, epsilon = 0)",
      "push(panel, 1:3)",
      "advance <- function(reports) c(push(panel, reports), orme::round_count(panel))"
    ),
    file.path(package, "R", "panelist.R")
  )
  library <- new_folder()
  expect_match(run("R", c("CMD", "INSTALL", "-l", library, package)), "DONE", all = FALSE)
  use <- paste(
    "library(panelist, lib.loc = commandArgs(TRUE));",
    'cat(consensus(data.frame(clip = 1, judge = 1:3, score = 4:6)), advance(7:9), "package:orme" %in% search())'
  )
  expect_identical(as.vector(expect_runs(c("-e", use, library))), "5 8 2 FALSE")
})
