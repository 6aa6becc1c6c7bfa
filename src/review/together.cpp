#include "review/together.hpp"

#include "review/constants.hpp"
#include "review/diagnosis/groups.hpp"

namespace orme::review {
namespace {

constexpr std::size_t kNamedPartners = 3;
// A group may be only partly suspect, so the noisiest of the other sources are tried as members too.
constexpr std::size_t kMostOtherPartners = 64;
constexpr double kLeastPartnerNoise = 1.5;
// With fewer readings, a source's mean gap is left in, as it cannot be told from what the group shares.
constexpr std::size_t kFewestToCentre = 16;
// In a source's own standard deviations, so that no one round makes a correlation.
constexpr double kLargestDeviation = 3;

struct Candidate {
    std::size_t source;
    double size = 0;  // the root mean square of its scores, on the coordinate where that is largest
    std::size_t coordinate = 0;
};

// Sources that share an offset, a drift or a gain are correlated too, but those words say more.
bool has_no_pattern(FaultKind kind) {
    return kind == FaultKind::noisy || kind == FaultKind::spikes || kind == FaultKind::unclear;
}

std::vector<Candidate> candidates_of(const Findings& findings) {
    std::vector<Candidate> candidates;
    std::vector<std::pair<double, std::size_t>> noisy;
    for (std::size_t i = 0; i < findings.sources.size(); ++i) {
        const SourceFindings& found = findings.sources[i];
        const double noise = findings.figures[i * findings.dim + found.coordinate].noise;
        if (found.suspect() ? has_no_pattern(found.verdict.fault.kind) : found.trust < kLowTrust) {
            candidates.push_back({i});
        } else if (!found.suspect() && noise > kLeastPartnerNoise) {
            noisy.emplace_back(-noise, i);
        }
    }
    if (candidates.empty()) return candidates;
    std::sort(noisy.begin(), noisy.end());
    for (std::size_t i = 0; i < std::min(noisy.size(), kMostOtherPartners); ++i)
        candidates.push_back({noisy[i].second});
    return candidates;
}

// The candidate's scores in the rounds at fault, standardised.
std::vector<Deviation> deviations_of(std::span<const Readings> readings, const Findings& findings,
                                     Candidate& candidate) {
    const SourceFindings& found = findings.sources[candidate.source];
    std::vector<Deviation> deviations;
    for (std::size_t coordinate = 0; coordinate < readings.size(); ++coordinate) {
        std::vector<Reading> series = readings[coordinate].of(candidate.source);
        std::erase_if(series, [&](const Reading& reading) {
            return found.suspect() && (reading.time < found.verdict.first || reading.time > found.verdict.last);
        });
        Moments scores;
        for (const Reading& reading : series) scores.add(reading.score());
        const double centre = series.size() >= kFewestToCentre ? scores.mean : 0;
        const double size = std::sqrt(scores.squares / scores.count + square(scores.mean - centre));
        if (!(size > 0)) continue;
        if (size > candidate.size) candidate = {candidate.source, size, coordinate};
        // A coordinate on which the source is sound counts for less.
        const double weight = std::min(size, kLargestDeviation);
        for (const Reading& reading : series) {
            const double deviation =
                std::clamp((reading.score() - centre) / size, -kLargestDeviation, kLargestDeviation);
            deviations.push_back({static_cast<std::uint32_t>(coordinate * findings.rounds.size() + reading.round),
                                  static_cast<float>(weight * deviation)});
        }
    }
    return deviations;
}

// Scores a source that is no suspect yet by how much it shares with its group.
void score_member(const Readings& readings, const Candidate& candidate, double correlation, Findings& findings) {
    SourceFindings& found = findings.sources[candidate.source];
    const Fit& fit = readings.fit();
    const double spread = readings.baseline().spread;
    const double bound = std::max(kTogether * fit.start().widening, fit.tolerance() * fit.panel().unit / spread);
    const double score = correlation * candidate.size / bound;
    if (found.trust >= kLowTrust || score <= found.score) return;
    found.score = findings.figures[candidate.source * findings.dim + candidate.coordinate].score = score;
    found.coordinate = static_cast<std::uint32_t>(candidate.coordinate);
    found.effect = readings.effect_of(candidate.source);
    found.verdict.fault.size = candidate.size * spread;
    found.verdict.first = findings.rounds[readings.places_of(candidate.source).front().round];
    found.verdict.last = findings.rounds[readings.places_of(candidate.source).back().round];
}

}  // namespace

void find_groups(std::span<const Readings> readings, Findings& findings) {
    std::vector<Candidate> candidates = candidates_of(findings);
    if (candidates.size() < 2) return;
    std::vector<std::vector<Deviation>> deviations;
    deviations.reserve(candidates.size());
    for (Candidate& candidate : candidates) deviations.push_back(deviations_of(readings, findings, candidate));
    for (const std::vector<Member>& group : correlated_groups(deviations, findings.rounds.size() * findings.dim)) {
        for (const Member& member : group) {
            const Candidate& candidate = candidates[member.candidate];
            SourceFindings& found = findings.sources[candidate.source];
            if (!found.suspect()) score_member(readings[candidate.coordinate], candidate, member.correlation, findings);
            if (!found.suspect()) continue;
            Verdict& verdict = found.verdict;
            verdict.fault.kind = FaultKind::together;
            verdict.fault.rate = member.correlation;
            verdict.across_coordinates = true;
            verdict.other_coordinates = 0;
            verdict.group_size = group.size();
            for (std::size_t i = 0; i < group.size() && verdict.partners.size() < kNamedPartners; ++i) {
                if (group[i].candidate == member.candidate) continue;
                verdict.partners.push_back(findings.sources[candidates[group[i].candidate].source].source);
            }
        }
    }
}

}  // namespace orme::review
