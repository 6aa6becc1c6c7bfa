// The report: one HTML page, with no script and nothing to fetch.
#pragma once

#include <string>

#include "estimate/summary.hpp"
#include "report/timeline.hpp"

namespace orme::cli {

std::string report_page(const Summary& summary, const Timeline& timeline);

}  // namespace orme::cli
