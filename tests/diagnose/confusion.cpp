// Random panels with one fault each. `test_diagnose -tc='*confusion*'` prints the table in docs/faults.md.
#include <doctest/doctest.h>

#include <array>
#include <cstdio>

#include "diagnose/run.hpp"
#include "support/random.hpp"

namespace orme::cli::diagnose {
namespace {

constexpr std::size_t kKinds = static_cast<std::size_t>(FaultKind::unclear);
constexpr std::size_t kPanelsOfEachKind = 100;

// The first source is faulty, and for `together` the first few. Sizes are in units of a sound source's noise.
class FaultyPanel {
public:
    FaultyPanel(FaultKind kind, std::uint64_t seed) : random_(seed), kind_(kind) {
        const bool group = kind == FaultKind::together;
        sources_ = group ? one_of({12, 20, 40}) : one_of({5, 8, 12, 20, 40});
        faulty_ = group ? 2 + random_.below(sources_ / 6) : 1;
        if (kind == FaultKind::gain || kind == FaultKind::stuck) swing_ = between(10, 60);
        for (std::size_t source = 0; source < sources_; ++source) {
            offsets_.push_back(offset_size_ * random_.normal());
            noises_.push_back(between(0.8, 1.25));
        }
    }

    std::size_t dim() const { return dim_; }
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
    std::vector<double> offsets_;
    std::vector<double> noises_;
};

}  // namespace

TEST_CASE("in the confusion table, each fault is named rightly nine times in ten") {
    std::printf("| Fault made | Distrusted |");
    for (std::size_t named = 0; named <= kKinds; ++named)
        std::printf(" %s |", name_of(static_cast<FaultKind>(named)).data());
    std::printf("\n");
    for (std::size_t made = 0; made < kKinds; ++made) {
        const auto kind = static_cast<FaultKind>(made);
        std::array<std::size_t, kKinds + 1> counts{};
        std::size_t distrusted = 0;
        for (std::size_t i = 0; i < kPanelsOfEachKind; ++i) {
            FaultyPanel panel(kind, made * kPanelsOfEachKind + i);
            Run run(panel.dim());
            for (std::size_t round = 0; round < panel.rounds(); ++round) run.push(panel.next());
            const auto faults = run.faults();
            if (!faults.contains("s0")) continue;
            ++distrusted;
            ++counts.at(static_cast<std::size_t>(faults.at("s0").kind));
        }
        std::printf("| %s | %zu |", name_of(kind).data(), distrusted);
        for (const std::size_t count : counts) std::printf(" %zu |", count);
        std::printf("\n");
        CAPTURE(made);
        CHECK(distrusted >= kPanelsOfEachKind / 3);
        CHECK(10 * counts.at(made) >= 9 * distrusted);
    }
}

}  // namespace orme::cli::diagnose
