// The option calibrate=noise: each source's variance, and the weight that it earns.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "spectral/passes/first_pass.hpp"
#include "spectral/source_values.hpp"

namespace orme {

class SourceNoise {
public:
    SourceNoise(std::uint64_t window, bool with_offsets);

    // Takes in the round, and gives each reporter's weight over the typical one's. It changes nothing but scratch space
    // and capacities. `trusted_before` is for each row, and `weights` for each reporter.
    void weigh(const Round& round, const FirstPass& pass, const Reporters& reporters,
               std::span<const std::uint8_t> trusted_before, std::span<const double> weights,
               std::span<double> factors);
    void commit(const Round& round, const Reporters& reporters) noexcept;
    // Each source's standard deviation over the typical trusted source's.
    void ratios(const SourceValues& trust, std::span<double> out) const;

    void release(Source source) noexcept;
    void forget(Source source) noexcept;
    void save(Writer& writer) const;
    void load(Reader& reader, std::size_t known_sources);

private:
    // Sums that fade with each of the source's reports, in squared scales.
    struct Record {
        double values = 0;
        double own_energy = 0;  // the residual energy, less the part that is the mean's own noise
        double energy = 0;
        double recent_values = 0;
        double recent_energy = 0;
        double skipped = 0;  // reports

        double variance() const noexcept { return std::max(own_energy, 0.0) / values; }
        bool has_turned_loud() const noexcept;
    };
    struct Work {
        std::vector<Record> records;  // of the reporters
        std::vector<double> variances;
    };

    void take_in(const FirstPass& pass, const Reporters& reporters, std::span<const std::uint8_t> trusted_before);

    double fade_;
    double to_skip_;  // a source's first reports, while its offset would pass for noise
    std::vector<Record> records_;
    Scratch<Work> work_;
};

}  // namespace orme
