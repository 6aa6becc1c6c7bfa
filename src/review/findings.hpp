// What a review has found. Rounds and sources have the caller's numbers, and sizes are in the data's unit.
#pragma once

#include <cstdint>
#include <vector>

#include "core/round.hpp"
#include "review/diagnosis/fault.hpp"

namespace orme::review {

// One source on one coordinate. orme.h says what each figure means.
struct Figures {
    double score = 0;
    double offset = kUnknown;
    double gain = kUnknown;
    double noise = kUnknown;
    double lag = kUnknown;
    double faulty_share = kUnknown;
    double weight = kUnknown;
};

struct Episode {
    Source source = 0;
    std::uint32_t coordinate = 0;
    std::uint32_t first = 0;
    std::uint32_t last = 0;
    std::uint32_t reports = 0;
    double size = 0;
    Fault fault;
};

// What is wrong with a suspect.
struct Verdict {
    Fault fault;
    std::uint32_t first = 0;
    std::uint32_t last = 0;
    bool began = false;  // whether the source had sound reports before `first`
    bool ended = false;  // and after `last`
    bool across_coordinates = false;
    std::size_t episodes = 0;           // if the fault came and went, how often
    std::size_t other_coordinates = 0;  // on which it is a suspect too
    // For a source that moves together with others: their number, itself included, and the first few of them.
    std::size_t group_size = 0;
    std::vector<Source> partners;
};

struct SourceFindings {
    Source source = 0;
    std::uint32_t reports = 0;
    std::uint32_t coordinate = 0;  // on which it scores highest
    double score = 0;
    double effect = kUnknown;
    double trust = 1;
    Verdict verdict;

    bool suspect() const noexcept { return score > 1; }
};

// Two equal groups of sources, far apart.
struct Camps {
    std::size_t coordinate = 0;
    std::vector<Source> lower;
    std::vector<Source> higher;
    double distance = 0;
};

struct Findings {
    std::size_t dim = 0;
    bool ordered = true;
    unsigned warnings = 0;
    std::vector<std::uint32_t> rounds;    // those that have a report, rising
    std::vector<SourceFindings> sources;  // likewise
    std::vector<double> estimates;        // a row for each of those rounds
    std::vector<double> standard_errors;
    std::vector<Figures> figures;      // a row for each of those sources
    std::vector<std::uint8_t> faulty;  // a row for each of the caller's reports
    std::vector<Episode> episodes;
    Camps camps;
    std::size_t values = 0;       // that are usable
    std::size_t thin_rounds = 0;  // in which no coordinate has three values
};

}  // namespace orme::review
