// What the spectral methods share: measure the round, weigh its reporters, and take the weighted mean.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "base/storage.hpp"
#include "core/method.hpp"
#include "spectral/passes/first_pass.hpp"
#include "spectral/passes/second_pass.hpp"
#include "spectral/source_values.hpp"

namespace orme {

class TwoPassMethod : public Method, protected Scaling {
public:
    std::span<double> measure(const Round& round, Team team) final;
    void prepare(const Round& round, Team team) final;
    void commit(const Round& round, Team team, Results& results) noexcept final;

    bool can_shard() const noexcept final { return true; }
    bool rates_sources() const noexcept final { return true; }
    void trust(std::span<double> out) const noexcept final;

protected:
    explicit TwoPassMethod(const PassRules& rules) : rules_(rules) {}

    // Part of prepare. Gives each reporter's weight in this round, and returns any warnings.
    virtual unsigned weigh(const Round& round, Team team, std::span<double> weights) = 0;
    // Part of commit, before the second pass.
    virtual void remember(const Round& round) noexcept = 0;

    double epsilon() const noexcept { return rules_.epsilon; }
    const FirstPass& first_pass() const noexcept { return work_.first_pass; }
    const Reporters& reporters() const noexcept { return work_.reporters; }
    std::size_t workers() const noexcept { return work_.tiles.workers(); }
    // For each row, as of the round before.
    std::span<const std::uint8_t> trusted_before() const noexcept { return work_.trusted_before; }

    SourceValues trust_{1};

private:
    struct Work {
        Tiles tiles;
        FirstPass first_pass;
        SecondPass second_pass;
        Reporters reporters;
        RowSays row_says;
        std::vector<std::uint8_t> trusted_before;
        std::vector<double> weights;
        std::vector<double> claims;  // the reporters' source weights
        std::vector<double> sorted_claims;
        unsigned warnings = 0;
    };

    void find_reporters(const Round& round);

    PassRules rules_;
    Scratch<Work> work_;
};

}  // namespace orme
