// Random panels with one fault each. `test_review -tc='*confusion*'` prints the table in docs/faults.md.
#include <doctest/doctest.h>

#include <algorithm>
#include <array>
#include <cstdio>

#include "support/random.hpp"
#include "support/results.hpp"

namespace {

enum class FaultKind { offset, drift, gain, noisy, spikes, stuck, together, lag };
constexpr std::array kNames = {"offset", "drift", "gain", "noisy", "spikes", "stuck", "together", "lag", "unclear"};
// Of the panels of each kind, the fewest in which the fault must be named rightly.
constexpr std::array<std::size_t, 8> kFewestRight = {97, 98, 94, 99, 87, 100, 100, 90};
constexpr std::size_t kPanelsOfEachKind = 100;

// The first source is faulty, and for `together` the first few. Sizes are in units of a sound source's noise.
class FaultyPanel {
public:
    FaultyPanel(FaultKind kind, std::uint64_t seed) : random_(seed), kind_(kind) {
        const bool group = kind == FaultKind::together;
        sources_ = group ? one_of({12, 20, 40}) : one_of({5, 8, 12, 20, 40});
        faulty_ = group ? 2 + random_.below(sources_ / 6) : 1;
        if (kind == FaultKind::gain || kind == FaultKind::stuck) swing_ = between(10, 60);
        if (kind == FaultKind::lag) {
            lag_ = static_cast<double>(1 + random_.below(3));
            swing_ = 1.5 * size_ * pace_ / lag_;
            onset_ = 0;
        }
        for (std::size_t source = 0; source < sources_; ++source) {
            offsets_.push_back(offset_size_ * random_.normal());
            noises_.push_back(between(0.8, 1.25));
        }
    }

    std::size_t sources() const { return sources_; }
    std::size_t faulty() const { return faulty_; }
    std::size_t rounds() const { return rounds_; }

    support::Table next() {
        support::Table table(sources_, dim_);
        for (std::size_t column = 0; column < dim_; ++column) {
            const double truth =
                level_ + swing_ * std::sin(static_cast<double>(round_) / pace_ + static_cast<double>(column));
            const double shared = random_.normal();
            for (std::size_t source = 0; source < sources_; ++source) {
                double value = truth + offsets_[source] + noises_[source] * noise();
                const bool at_fault = source < faulty_ && column == 0 && round_ >= onset_;
                if (at_fault) value = spoil(value, shared);
                if (resolution_ > 0) value = resolution_ * std::round(value / resolution_);
                table(source, column) = random_.chance(absent_) ? std::nan("") : unit_ * value;
            }
        }
        ++round_;
        return table;
    }

private:
    double between(double low, double high) { return low + (high - low) * random_.uniform(); }
    std::size_t one_of(std::initializer_list<std::size_t> choices) {
        return choices.begin()[random_.below(choices.size())];
    }
    double noise() { return heavy_tails_ ? random_.sign() * random_.exponential() / std::sqrt(2.0) : random_.normal(); }

    double spoil(double value, double shared) {
        const double progress = static_cast<double>(round_ - onset_) / static_cast<double>(rounds_ - onset_);
        if (round_ == onset_) frozen_ = random_.chance(0.5) ? value : level_ + side_ * 3 * swing_;
        switch (kind_) {
            case FaultKind::offset:
                return value + side_ * size_;
            case FaultKind::drift:
                return value + side_ * 2 * size_ * progress;
            case FaultKind::gain:
                return value * (1 + side_ * size_ / 25);
            case FaultKind::noisy:
                return value + size_ * random_.normal();
            case FaultKind::spikes:
                return random_.chance(spike_share_) ? value + random_.sign() * size_ * between(4, 10) : value;
            case FaultKind::stuck:
                return frozen_;
            case FaultKind::lag:
                return value + swing_ * (std::sin((static_cast<double>(round_) - lag_) / pace_) -
                                         std::sin(static_cast<double>(round_) / pace_));
            default:
                return value + size_ * shared;
        }
    }

    support::Random random_;
    FaultKind kind_;
    std::size_t sources_ = 0;
    std::size_t faulty_ = 0;
    std::size_t round_ = 0;
    std::size_t rounds_ = one_of({40, 80, 150, 300});
    std::size_t dim_ = one_of({1, 1, 3});
    std::size_t onset_ =
        random_.chance(0.5) ? 0 : static_cast<std::size_t>(between(0.1, 0.6) * static_cast<double>(rounds_));
    double size_ = between(3, 12);
    double side_ = random_.sign();
    double spike_share_ = between(0.05, 0.25);
    double unit_ = std::pow(10.0, between(-3, 3));
    double level_ = between(-50, 100);
    double swing_ = between(0, 60);
    double pace_ = between(2, 12);
    double offset_size_ = between(0, 0.7);
    double absent_ = random_.chance(0.5) ? 0 : between(0, 0.15);
    double resolution_ = random_.chance(0.5) ? 0 : between(0.1, 1);
    bool heavy_tails_ = random_.chance(0.3);
    double frozen_ = 0;
    double lag_ = 0;
    std::vector<double> offsets_;
    std::vector<double> noises_;
};

}  // namespace

TEST_CASE("in the confusion table, each fault is found and named rightly, and few sound sources are blamed") {
    std::printf("| Fault made | Suspect |");
    for (const char* name : kNames) std::printf(" %s |", name);
    std::printf("\n");
    std::size_t sound = 0;
    std::size_t blamed = 0;
    for (std::size_t made = 0; made < kFewestRight.size(); ++made) {
        std::array<std::size_t, kNames.size()> counts{};
        std::size_t suspected = 0;
        for (std::size_t i = 0; i < kPanelsOfEachKind; ++i) {
            FaultyPanel panel(static_cast<FaultKind>(made), made * kPanelsOfEachKind + i);
            support::Reports reports;
            for (std::size_t round = 0; round < panel.rounds(); ++round) reports.add_round(panel.next());
            const support::Review review(reports);
            sound += panel.sources() - panel.faulty();
            for (const auto source : review.suspects())
                blamed += static_cast<std::size_t>(source) >= panel.faulty() ? 1 : 0;
            const support::Verdict verdict = review.verdict(0);
            if (!verdict.suspect) continue;
            ++suspected;
            ++counts.at(
                static_cast<std::size_t>(std::find(kNames.begin(), kNames.end(), verdict.kind) - kNames.begin()));
        }
        std::printf("| %s | %zu |", kNames[made], suspected);
        for (const std::size_t count : counts) std::printf(" %zu |", count);
        std::printf("\n");
        CAPTURE(made);
        CHECK(counts[made] >= kFewestRight[made]);
        CHECK(suspected - counts[made] <= 3);
    }
    std::printf("Sound sources blamed: %zu of %zu\n", blamed, sound);
    CHECK(200 * blamed <= sound);
}
