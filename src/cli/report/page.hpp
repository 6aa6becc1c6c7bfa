// The report: one HTML page, with no script and nothing to fetch.
#pragma once

#include <string>
#include <vector>

#include "common/remarks.hpp"
#include "library/review.hpp"
#include "report/timeline.hpp"

namespace orme::cli {

// What is known of one group. It has a review, or estimates, or both.
struct PanelResults {
    std::string title;  // empty without --by
    const Review* review = nullptr;
    const Timeline* estimates = nullptr;  // without it, those of the review are drawn
    const TrustTimeline* trust = nullptr;
};

std::string report_page(const Remarks& remarks, std::vector<PanelResults> panels);

}  // namespace orme::cli
