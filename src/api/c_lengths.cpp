// orme_check_lengths: which row to blame when a caller's rows differ in length.
#include <algorithm>
#include <span>
#include <string>
#include <unordered_map>

#include "api/boundary.hpp"

namespace {

// The length that most rows have. Of several such, the one that comes first.
std::size_t usual_length(std::span<const std::size_t> lengths) {
    std::unordered_map<std::size_t, std::size_t> counts;
    for (const std::size_t length : lengths) ++counts[length];
    return *std::max_element(lengths.begin(), lengths.end(),
                             [&](std::size_t a, std::size_t b) { return counts[a] < counts[b]; });
}

}  // namespace

orme_status orme_check_lengths(const size_t* lengths, size_t rows, const char* const* names) {
    return orme::guarded([&] {
        if (rows == 0) return;
        const std::span all(orme::required(lengths, "lengths"), rows);
        const std::size_t usual = usual_length(all);
        for (std::size_t row = 0; row < rows; ++row) {
            if (all[row] == usual) continue;
            const bool named = names != nullptr && names[row] != nullptr;
            const std::string source = named ? " (source " + orme::quote(names[row]) + ")" : "";
            orme::fail_at_row(row, ORME_ERROR_SHAPE, "row ", row, source, " has ", all[row],
                              all[row] == 1 ? " value" : " values", ", but this round has ", usual);
        }
    });
}
