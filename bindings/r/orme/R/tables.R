# The library's tables of results.

# The columns as a list. Those named in `times` come as seconds since 1970. The handle is closed.
columns_of <- function(table, times = character()) {
  force(table)
  on.exit(native_table_destroy(table))
  native_table_columns(table, times)
}

# What the library's indexes stand for. They count from 0, and -1 becomes NA.
labels_at <- function(labels, indexes) labels[replace(indexes, indexes < 0, NA) + 1]

# The library writes a matrix row after row.
from_rows <- function(values, columns, dimnames = NULL) {
  matrix(values, ncol = columns, byrow = TRUE, dimnames = dimnames)
}

names_or_positions <- function(names, count) if (length(names) == count) names else seq_len(count)

# A column for each of a matrix's, named NAME if there is one, and else NAME_COORDINATE.
spread_columns <- function(name, values, coordinates) {
  columns <- lapply(seq_along(coordinates), function(at) unname(values[, at]))
  stats::setNames(columns, if (length(coordinates) == 1) name else paste(name, coordinates, sep = "_"))
}
