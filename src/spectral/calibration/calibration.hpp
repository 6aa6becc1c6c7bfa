// The option `calibrate`: what is learnt of each source besides trust. Only the last average sees it.
#pragma once

#include <optional>

#include "core/options.hpp"
#include "spectral/calibration/source_noise.hpp"
#include "spectral/calibration/source_offsets.hpp"

namespace orme {

struct Calibration {
    std::optional<SourceNoise> noise;
    std::optional<SourceOffsets> offsets;

    explicit Calibration(const Settings& settings) {
        if (settings.learns_noise) noise.emplace(settings.window, settings.learns_offsets);
        if (settings.learns_offsets) offsets.emplace(settings.window);
    }

    void release(Source source) noexcept {
        if (noise) noise->release(source);
        if (offsets) offsets->table().release(source);
    }
    void forget(Source source) noexcept {
        if (noise) noise->forget(source);
        if (offsets) offsets->table().forget(source);
    }
    void save(Writer& writer) const {
        if (noise) noise->save(writer);
        if (offsets) offsets->table().save(writer);
    }
    void load(Reader& reader, std::size_t known_sources) {
        if (noise) noise->load(reader, known_sources);
        if (offsets) offsets->table().load(reader, known_sources);
    }
};

}  // namespace orme
