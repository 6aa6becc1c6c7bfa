# lintr's defaults, at the repository's line length. Usage: Rscript lint.R GENERATED_WRAPPER FILE...
arguments <- commandArgs(trailingOnly = TRUE)
files <- arguments[-1]

# The check for undefined names must see what each file will see when it runs.
library(testthat)
shared <- files[dirname(files) == "bindings/r/orme/R" | startsWith(basename(files), "helper-")]
for (file in c(arguments[1], shared)) sys.source(file, globalenv())

linters <- lintr::linters_with_defaults(line_length_linter = lintr::line_length_linter(120))
found <- lapply(files, lintr::lint, linters = linters, parse_settings = FALSE)
for (lint in unlist(found, recursive = FALSE)) print(lint)
quit(status = as.integer(sum(lengths(found)) > 0))
