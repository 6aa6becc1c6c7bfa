// Why the last round's estimate is what it is.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "core/round.hpp"

namespace orme {

class Reader;
class Writer;

struct Explanation {
    struct CutValue {
        Source source;
        std::uint32_t coordinate;
        double value;
        double share;  // of its source's weight that it kept
    };
    struct Camp {
        std::vector<Source> sources;  // rising
        double level = 0;
    };

    // These two are empty without the option `explain`.
    std::vector<CutValue> cut_values;  // by source, then by coordinate
    std::vector<double> safeguard_shifts;
    // The lower camp, then the higher. They are empty unless the round had two.
    std::array<Camp, 2> camps;
    std::uint32_t camp_coordinate = 0;

    void clear() noexcept;
    void forget(Source source) noexcept;
    void save(Writer& writer) const;
    void load(Reader& reader, std::size_t known_sources);
};

}  // namespace orme
