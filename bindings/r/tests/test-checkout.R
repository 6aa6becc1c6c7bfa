# These link the installed liborme, which saves minutes. R CMD check has compiled the bundled core.

# A git repository of the working tree's files, as a user would clone it.
new_checkout <- function() {
  folder <- new_folder()
  script <- paste(
    'git -C "$1" ls-files -z --cached --others --exclude-standard include src bindings |',
    'tar -C "$1" --null --ignore-failed-read -T - -c | tar -x &&',
    "git init -q && git add -A && git -c user.name=test -c user.email=test@orme.invalid commit -qm test"
  )
  expect_identical(attr(run("sh", c("-c", script, "sh", in_repository()), folder = folder), "status"), 0)
  folder
}

with_liborme <- c(PKG_CONFIG_PATH = dirname(Sys.glob(file.path(.libPaths()[1], ".prefix/lib*/pkgconfig/orme.pc"))))

expect_works_from <- function(library) {
  found <- in_new_process(env = c(R_LIBS = library), function() {
    list(dirname(find.package("orme")), fitted(orme(rbind(1:3), epsilon = 0)), format(packageVersion("orme")))
  })
  expect_equal(found, list(normalizePath(library), 2, format(orme::orme_library()$version)))
}

test_that("R CMD INSTALL works in a checkout, and leaves nothing for git to see", {
  checkout <- new_checkout()
  library <- new_folder()
  lines <- run("R", c("CMD", "INSTALL", "-l", library, "bindings/r/orme"), with_liborme, checkout)
  expect_match(lines, "DONE", all = FALSE)
  expect_works_from(library)
  expect_length(run("git", c("status", "--porcelain"), folder = checkout), 0)
})

test_that("remotes::install_git works", {
  library <- new_folder()
  install <- paste(
    "given <- commandArgs(TRUE);",
    'remotes::install_git(given[1], subdir = "bindings/r/orme", lib = given[2], dependencies = FALSE, force = TRUE)'
  )
  expect_runs(c("-e", install, paste0("file://", new_checkout()), library), env = with_liborme)
  expect_works_from(library)
})

test_that("without liborme, a package built from a checkout finds the core's sources and headers", {
  folder <- new_folder()
  run("R", c("CMD", "build", file.path(new_checkout(), "bindings/r/orme")), folder = folder)
  utils::untar(Sys.glob(file.path(folder, "*.tar.gz")), exdir = folder)
  expect_match(run("sh", "configure", c(ORME_USE_BUNDLED = "true"), file.path(folder, "orme")), "Building the bundled")
  expect_match(readLines(file.path(folder, "orme/src/Makevars")), "core/src/api.o", all = FALSE)
})
