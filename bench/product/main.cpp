// The product methods' time a round through the C API, on one thread, as ratios to work timed in the same run.
#include <algorithm>
#include <cstdio>
#include <ctime>
#include <functional>
#include <string>

#include "support/client.hpp"
#include "support/random.hpp"

namespace {

using namespace support;

constexpr std::size_t kSources = std::size_t{1} << 20U;
// Enough for the groups to go from one to as many as min_group allows.
constexpr std::size_t kRounds = 20;

template <class Work>
double milliseconds(Work work) {
    const std::clock_t start = std::clock();
    work();
    return 1000.0 * static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
}

double median(Values values) {
    std::sort(values.begin(), values.end());
    return values[values.size() / 2];
}

Client single_threaded(std::size_t sources, const OptionList& options) {
    Client client(sources, options);
    check(orme_set_threads(client.get(), 1));
    return client;
}

// Each threshold adds a label of four bytes to each source's saved state, and `gaussian` has one threshold.
std::size_t thresholds(const OptionList& options) {
    const auto bytes_for_a_source = [](const OptionList& list) {
        const Client one(1, list);
        const Client two(2, list);
        one.push({{0}});
        two.push({{0}, {0}});
        return two.save().size() - one.save().size();
    };
    return 1 + (bytes_for_a_source(options) - bytes_for_a_source({{"method", "gaussian"}, {"scale", "1"}})) / 4;
}

void against_selection(const char* name, const OptionList& options, const std::function<double(Random&)>& value) {
    Random random(1);
    const Client client = single_threaded(kSources, options);
    Table round(kSources, 1);
    Values ours;
    Values theirs;
    for (std::size_t i = 0; i < kRounds; ++i) {
        for (double& report : round.values) report = value(random);
        ours.push_back(milliseconds([&] { check(orme_push_round(client.get(), round.values.data(), kSources, 1)); }));
        Values& values = round.values;
        theirs.push_back(
            milliseconds([&] { std::nth_element(values.begin(), values.begin() + kSources / 2, values.end()); }));
    }
    const std::size_t count = thresholds(options);
    std::printf("| %s | %zu | %.1f | %.1f | %.2f |\n", name, count, median(ours), median(theirs),
                median(ours) / median(theirs) / static_cast<double>(count));
}

}  // namespace

int main() {
    const OptionList binary = {{"method", "binary"}};
    const OptionList gaussian = {{"method", "gaussian"}, {"scale", "1"}};
    const OptionList nonparametric = {{"method", "nonparametric"}, {"scale", "1"}};
    const auto normal = [](Random& random) { return random.normal(); };

    std::printf("| 2^20 sources | thresholds | round, ms | nth_element, ms | ratio for each threshold |\n");
    std::printf("| --- | --- | --- | --- | --- |\n");
    against_selection("binary, rate 0.5", binary, [](Random& random) { return random.chance(0.5) ? 1 : 0; });
    against_selection("binary, rate 0.3", binary, [](Random& random) { return random.chance(0.3) ? 1 : 0; });
    against_selection("binary, rate 0.05", binary, [](Random& random) { return random.chance(0.05) ? 1 : 0; });
    against_selection("gaussian", gaussian, normal);
    against_selection("nonparametric", nonparametric, normal);
}
