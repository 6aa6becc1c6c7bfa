#include "review/diagnosis/series.hpp"

#include "review/statistics.hpp"

namespace orme::review {
namespace {

// No one reading may outweigh more than a dozen sound ones.
constexpr double kMostSquaredScore = 25;
// The log-likelihood ratio that shows a fault, or shows that it had not begun or has ended.
constexpr double kEvidence = 7;
constexpr int kRefinements = 4;
constexpr std::size_t kNeighbours = 5;
// In robust standard deviations of the distance from the neighbours' median.
constexpr double kGlitch = 6;

// The log-likelihood ratio of a normal score with this variance to one with variance 1.
double evidence_of(double squared_score, double variance) {
    return (squared_score * (1 - 1 / variance) - std::log(variance)) / 2;
}

double mean_in(const std::vector<double>& values, Stretch stretch) {
    double sum = 0;
    for (std::size_t i = stretch.begin; i < stretch.end; ++i) sum += values[i];
    return stretch.size() > 0 ? sum / static_cast<double>(stretch.size()) : 0;
}

double evidence_in(const std::vector<double>& squares, Stretch stretch, double variance) {
    return static_cast<double>(stretch.size()) * evidence_of(mean_in(squares, stretch), variance);
}

// The stretch with the largest sum of evidence, by Kadane's scan.
Stretch likeliest(const std::vector<double>& squares, double variance) {
    const double base = evidence_of(0, variance);
    const double slope = evidence_of(1, variance) - base;
    Stretch best;
    double most = 0;
    double sum = 0;
    for (std::size_t i = 0, begin = 0; i < squares.size(); ++i) {
        if (sum <= 0) {
            sum = 0;
            begin = i;
        }
        sum += base + slope * squares[i];
        if (sum > most) {
            most = sum;
            best = {begin, i + 1};
        }
    }
    return best;
}

}  // namespace

Stretch faulty_stretch(Series series) {
    constexpr double least_variance = 1.3;
    std::vector<double> squares;
    for (const Reading& reading : series) squares.push_back(std::min(square(reading.score()), kMostSquaredScore));
    // The stretch and its variance are fitted in turn.
    Stretch stretch{0, series.size()};
    double variance = std::max(mean_in(squares, stretch), least_variance);
    for (int i = 0; i < kRefinements; ++i) {
        stretch = likeliest(squares, variance);
        variance = std::max(mean_in(squares, stretch), least_variance);
    }
    if (evidence_in(squares, stretch, variance) < kEvidence) return {};
    // A gross fault may be bounded by a single sound reading, which the capped scores would not show.
    const auto sound = [&](Stretch outside) {
        const bool gross = variance > 0.9 * kMostSquaredScore && mean_in(squares, outside) < 4;
        return gross || evidence_in(squares, outside, variance) < -kEvidence;
    };
    if (!sound({0, stretch.begin})) stretch.begin = 0;
    if (!sound({stretch.end, series.size()})) stretch.end = series.size();
    return stretch;
}

std::vector<Stretch> episodes_in(Series series) {
    std::vector<Stretch> episodes;
    for (std::size_t i = 0; i < series.size(); ++i) {
        if (!series[i].faulty) continue;
        if (episodes.empty() || episodes.back().end != i) episodes.push_back({i, i});
        ++episodes.back().end;
    }
    return episodes;
}

double mean_gap(Series series) {
    constexpr double most = std::numeric_limits<double>::max();
    const auto count = static_cast<double>(series.size());
    double half = 0;
    for (const Reading& reading : series) half += (reading.value / 2 - reading.estimate / 2) / count;
    return std::clamp(2 * half, -most, most);
}

std::vector<Reading> without_glitches(Series series) {
    if (series.size() < kNeighbours) return {series.begin(), series.end()};
    std::vector<double> distances;
    std::vector<double> steps;
    std::vector<double> near;
    for (std::size_t i = 0; i < series.size(); ++i) {
        const std::size_t first = std::min(i - std::min(i, kNeighbours / 2), series.size() - kNeighbours);
        near.clear();
        for (const Reading& reading : series.subspan(first, kNeighbours)) near.push_back(reading.gap);
        distances.push_back(std::abs(series[i].gap - median_of(near)) / series[i].scale);
        if (i > 0) steps.push_back(std::abs(series[i].gap - series[i - 1].gap) / series[i].scale);
    }
    const double limit = kGlitch * std::max(1.0, kMadToDeviation * median_of(steps) / std::sqrt(2.0));
    std::vector<Reading> kept;
    for (std::size_t i = 0; i < series.size(); ++i) {
        if (distances[i] <= limit) kept.push_back(series[i]);
    }
    return kept;
}

}  // namespace orme::review
