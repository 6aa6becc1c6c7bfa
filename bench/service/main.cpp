// An estimator in long service: a soak with churn, the cost of silent sources, and the coverage of standard errors.
// Usage: bench_service [soak] [silent] [coverage]
#include <unistd.h>

#include <cstdio>
#include <fstream>
#include <functional>
#include <map>

#include "support/heap.hpp"
#include "support/methods.hpp"
#include "timing.hpp"

using namespace support;

namespace {

double resident_mib() {
    double pages = 0;
    std::ifstream("/proc/self/statm") >> pages >> pages;
    return pages * static_cast<double>(sysconf(_SC_PAGESIZE)) / (1U << 20U);
}

// Five of the 50 lean by two deviations. Every tenth round one source is forgotten, and a new name takes its role.
void soak() {
    constexpr std::size_t rounds = 1'000'000;
    constexpr std::size_t stretch = rounds / 10;
    constexpr std::size_t sources = 50;
    constexpr std::size_t liars = 5;
    std::printf("| Rounds | Time / first stretch | Heap KiB | Resident MiB | Error / sound mean's |\n");
    std::printf("| --- | --- | --- | --- | --- |\n");
    Random random(1);
    const Client client(0);
    Names names = names_from(1'000'000, sources);
    std::vector<double> times(stretch);
    const std::size_t held_before = heap::live_bytes();
    double first = 0;
    double squares = 0;
    for (std::size_t round = 0; round < rounds; ++round) {
        const Table table = random.round(sources, 1, liars, 2);
        times[round % stretch] = bench::seconds([&] { squares += std::pow(client.push(table, names)[0], 2); });
        if (round % 10 == 9) {
            std::string& leaver = names[random.below(sources)];
            check(orme_forget_source(client.get(), leaver.c_str()));
            leaver = names_from(2'000'000 + round, 1)[0];
        }
        if ((round + 1) % stretch != 0) continue;
        const double time = bench::median(times);
        first = first > 0 ? first : time;
        std::printf("| %zu | %.2f | %zu | %.1f | %.3f |\n", round + 1, time / first,
                    (heap::live_bytes() - held_before) / 1024, resident_mib(),
                    std::sqrt(squares / stretch * (sources - liars)));
        std::fflush(stdout);
        squares = 0;
    }
}

// The regulars first arrived spread evenly among the million.
void silent() {
    std::printf("| Method | A round of 200 among a million silent sources, over one alone |\n| --- | --- |\n");
    const OptionList scaled = {{"scale", "1"}};
    // `filter` is left out: nothing expires there, so the silent stay in its history.
    for (const MethodCase& method :
         {MethodCase{"adaptive", {}}, {"binary", {}}, {"gaussian", scaled}, {"nonparametric", scaled}}) {
        const Client bare(0, method.options());
        const Client crowded(0, method.options());
        Random random(2);
        constexpr std::size_t batch = 100'000;
        for (std::size_t first = 0; first < 10 * batch; first += batch) {
            crowded.push(method.round(random, batch, 1), names_from(first, batch));
        }
        Names regulars;
        for (std::size_t i = 0; i < 200; ++i) regulars.push_back(names_from(5000 * i, 1)[0]);
        std::vector<double> ratios;
        for (int round = 0; round < 1200; ++round) {
            const Table table = method.round(random, regulars.size(), 1);
            const double crowded_time = bench::seconds([&] { crowded.push(table, regulars); });
            const double bare_time = bench::seconds([&] { bare.push(table, regulars); });
            ratios.push_back(crowded_time / bare_time);
        }
        ratios.erase(ratios.begin(), ratios.begin() + std::ssize(ratios) / 2);
        std::printf("| %s | %.2f |\n", method.name.c_str(), bench::median(ratios));
    }
}

void coverage() {
    Random random(3);
    const std::vector<std::pair<const char*, std::function<double()>>> noises = {
        {"normal", [&] { return random.normal(); }},
        {"Laplace", [&] { return random.sign() * random.exponential(); }},
        {"exponential", [&] { return random.exponential() - 1; }},
        {"lognormal, sigma 1", [&] { return std::exp(random.normal() - 0.5) - 1; }},
        {"lognormal, sigma 1.5", [&] { return std::exp(1.5 * random.normal() - 1.125) - 1; }},
    };
    std::printf(
        "| Noise | 3 sources | 5 | 10 | 30 | 100 | 1,000 | Bias at 30 | Bias at 1,000 |\n"
        "| --- | --- | --- | --- | --- | --- | --- | --- | --- |\n");
    constexpr int rounds = 4000;
    for (const auto& [name, draw] : noises) {
        std::printf("| %s |", name);
        std::map<std::size_t, double> biases;
        for (const std::size_t sources : {3, 5, 10, 30, 100, 1000}) {
            const Client client(sources);
            double covered = 0;
            for (int round = 0; round < rounds; ++round) {
                Table table(sources, 1);
                std::generate(table.values.begin(), table.values.end(), draw);
                const double error = client.push(table)[0];
                covered += std::abs(error) <= 1.96 * client.standard_error()[0] ? 100.0 / rounds : 0;
                biases[sources] += error / rounds;
            }
            std::printf(" %.0f%% |", covered);
        }
        std::printf(" %.2f | %.2f |\n", biases[30], biases[1000]);
    }
}

}  // namespace

int main(int argc, char** argv) {
    for (const auto& [name, run] :
         {std::pair<std::string, void (*)()>{"soak", soak}, {"silent", silent}, {"coverage", coverage}}) {
        if (argc > 1 && std::find(argv + 1, argv + argc, name) == argv + argc) continue;
        run();
        std::printf("\n");
    }
}
