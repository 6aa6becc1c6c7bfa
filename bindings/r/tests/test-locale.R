test_that("a German session, in UTF-8 or Latin-1, gives the same fit and the same saved bytes", {
  analyse <- function() {
    suppressWarnings(Sys.setlocale("LC_NUMERIC", ""))
    options(OutDec = Sys.localeconv()[["decimal_point"]])
    # As a file or the keyboard gives it: in the locale's encoding, and unmarked.
    native <- function(text) rawToChar(charToRaw(enc2native(text)))
    set.seed(1)
    raters <- c(native("M\u00fcller"), "\u6771\u4eac", "Zeller", "\u00c4rger", "adler")
    long <- data.frame(round = rep(c(0.5, 1.5, 2.5), each = 5), source = raters, x = rnorm(15))
    fit <- suppressWarnings(orme(long, epsilon = 0.25, method = "filter", scale = 1.5, minimum = -2.5e-1))
    file <- orme_save(fit, native("Pr\u00fcfung.orme"))
    list(
      half = sprintf("%.1f", 0.5), fitted = fitted(fit), options = orme_options(fit), file = file.exists(file),
      state = orme_save(orme_load(file)), names = lapply(source_names(fit), charToRaw),
      error = tryCatch(orme_estimator(epsilon = 0.6), error = conditionMessage)
    )
  }
  expected <- in_new_process(analyse)
  expect_identical(expected$names[[1]], charToRaw("M\u00fcller"))

  locales <- new_folder()
  for (encoding in c("UTF-8", "ISO-8859-1")) {
    locale <- paste0("de_DE.", encoding)
    run("localedef", c("-i", "de_DE", "-f", encoding, file.path(locales, locale)))
    german <- in_new_process(analyse, env = c(LOCPATH = locales, LC_ALL = locale))
    expect_identical(german, utils::modifyList(expected, list(half = "0,5")))
  }
})
