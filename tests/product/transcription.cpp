// With min_group=1, each method against a direct and slow transcription of its algorithm.
#include <map>
#include <numbers>
#include <numeric>

#include "api/methods.hpp"
#include "product/common.hpp"
#include "product/draws.hpp"
#include "product/glpk_fit.hpp"
#include "product/minimax.hpp"
#include "product/tail_bound.hpp"

using namespace support;
using orme::product::Grid;

namespace {

using Bits = std::vector<bool>;

// Keeps every bit that each source has sent.
class SlowGroups {
public:
    SlowGroups(std::size_t sources, double gamma) : histories_(sources), gamma_(gamma) {}

    // For each question, the size-weighted median of the capped group means: the median, over sources, of the mean of
    // each one's group.
    Values push(const std::vector<Bits>& questions, bool noisy = false) {
        std::map<Bits, std::vector<std::size_t>> groups;
        for (std::size_t source = 0; source < histories_.size(); ++source) groups[histories_[source]].push_back(source);
        Values medians;
        for (const Bits& bits : questions) {
            Values means;
            for (const auto& [history, members] : groups) {
                double ones = 0;
                for (const std::size_t source : members) ones += bits[source] ? 1 : 0;
                const double mean = ones / static_cast<double>(members.size());
                means.insert(means.end(), members.size(),
                             std::clamp(noisy ? 2 * mean - gamma_ / 2 : mean, 0.0, gamma_));
            }
            medians.push_back(median_of(means));
            for (std::size_t source = 0; source < bits.size(); ++source) histories_[source].push_back(bits[source]);
        }
        return medians;
    }

private:
    std::vector<Bits> histories_;
    double gamma_;
};

template <class Test>
Bits where(const Values& values, Test test) {
    Bits bits(values.size());
    std::transform(values.begin(), values.end(), bits.begin(), test);
    return bits;
}

// The noise of one step, with the library's own draws.
void add_noise(std::vector<Bits>& questions, double gamma, std::uint64_t step, std::size_t grouping) {
    using orme::product::draw;
    const std::uint64_t stream = draw(draw(draw(0, 0), step), grouping);
    for (std::size_t source = 0; source < questions[0].size(); ++source) {
        const double chance = orme::product::uniform_draw(stream, source);
        for (Bits& bits : questions) {
            if (chance < 0.5) bits[source] = chance < gamma / 4;
        }
    }
}

double within_range(double estimate, const Values& values) {
    return std::clamp(estimate, *std::min_element(values.begin(), values.end()),
                      *std::max_element(values.begin(), values.end()));
}

double slow_normal_quantile(double chance) {
    double low = -10;
    double high = 10;
    while (high - low > 1e-13) {
        const double middle = (low + high) / 2;
        (std::erfc(-middle / std::numbers::sqrt2) / 2 < chance ? low : high) = middle;
    }
    return low;
}

// At epsilon 0.1: a fifth on each side is pulled in.
double rough_centre(Values values) {
    std::sort(values.begin(), values.end());
    const std::size_t cut = (values.size() + 4) / 5;
    double sum = 0;
    for (const double value : values) sum += std::clamp(value, values[cut], values[values.size() - 1 - cut]);
    return sum / static_cast<double>(values.size());
}

class SlowIntegral {
public:
    SlowIntegral(std::size_t sources, const OptionList& list) : settings_(parsed(list)), grid_(settings_) {
        for (std::size_t i = 0; i < 2 * grid_.thresholds(); ++i) groups_.emplace_back(sources, grid_.gamma(i / 2));
    }

    // The mean of each list of centred values.
    Values means(const std::vector<Values>& projections) {
        const double step = grid_.step() * settings_.scale;
        Values sums(projections.size());
        for (std::size_t grouping = 0; grouping < groups_.size(); ++grouping) {
            const std::size_t index = grouping / 2;
            const double threshold = (static_cast<double>(index) + 0.5) * step;
            const double side = grouping % 2 == 0 ? 1 : -1;
            std::vector<Bits> questions(projections.size());
            for (std::size_t i = 0; i < projections.size(); ++i) {
                questions[i] = where(projections[i], [&](double value) { return side * value > threshold; });
            }
            if (settings_.label_noise) add_noise(questions, grid_.gamma(index), steps_, grouping);
            const Values shares = groups_[grouping].push(questions, settings_.label_noise);
            for (std::size_t i = 0; i < sums.size(); ++i) sums[i] += side * step * shares[i];
        }
        ++steps_;
        return sums;
    }

private:
    static orme::Settings parsed(const OptionList& list) {
        orme::Options options(orme::method_table());
        for (const auto& [name, value] : list) options.set(name, value);
        return options.settings();
    }

    orme::Settings settings_;
    Grid grid_;
    std::vector<SlowGroups> groups_;
    std::uint64_t steps_ = 0;
};

const std::vector<OptionList> kTailOptions = {
    {},
    {{"label_noise", "true"}},
    {{"tail", "moments"}, {"moments", "5"}, {"scale", "0.7"}},
    {{"tail", "0.5:0.6,1:0.2,2:0.03,3:0"}},
};

OptionList by_the_paper(const std::string& method, OptionList more) {
    more.emplace_back("min_group", "1");
    return product_options(method, more);
}

}  // namespace

TEST_CASE("binary matches its transcription, with and without a cap and label noise") {
    Random random(1);
    for (std::size_t trial = 0; trial < 60; ++trial) {
        const std::size_t sources = 1 + random.below(300);
        const double gamma = trial % 3 == 0 ? 0.25 : 1;
        const bool noisy = trial % 2 == 0;
        const Client client(sources, by_the_paper("binary", {{"gamma", std::to_string(gamma)},
                                                             {"label_noise", noisy ? "true" : "false"}}));
        SlowGroups groups(sources, gamma);
        for (std::uint64_t step = 0; step < 10;) {
            const std::size_t dim = 1 + random.below(3);
            const Table round = random_bits(random, sources, dim, random.uniform() * 0.6);
            Values expected;
            for (std::size_t column = 0; column < dim; ++column, ++step) {
                std::vector<Bits> bits = {where(column_of(round, column), [](double value) { return value == 1; })};
                if (noisy) add_noise(bits, gamma, step, 0);
                expected.push_back(groups.push(bits, noisy)[0]);
            }
            CHECK(largest_gap(client.push(round), expected) < 1e-15);
        }
    }
}

TEST_CASE("gaussian matches its transcription") {
    Random random(2);
    for (std::size_t sources = 20; sources < 200; sources += 7) {
        const Client client(sources, by_the_paper("gaussian", {{"scale", "1.5"}}));
        SlowGroups groups(sources, 1);
        for (std::size_t t = 0; t < 8; ++t) {
            const Values values = random.round(sources, 1, sources / 10, 2).values;
            const double centre = median_of(values);
            const Values shares = groups.push({where(values, [&](double value) { return value > centre; }),
                                               where(values, [&](double value) { return value >= centre; })});
            const double edge = 0.5 / static_cast<double>(sources);
            const double shift = slow_normal_quantile(std::clamp((shares[0] + shares[1]) / 2, edge, 1 - edge));
            const double expected = within_range(centre + 1.5 * shift, values);
            CHECK(largest_gap(client.push(Table::column(values)), {expected}) < 1e-10);
        }
    }
}

TEST_CASE("nonparametric matches its transcription, for each kind of tail") {
    constexpr std::size_t sources = 150;
    Random random(3);
    for (const OptionList& more : kTailOptions) {
        const OptionList options = by_the_paper("nonparametric", more);
        const Client client(sources, options);
        SlowIntegral integral(sources, options);
        for (const std::size_t dim : {1, 2, 1, 3}) {
            const Table round = random.round(sources, dim, sources / 10, 3);
            Values expected;
            for (std::size_t column = 0; column < dim; ++column) {
                Values values = column_of(round, column);
                const double centre = rough_centre(values);
                for (double& value : values) value -= centre;
                expected.push_back(centre + within_range(integral.means({values})[0], values));
            }
            CHECK(largest_gap(client.push(round), expected) < 1e-10);
        }
    }
}

TEST_CASE("block matches its transcription, in up to six dimensions") {
    constexpr std::size_t sources = 100;
    Random random(4);
    for (std::size_t trial = 0; trial < kTailOptions.size(); ++trial) {
        const std::size_t count = trial == 0 ? 70 : 9;
        OptionList options = by_the_paper("block", kTailOptions[trial]);
        options.emplace_back("directions", std::to_string(count));
        const Client client(sources, options);
        SlowIntegral integral(sources, options);
        for (const std::size_t dim : {2, 2, 6, 4, 3}) {
            const Table round = random.round(sources, dim, sources / 10, 2);
            Values directions(count * dim);
            orme::product::draw_directions(0, dim, directions);
            Values expected(dim);
            std::vector<Values> projections(count, Values(sources));
            for (std::size_t column = 0; column < dim; ++column) {
                expected[column] = rough_centre(column_of(round, column));
                for (std::size_t i = 0; i < count * sources; ++i) {
                    projections[i / sources][i % sources] +=
                        directions[i / sources * dim + column] * (round(i % sources, column) - expected[column]);
                }
            }
            const Values fit = glpk_fit(directions, integral.means(projections));
            for (std::size_t column = 0; column < dim; ++column) expected[column] += fit[column];
            CHECK(largest_gap(client.push(round), expected) < 1e-7);
        }
    }
}
