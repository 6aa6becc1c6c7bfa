#include "diverse/diverse.hpp"

#include <numeric>

#include "base/error.hpp"
#include "base/select.hpp"
#include "core/intake.hpp"
#include "core/weights.hpp"
#include "diverse/clipped_mean.hpp"
#include "diverse/constants.hpp"
#include "diverse/gram.hpp"
#include "diverse/likeness.hpp"
#include "diverse/pair_memory.hpp"
#include "diverse/weighted_mean.hpp"
#include "spectral/source_values.hpp"
#include "spectral/spectral.hpp"

namespace orme::diverse {
namespace {

// Of trust and of a source's weight, so that no product of them is 0.
constexpr double kLeastWeight = 1e-30;

double power(double base, int exponent) noexcept {
    double product = 1;
    for (int i = 0; i < exponent; ++i) product *= base;
    return product;
}

// How far two sources count as copies of each other, from 0 to 1.
double overlap(Likeness likeness) noexcept {
    return power(std::max<double>(likeness.cosine, power(std::max(0.0F, likeness.profile), kProfilePower)), 2);
}

// How far another source, of this weight, counts as an opponent, from 0 to 1.
double opposition(Likeness likeness, double weight) noexcept {
    return power(std::max(0.0F, -likeness.cosine) * std::min(1.0, weight / kFullOpponent), kOppositionPower);
}

class Diverse final : public Method {
public:
    explicit Diverse(const Settings& settings) : epsilon_(settings.epsilon) {}

    std::unique_ptr<Method> clone() const override { return std::make_unique<Diverse>(*this); }
    bool can_shard() const noexcept override { return true; }
    bool rates_sources() const noexcept override { return true; }

    std::span<double> measure(const Round& round, Team team) override {
        if (round.rows() > ORME_MAX_DIVERSE_REPORTS) {
            fail(ORME_ERROR_LIMIT, "the round has ", round.rows(), " reports, but the limit of method diverse is ",
                 ORME_MAX_DIVERSE_REPORTS, "; send a sample of them, or use method adaptive");
        }
        trust_.gather(round.sources, work_.weights);
        const auto most_trusted = std::ranges::max_element(work_.weights) - work_.weights.begin();
        return work_.gram.measure(round, static_cast<std::size_t>(most_trusted), team);
    }

    void prepare(const Round& round, Team team) override {
        const InnerProducts products = find_reporters(round);
        memory_.prepare(work_.sources, round.known_sources);
        trust_.reserve(round.known_sources);
        trust_.gather(work_.sources, work_.weights);
        work_.warnings = work_.gram.warnings();
        if (can_judge()) {
            weigh(products);
        } else {
            work_.shares.assign(work_.sources.size(), 1);
        }
        apply_source_weights(round);
        work_.mean.prepare(round, work_.rows, work_.shares, team);
    }

    void commit(const Round& round, Team /*team*/, Results& results) noexcept override {
        if (can_judge()) {
            memory_.commit(work_.sources, round.known_sources, work_.blended);
            trust_.scatter(round.known_sources, work_.sources, work_.weights);
        }
        work_.mean.run(round, work_.gram.plain_tiles(), results);
        results.warnings |= work_.warnings;
        results.reporters.assign(work_.sources.begin(), work_.sources.end());
        results.round_weights.assign(work_.shares.begin(), work_.shares.end());
    }

    void forget(Source source) noexcept override {
        memory_.forget(source);
        trust_.forget(source);
    }

    void trust(std::span<double> out) const noexcept override {
        for (Source source = 0; source < out.size(); ++source) out[source] = trust_[source];
    }

    void save(Writer& writer) const override {
        trust_.save(writer);
        memory_.save(writer);
    }

    void load(Reader& reader, std::size_t known_sources) override {
        trust_.load(reader, known_sources, 0, 1);
        memory_.load(reader, known_sources);
    }

private:
    // Of two reports, neither can be blamed.
    bool can_judge() const noexcept { return work_.sources.size() >= 3; }

    // The method's steps. They turn the reporters' old trust into their new, and give each its share.
    void weigh(InnerProducts products) {
        const std::size_t count = products.rows;
        std::vector<double>& weights = work_.weights;
        ClippedMean& centre = work_.centre;

        // 1. Drop the absurdly far, and find the clipped mean under the old trust.
        centre.start(products);
        for (double& weight : weights) weight = std::max(weight, kLeastWeight);
        centre.fit(weights, epsilon_);
        if (centre.dropped() > share_of(epsilon_, count)) work_.warnings |= ORME_WARN_EPSILON_EXCEEDED;

        // 2. Compare the reports as seen from that mean, and blend that with what is remembered.
        work_.likeness.measure(centre, count);
        work_.blended.resize(triangle_size(count));
        for (std::size_t i = 0; i < count; ++i) {
            for (std::size_t j = 0; j < i; ++j)
                work_.blended[triangle_place(i, j)] = memory_.blend(i, j, work_.likeness.of(centre, i, j));
        }

        // 3. Lower the weight of a source that has more copies than is usual, and then of one with more opponents.
        weights.assign(count, 1);
        lower_above_usual(kCopiesExponent, [](Likeness likeness, double /*weight*/) { return overlap(likeness); });
        lower_above_usual(kOpponentsExponent, opposition);

        // 4. Find the clipped mean under those weights.
        centre.fit(weights, epsilon_);
        work_.shares.assign(centre.shares().begin(), centre.shares().end());
        for (std::size_t i = 0; i < count; ++i) weights[i] *= centre.nearness()[i];
    }

    // Scales each weight by min(1, median count / count)^exponent. A source's count is 1 plus a term for each other.
    template <class Term>
    void lower_above_usual(int exponent, const Term& term) {
        std::vector<double>& weights = work_.weights;
        std::vector<double>& counts = work_.counts;
        counts.assign(weights.size(), 1);
        for (std::size_t i = 0; i < counts.size(); ++i) {
            for (std::size_t j = 0; j < i; ++j) {
                const Likeness likeness = work_.blended[triangle_place(i, j)];
                counts[i] += term(likeness, weights[j]);
                counts[j] += term(likeness, weights[i]);
            }
        }
        work_.sorted.assign(counts.begin(), counts.end());
        const double usual = select_value(work_.sorted, counts.size() / 2);
        for (std::size_t i = 0; i < counts.size(); ++i) weights[i] *= power(std::min(1.0, usual / counts[i]), exponent);
    }

    // Returns their inner products. Only a sharded round has rows without a value.
    InnerProducts find_reporters(const Round& round) {
        work_.rows.clear();
        work_.sources.clear();
        for (std::uint32_t row = 0; row < round.rows(); ++row) {
            if (!work_.gram.has_values(row)) continue;
            work_.rows.push_back(row);
            work_.sources.push_back(round.sources[row]);
        }
        if (work_.rows.empty()) fail_without_data((work_.gram.warnings() & ORME_WARN_INVALID_VALUE) != 0);
        if (round.sharded) work_.gram.require_range();
        const InnerProducts all = work_.gram.products();
        if (work_.rows.size() == round.rows()) return all;
        work_.products.clear();
        for (std::size_t i = 0; i < work_.rows.size(); ++i) {
            for (std::size_t j = 0; j <= i; ++j) work_.products.push_back(all(work_.rows[i], work_.rows[j]));
        }
        return {work_.products, work_.rows.size()};
    }

    // They scale the shares alone, so that a source cannot buy trust with them.
    void apply_source_weights(const Round& round) {
        std::vector<double>& shares = work_.shares;
        if (!round.weights.empty()) {
            std::vector<double>& capped = work_.source_weights;
            capped.resize(shares.size());
            for (std::size_t i = 0; i < shares.size(); ++i) capped[i] = round.weights[work_.rows[i]];
            cap_weights(capped, epsilon_, work_.sorted);
            for (std::size_t i = 0; i < shares.size(); ++i) shares[i] *= std::max(capped[i], kLeastWeight);
        }
        const double total = std::accumulate(shares.begin(), shares.end(), 0.0);
        for (double& share : shares) share /= total;
    }

    struct Work {
        Gram gram;
        ClippedMean centre;
        RoundLikeness likeness;
        WeightedMean mean;
        // For each reporter.
        std::vector<std::uint32_t> rows;
        std::vector<Source> sources;
        std::vector<double> weights;
        std::vector<double> counts;
        std::vector<double> shares;
        std::vector<double> source_weights;
        std::vector<double> sorted;
        // For each pair of reporters.
        std::vector<double> products;
        std::vector<Likeness> blended;
        unsigned warnings = 0;
    };

    double epsilon_;
    SourceValues trust_{1};
    PairMemory memory_;
    Scratch<Work> work_;
};

}  // namespace

std::unique_ptr<Method> make_diverse(const Settings& settings, std::size_t /*sources*/) {
    return settings.epsilon == 0 ? make_mean(settings) : std::make_unique<Diverse>(settings);
}

}  // namespace orme::diverse
