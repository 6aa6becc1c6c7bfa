# The megabytes by which a process grows, past its first fifth, as it makes estimators and drops them unclosed.
growth <- function(count, make) {
  resident <- function() as.double(gsub("\\D", "", grep("^VmHWM", readLines("/proc/self/status"), value = TRUE))) / 1024
  environment(make) <- globalenv()
  in_new_process(resident = resident, make = make, count = count, function(resident, make, count) {
    for (i in seq_len(count / 5)) make()
    before <- resident()
    for (i in seq_len(count * 4 / 5)) make()
    resident() - before
  })
}

test_that("25,000 estimators dropped without closing leave memory flat", {
  # Each holds kilobytes, so a leak would show as tens of megabytes.
  expect_lt(growth(25000, function() push(orme_estimator(5), c(1, 1.2, 0.8, 1.1, 0.9))), 5)
})

test_that("large estimators are collected, though R sees none of their memory", {
  # 8 MB each at the least, and 2.5 GB if none were freed.
  expect_lt(growth(400, function() orme_estimator(1e6)), 250)
})
