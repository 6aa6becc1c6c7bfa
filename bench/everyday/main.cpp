// Default options on ordinary panels with ordinary faults, beside the median and the mean.
#include <cstdio>
#include <span>

#include "support/faulty_panel.hpp"

using namespace support;

namespace {

constexpr std::size_t kPanels = 200;  // for each fault
constexpr std::size_t kRounds = 200;
constexpr double kWild = 3;  // deviations outside the sound reports

struct Score {
    double squares = 0;
    bool wild = false;

    void add(const FaultyPanel& panel, std::size_t round, std::size_t column, double estimate) {
        squares += std::pow(estimate - panel.truths[round][column], 2);
        wild = wild || panel.excess(round, column, estimate) > kWild;
    }
};

struct Tally {
    Values ratios;  // of orme's error to the median's
    double log_mean_ratios = 0;
    double wild = 0;
    double blamed = 0;

    void add(const FaultyPanel& panel) {
        const Client client(panel.sources());
        std::array<Score, 3> scores;  // orme, the median, the mean
        for (std::size_t round = 0; round < kRounds; ++round) {
            const Values estimate = client.push(panel.rounds[round]);
            for (std::size_t i = 0; panel.has_sound_majority(round) && i < estimate.size(); ++i) {
                Values all = panel.reports(round, i, true);
                std::ranges::copy(panel.reports(round, i, false), std::back_inserter(all));
                std::ranges::sort(all);
                scores[0].add(panel, round, i, estimate[i]);
                scores[1].add(panel, round, i, (all[(all.size() - 1) / 2] + all[all.size() / 2]) / 2);
                scores[2].add(panel, round, i,
                              std::accumulate(all.begin(), all.end(), 0.0) / static_cast<double>(all.size()));
            }
        }
        if (scores[1].squares == 0) return;  // the sound never had a majority
        ratios.push_back(std::sqrt(scores[0].squares / scores[1].squares));
        log_mean_ratios += std::log(scores[2].squares / scores[1].squares) / 2;
        wild += scores[0].wild ? 1 : 0;
        const Values trust = client.trust();
        const auto sound = std::span(trust).subspan(panel.broken);
        blamed += static_cast<double>(std::ranges::count_if(sound, [](double t) { return t < 0.5; })) /
                  static_cast<double>(sound.size());
    }

    void print(const char* name) {
        std::ranges::sort(ratios);
        const auto panels = static_cast<double>(ratios.size());
        double logs = 0;
        for (const double ratio : ratios) logs += std::log(ratio);
        std::printf("| %s | %.2f | %.2f | %.2f | %.1f%% | %.1f%% |\n", name, std::exp(logs / panels),
                    ratios[ratios.size() * 99 / 100], std::exp(log_mean_ratios / panels), 100 * wild / panels,
                    100 * blamed / panels);
    }
};

}  // namespace

int main() {
    std::printf(
        "| Fault | Error / median's | 99th percentile | The mean's | Panels with a wild round | Sound sources "
        "distrusted |\n");
    std::printf("| --- | --- | --- | --- | --- | --- |\n");
    Random random(2024);
    for (std::size_t fault = 0; fault < kFaultNames.size(); ++fault) {
        Tally tally;
        for (std::size_t i = 0; i < kPanels; ++i) {
            const std::size_t sources = std::array{3, 3, 4, 5, 7, 10, 16, 40, 100}[random.below(9)];
            tally.add(draw_panel(sources, static_cast<Fault>(fault), kRounds, random));
        }
        tally.print(kFaultNames[fault]);
    }
}
