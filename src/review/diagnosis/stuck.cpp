#include "review/diagnosis/stuck.hpp"

namespace orme::review {
namespace {

// The chance under which a run is no accident.
constexpr double kRare = 0.01;
constexpr double kMostStuckError = 100;

double error_in(Series series) {
    double sum = 0;
    for (const Reading& reading : series) sum += std::min(square(reading.score()), kMostStuckError);
    return sum;
}

}  // namespace

std::optional<Finding> find_stuck(Series series, Stretch faulty, const Baseline& baseline) {
    const double error = error_in(faulty.of(series));
    for (Stretch run; run.begin < series.size(); run.begin = run.end) {
        double repeats = 0;
        for (++run.end; run.end < series.size() && series[run.end].value == series[run.begin].value; ++run.end) {
            repeats += series[run.end].moved ? 1 : 0;
        }
        if (run.size() < std::min<std::size_t>(3, series.size()) || repeats == 0) continue;
        if (std::pow(baseline.repeat_chance, repeats) > kRare) continue;
        if (error_in(run.of(series)) <= error / 2) continue;
        Fault fault;
        fault.kind = FaultKind::stuck;
        fault.value = series[run.begin].value;
        fault.size = mean_gap(run.of(series));
        return Finding{fault, run};
    }
    return std::nullopt;
}

}  // namespace orme::review
