// Feeds many keys of 8 sources through the C API, a batch for each round.
// Usage: bench_feed [KEYS [ROUNDS]]    Without KEYS, it compares 10,000 keys with 1,000.
#include <cstdlib>

#include "support/feed_client.hpp"
#include "support/heap.hpp"
#include "timing.hpp"

namespace {

constexpr std::size_t kSources = 8;
constexpr std::int64_t kSecond = 1'000'000'000;

#ifdef COUNT_MEMORY
constexpr const char* kUnit = "megabytes";
#else
constexpr const char* kUnit = "seconds";
#endif

double cost_of(std::size_t key_count, std::size_t rounds) {
    support::Names names;
    for (std::size_t k = 0; k < key_count; ++k) names.push_back(std::string("key-").append(std::to_string(k)));
    for (std::size_t s = 0; s < kSources; ++s) names.push_back(std::string("source-").append(std::to_string(s)));
    std::vector<const char*> keys;
    std::vector<const char*> sources;
    for (std::size_t row = 0; row < key_count * kSources; ++row) {
        keys.push_back(names[row / kSources].c_str());
        sources.push_back(names[key_count + row % kSources].c_str());
    }
    std::vector<std::int64_t> times(keys.size());
    support::Values values(keys.size());

    const support::FeedClient feed({{"every", std::to_string(60 * kSecond)}});
    support::check(orme_feed_set_threads(feed.get(), 1));
    std::size_t closed = 0;
    [[maybe_unused]] const double seconds = bench::seconds([&] {
        for (std::size_t t = 0; t < rounds; ++t) {
            for (std::size_t row = 0; row < keys.size(); ++row) {
                const std::size_t s = row % kSources;
                times[row] = static_cast<std::int64_t>(60 * t + s) * kSecond;
                values[row] = 20 + static_cast<double>((31 * (row / kSources) + 17 * s + 7 * t * (s + 1)) % 64) / 64;
            }
            orme_table* refused = nullptr;
            support::check(orme_feed_add_batch(feed.get(), keys.data(), sources.data(), times.data(), values.data(),
                                               nullptr, keys.size(), 1, &refused));
            if (support::Rows(refused).size() > 0) throw std::runtime_error("a reading was refused");
            if (t + 1 == rounds) feed.flush();
            closed += feed.rounds().numbers("estimate").size();
            feed.alerts();
        }
    });
    if (closed != key_count * rounds) throw std::runtime_error("a round is missing");
#ifdef COUNT_MEMORY
    return static_cast<double>(support::heap::live_bytes()) / 1e6;
#else
    return seconds;
#endif
}

}  // namespace

int main(int argc, char** argv) {
    const std::size_t rounds = argc > 2 ? std::strtoul(argv[2], nullptr, 10) : 40;
    if (argc > 1) {
        std::printf("%s %.3f\n", kUnit, cost_of(std::strtoul(argv[1], nullptr, 10), rounds));
        return 0;
    }
    const double few = cost_of(1000, rounds);
    const double many = cost_of(10'000, rounds);
    std::printf("1,000 keys: %.3f %s; 10,000 keys: %.3f %s; ratio %.1f\n", few, kUnit, many, kUnit, many / few);
}
