# These tests need a process of their own or the repository's files, so they are not in the package. ../test runs them.

in_repository <- function(...) normalizePath(file.path("..", "..", "..", ...), mustWork = TRUE)

new_folder <- function() {
  folder <- tempfile()
  dir.create(folder)
  folder
}

# The lines that a command prints, with its exit status as an attribute.
run <- function(command, arguments, env = character(), folder = new_folder()) {
  force(arguments)
  before <- setwd(folder)
  on.exit(setwd(before))
  settings <- sprintf("%s=%s", names(env), shQuote(env))
  lines <- suppressWarnings(system2(command, shQuote(arguments), TRUE, TRUE, env = settings, timeout = 300))
  structure(lines, status = max(0, attr(lines, "status")))
}

expect_runs <- function(script, ...) {
  lines <- run("Rscript", c("--vanilla", script), ...)
  expect(attr(lines, "status") == 0, paste(c(paste(script[1], "failed:"), lines), collapse = "\n"))
  lines
}

# The value of a function, called in a new R process with the package attached.
in_new_process <- function(code, ..., env = character()) {
  folder <- new_folder()
  environment(code) <- globalenv()
  saveRDS(list(code, list(...)), file.path(folder, "call.rds"))
  script <- 'library(orme); call <- readRDS("call.rds"); saveRDS(do.call(call[[1]], call[[2]]), "value.rds")'
  expect_runs(c("-e", script), env = env, folder = folder)
  readRDS(file.path(folder, "value.rds"))
}
