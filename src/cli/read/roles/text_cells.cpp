#include "read/roles/text_cells.hpp"

#include <set>

#include "common/failure.hpp"
#include "read/cells/units.hpp"

namespace orme::cli {

void refuse_mixed_units(std::uint64_t line, Text what, Text other_unit, Text advice) {
    refuse_row(line, what, " cannot be converted to the ", quote(other_unit), " of the other readings; ", advice);
}

void refuse_text_cells(const Head& head, const ReadOptions& options, std::uint64_t line, Column column,
                       const std::vector<std::string>& texts, std::uint32_t unit) {
    const std::string place = concat(quote(texts[0]), " in ", head.title(column));
    if (unit > 0 && !unit_of(texts[0]).empty()) {
        refuse_mixed_units(line, place, options.units[unit - 1], "mend the file, or leave that source out");
    }
    std::string flags;
    std::set<std::string> bases;
    for (const std::string& text : texts) {
        const std::string own = unit_of(text);
        if (own.empty()) flags += concat(text[0] == '-' ? " --missing=" : " --missing ", shell_word(text));
        if (!own.empty() && bases.insert(read_unit(own).base).second) flags += " --unit " + quote(own);
    }
    const bool words = flags.find("--missing") != Text::npos;
    refuse_row(line, place, " is not a number; give", flags,
               !words             ? " to read numbers with a unit"
               : texts.size() > 1 ? " if they stand for no value"
                                  : " if it stands for no value",
               ", or leave the column out with --ignore ", flag_value(head, column));
}

}  // namespace orme::cli
