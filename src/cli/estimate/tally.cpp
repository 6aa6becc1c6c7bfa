#include "estimate/tally.hpp"

#include <orme.h>

#include <bit>

namespace orme::cli {

void RoundTally::Occurrences::add(Text label, GroupId group) {
    if (count++ > 0) return;
    first = label;
    first_group = group;
}

std::string RoundTally::Occurrences::describe(const Groups& groups) const {
    const std::string name = groups.round_name(first, first_group);
    return count == 1 ? "in the round " + name : concat("in ", counted(count, "round"), ", first in ", name);
}

void RoundTally::add(Text label, GroupId group, unsigned warnings) {
    ++estimated_;
    for (std::size_t bit = 0; warnings != 0; ++bit, warnings >>= 1U) {
        if ((warnings & 1U) != 0) warned_.at(bit).add(label, group);
    }
}

bool RoundTally::has_warned(unsigned bit) const { return warned_.at(std::countr_zero(bit)).count > 0; }

void RoundTally::set_detail(unsigned bit, std::string detail) {
    warned_.at(std::countr_zero(bit)).detail = std::move(detail);
}

std::vector<std::string> RoundTally::warnings(const Groups& groups) const {
    std::vector<std::string> out;
    if (empty_.count > 0) out.push_back(empty_.describe(groups) + ": no value was usable, so the estimate is NaN");
    for (std::size_t bit = 0; bit < warned_.size(); ++bit) {
        const Occurrences& warned = warned_[bit];
        const char* const text = orme_warning_text(1U << bit);
        if (warned.count == 0 || text == nullptr) continue;
        out.push_back(concat(warned.describe(groups), ": ", text, " (", orme_warning_name(1U << bit), ")",
                             warned.detail.empty() ? "" : "; ", warned.detail));
    }
    return out;
}

}  // namespace orme::cli
