#include "diagnose/stuck.hpp"

namespace orme::cli::diagnose {
namespace {

// The chance under which a run is no accident.
constexpr double kRare = 0.01;
constexpr double kMostSquaredScore = 100;

double error_in(Series series) {
    double sum = 0;
    for (const Reading& reading : series) sum += std::min(square(reading.score()), kMostSquaredScore);
    return sum;
}

}  // namespace

std::optional<Finding> find_stuck(Series series, Stretch faulty, const Baseline& baseline) {
    const double error = error_in(faulty.of(series));
    for (Stretch run; run.begin < series.size(); run.begin = run.end) {
        while (run.end < series.size() && series[run.end].value == series[run.begin].value) ++run.end;
        if (run.size() < 3 || std::pow(baseline.repeat_chance, static_cast<double>(run.size() - 1)) > kRare) continue;
        if (error_in(run.of(series)) <= error / 2) continue;
        Fault fault;
        fault.kind = FaultKind::stuck;
        fault.value = series[run.begin].value;
        return Finding{fault, run};
    }
    return std::nullopt;
}

}  // namespace orme::cli::diagnose
