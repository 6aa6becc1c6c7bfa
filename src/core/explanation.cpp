#include "core/explanation.hpp"

#include <cmath>

#include "base/reader.hpp"
#include "base/writer.hpp"

namespace orme {

void Explanation::clear() noexcept {
    cut_values.clear();
    safeguard_shifts.clear();
    for (Camp& camp : camps) {
        camp.sources.clear();
        camp.level = 0;
    }
    camp_coordinate = 0;
}

void Explanation::forget(Source source) noexcept {
    std::erase_if(cut_values, [&](const CutValue& cut) { return cut.source == source; });
    for (CutValue& cut : cut_values) cut.source -= cut.source > source ? 1 : 0;
    for (Camp& camp : camps) {
        std::erase(camp.sources, source);
        for (Source& member : camp.sources) member -= member > source ? 1 : 0;
    }
}

void Explanation::save(Writer& writer) const {
    writer.array(safeguard_shifts);
    writer.count(cut_values.size());
    for (const CutValue& cut : cut_values) {
        writer.number(cut.source);
        writer.number(cut.coordinate);
        writer.number(cut.value);
        writer.number(cut.share);
    }
    writer.number(camp_coordinate);
    for (const Camp& camp : camps) {
        writer.array(camp.sources);
        writer.number(camp.level);
    }
}

void Explanation::load(Reader& reader, std::size_t known_sources) {
    safeguard_shifts = reader.array<double>(ORME_MAX_DIM);
    Reader::require_within(safeguard_shifts, -HUGE_VAL, HUGE_VAL, "a safeguard's shift is no number");
    const std::size_t cuts = reader.count(std::uint64_t{known_sources} * safeguard_shifts.size());
    reader.expect(cuts, sizeof(CutValue));
    cut_values.resize(cuts);
    for (CutValue& cut : cut_values) {
        cut = {reader.number<Source>(), reader.number<std::uint32_t>(), reader.number<double>(),
               reader.number<double>()};
        Reader::require(cut.source < known_sources && cut.coordinate < safeguard_shifts.size() &&
                            std::isfinite(cut.value) && cut.share >= 0 && cut.share <= 1,
                        "a cut value is out of range");
    }
    camp_coordinate = reader.number<std::uint32_t>();
    for (Camp& camp : camps) {
        camp.sources = reader.sources(known_sources);
        camp.level = reader.number<double>();
        Reader::require(std::isfinite(camp.level) && camp_coordinate < ORME_MAX_DIM, "a camp is out of range");
    }
}

}  // namespace orme
