// The library's review of a panel, copied out of its handle. include/orme.h defines each figure.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "library/calls.hpp"
#include "library/panel.hpp"

namespace orme::cli {

// Both are included.
struct RoundSpan {
    std::size_t first = 0;
    std::size_t last = 0;
};

struct Verdict {
    std::size_t source = 0;
    bool suspect = false;
    std::uint64_t reports = 0;
    std::size_t column = 0;  // where it scores highest, and where the figures are measured
    std::optional<RoundSpan> at_fault;
    double score = 0;
    double offset = 0;
    double gain = 0;
    double noise = 0;
    double lag = 0;
    double faulty_share = 0;
    double weight = 0;
    double size = 0;
    double effect = 0;
    std::string kind;
    std::string sentence;
};

struct Episode {
    std::size_t source = 0;
    std::size_t column = 0;
    RoundSpan rounds;
    std::uint64_t reports = 0;
    double size = 0;
    std::string kind;
    std::string sentence;
};

struct Review {
    // The summary explains so many suspects.
    static constexpr std::size_t kMostExplained = 12;

    // The panel gives the options `angles` and `turn`, and `ordered` unless the settings do.
    Review(Panel reports, Settings settings, std::size_t threads);

    Panel panel;
    bool has_data = false;  // or else the estimates are NaN, and nobody is ranked
    bool ordered = false;
    unsigned warnings = 0;
    std::vector<double> estimates;     // rounds x columns
    std::vector<double> errors;        // likewise
    std::vector<double> offsets;       // sources x columns
    std::vector<double> noises;        // likewise
    std::vector<std::uint8_t> faulty;  // reports x columns
    std::vector<Verdict> ranking;      // from the highest score down
    std::vector<Episode> episodes;     // by source, column and round
    std::string summary;
    std::string overview;  // a summary that explains no suspect

    std::span<const Verdict> suspects() const;
    std::span<const Episode> episodes_of(std::size_t source) const;
    double estimate(std::size_t round, std::size_t column) const { return estimates[round * panel.dim() + column]; }
    std::span<const double> estimates_in(std::size_t round) const { return row_of(estimates, round); }
    std::span<const double> errors_in(std::size_t round) const { return row_of(errors, round); }
    const std::string& name_of(const Verdict& verdict) const { return panel.sources[verdict.source]; }
    // "gain 150, noisy 12", commonest first.
    std::string kinds() const;
    // To as many decimals as suit the column's other offsets.
    std::string offset_text(const Verdict& verdict) const;

private:
    std::vector<int> offset_decimals_;  // by column

    std::span<const double> row_of(std::span<const double> table, std::size_t round) const {
        return table.subspan(round * panel.dim(), panel.dim());
    }
};

}  // namespace orme::cli
