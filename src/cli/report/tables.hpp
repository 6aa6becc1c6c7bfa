// The report's tables.
#pragma once

#include <span>
#include <string>

#include "report/page.hpp"

namespace orme::cli {

// Who, what, when, and how much it mattered.
std::string suspect_table(const Review& review, std::span<const Verdict> suspects);
// Each source's figures.
std::string source_table(const Review& review, std::span<const Verdict> verdicts);
// A row for each group, with its first suspects.
std::string group_table(std::span<const PanelResults> panels);

}  // namespace orme::cli
