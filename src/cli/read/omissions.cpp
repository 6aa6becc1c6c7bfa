#include "read/omissions.hpp"

#include "common/text.hpp"

namespace orme::cli {
namespace {

void tell(std::vector<std::string>& out, const Omission& omission, Text noun, Text why, Text advice = "") {
    if (omission.count == 0) return;
    out.push_back(concat("left out ", counted(omission.count, noun), why, omission.count > 1 ? ", first " : ", ",
                         omission.first, advice));
}

}  // namespace

std::vector<std::string> Omissions::notes() const {
    std::vector<std::string> out;
    tell(out, formula_errors, "formula error", "");
    tell(out, summaries, "row", " of totals or statistics");
    tell(out, remarks, "row", " of remarks");
    return out;
}

std::vector<std::string> Omissions::warnings() const {
    std::vector<std::string> out;
    tell(out, bad_rows, "bad row", "");
    tell(out, new_variables, "row", " of a quantity that the stream's first round did not have",
         "; give a file instead");
    tell(out, impossible, "impossible value", "");
    tell(out, late, "late report", "", "; --late sets how long a round waits");
    tell(out, ahead, "report", " from a clock that runs ahead of the others");
    tell(out, seen, "report", " that the state has already seen", "; --seen use takes them all the same");
    return out;
}

}  // namespace orme::cli
