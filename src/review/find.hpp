// The steps of a review, from the caller's reports to its findings.
#pragma once

#include "kernels/parallel.hpp"
#include "review/findings.hpp"
#include "review/sorted_reports.hpp"

namespace orme::review {

Findings find(const CallerReports& reports, const Settings& settings, Team team);

}  // namespace orme::review
