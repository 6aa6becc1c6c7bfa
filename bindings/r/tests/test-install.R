unpacked <- function() {
  folder <- new_folder()
  utils::untar(Sys.getenv("ORME_TEST_TARBALL"), exdir = folder)
  file.path(folder, "orme")
}

# configure's output where pkg-config has only this description of orme.
configure_with <- function(version, libs, env = character()) {
  folder <- new_folder()
  description <- c("Name: orme", "Description: a test", paste("Version:", version), paste("Libs:", libs))
  writeLines(description, file.path(folder, "orme.pc"))
  run("sh", "configure", env = c(PKG_CONFIG_PATH = folder, env), folder = unpacked())
}

test_that("the bundled core gives the bits of the installed library", {
  analyse <- function() {
    set.seed(1)
    long_reports <- array(rnorm(4 * 20 * 5000), c(4, 20, 5000))
    tall <- matrix(rnorm(10 * 2000) + rep(c(1, 0), c(2000, 18000)), 10)
    fits <- suppressWarnings(list(orme(long_reports), orme(tall), orme(tall, method = "filter", scale = 1)))
    list(linked = any(grepl("liborme", readLines("/proc/self/maps"))), states = lapply(fits, orme_save))
  }
  installed <- in_new_process(analyse)
  bundled <- in_new_process(analyse, env = c(R_LIBS = Sys.getenv("ORME_TEST_BUNDLED_LIBRARY")))
  expect_identical(c(installed$linked, bundled$linked), c(TRUE, FALSE))
  expect_true(identical(bundled$states, installed$states))
})

test_that("an estimator comes back from a file in a process that has not loaded the package", {
  folder <- new_folder()
  expect_runs(c("-e", 'x <- orme::orme_estimator(3); orme::push(x, 1:3); save(x, file = "x.RData")'), folder = folder)
  lines <- expect_runs(c("-e", 'load("x.RData"); print(x)'), folder = folder)
  expect_match(lines[1], "3 sources known by position, 1 round")
})

test_that("configure passes over a liborme that is of another major version or does not link", {
  expect_match(configure_with("99.0.0", ""), "^Building the bundled core")
  lines <- configure_with(utils::packageVersion("orme"), "-lorme_is_not_here")
  expect_match(lines[1], "does not link")
  expect_match(utils::tail(lines, 1), "Building the bundled core")
})

test_that("configure names each missing header and its package", {
  hidden <- new_folder()
  dir.create(file.path(hidden, "hwy"))
  for (header in c("xxhash.h", "hwy/highway.h")) writeLines("#error absent", file.path(hidden, header))
  writeLines(paste0("CPPFLAGS = -I", hidden), file.path(hidden, "Makevars"))
  lines <- configure_with("0.1", "", c(R_MAKEVARS_USER = file.path(hidden, "Makevars")))
  expect_identical(attr(lines, "status"), 1)
  named <- function(package) any(grepl(package, lines))
  expect_identical(c(named("libhwy-dev"), named("libxxhash-dev"), named("libeigen3-dev")), c(TRUE, TRUE, FALSE))
})

test_that("the installed package is under 5 MB, and has no debugging symbols", {
  package <- file.path(Sys.getenv("ORME_TEST_BUNDLED_LIBRARY"), "orme")
  expect_lt(sum(file.size(list.files(package, full.names = TRUE, recursive = TRUE))), 5e6)
  sections <- run("readelf", c("--sections", file.path(package, "libs", "orme.so")))
  expect_identical(c(any(grepl(".text", sections)), any(grepl(".debug_info", sections))), c(TRUE, FALSE))
})
