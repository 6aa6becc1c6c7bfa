#include "diagnose/diagnosis.hpp"

#include "diagnose/classify.hpp"
#include "diagnose/groups.hpp"

namespace orme::cli::diagnose {
namespace {

// With fewer rounds than this, and at least so many columns, the columns together say more than any one.
constexpr std::size_t kFewRounds = 16;
constexpr std::size_t kManyColumns = 16;
constexpr std::size_t kNamedPartners = 3;
constexpr std::size_t kMostOtherPartners = 64;
constexpr double kLeastPartnerNoise = 1.5;
// In a source's own standard deviations, so that no one round makes a correlation.
constexpr double kLargestDeviation = 3;

// Appends the readings' scores, standardised. `centred` takes their mean away first.
void append_deviations(Series readings, bool centred, std::size_t columns, std::vector<Deviation>& out) {
    Moments scores;
    for (const Reading& reading : readings) scores.add(reading.score());
    const double centre = centred ? scores.mean : 0;
    const double size = std::sqrt(scores.squares / scores.count + square(scores.mean - centre));
    if (!(size > 0)) return;
    // A column in which the source is sound counts for less.
    const double say = std::min(size, kLargestDeviation);
    for (const Reading& reading : readings) {
        const double deviation = std::clamp((reading.score() - centre) / size, -kLargestDeviation, kLargestDeviation);
        out.push_back({static_cast<std::uint32_t>(reading.round * columns + reading.column),
                       static_cast<float>(say * deviation)});
    }
}

bool far_off(Series readings) {
    constexpr double most_score = 10;
    constexpr double least_mean_square = 4;
    Moments squares;
    for (const Reading& reading : readings) squares.add(square(std::min(std::abs(reading.score()), most_score)));
    return squares.mean > least_mean_square;
}

}  // namespace

Diagnosis::Diagnosis(const Recording& recording, const std::vector<bool>& trusted)
    : recording_(recording), rounds_(recording.rounds()), profiles_(trusted.size()) {
    std::vector<GapSummary> summaries;
    std::vector<double> worst(trusted.size(), -1);
    for (std::size_t column = 0; column < recording.columns(); ++column) {
        const Baseline& baseline = baselines_.emplace_back(measure_baseline(rounds_, column, trusted, summaries));
        for (std::size_t source = 0; source < summaries.size(); ++source) {
            const GapSummary& summary = summaries[source];
            if (summary.gaps.count == 0 || summary.severity <= worst[source]) continue;
            worst[source] = summary.severity;
            profiles_[source] = {column};
            if (summary.cut) continue;
            profiles_[source].offset = summary.gaps.mean * baseline.spread;
            profiles_[source].noise = baseline.noise_ratio(summary.scores.variance(), trusted[source]);
        }
    }
}

std::vector<Diagnosis::Rows> Diagnosis::rows_of(std::span<const std::size_t> sources) const {
    std::vector<std::size_t> place(profiles_.size(), sources.size());
    for (std::size_t i = 0; i < sources.size(); ++i) place[sources[i]] = i;
    std::vector<Rows> rows(sources.size());
    for (std::uint32_t round = 0; round < rounds_.size(); ++round) {
        const std::vector<std::uint32_t>& present = rounds_[round]->sources;
        for (std::uint32_t row = 0; row < present.size(); ++row) {
            if (place[present[row]] < sources.size()) rows[place[present[row]]].push_back({round, row});
        }
    }
    return rows;
}

Diagnosis::Rows Diagnosis::rows_in(Rows rows, Stretch rounds) {
    std::erase_if(rows, [&](Row row) { return row.round < rounds.begin || row.round >= rounds.end; });
    return rows;
}

std::vector<Reading> Diagnosis::readings_in(const Rows& rows, std::size_t column) const {
    std::vector<Reading> readings;
    for (const auto [place, row] : rows) {
        const RecordedRound& round = *rounds_[place];
        const double value = round.values[row * recording_.columns() + column];
        const double gap = baselines_[column].gap(value, round.estimate[column]);
        if (std::isnan(gap)) continue;
        readings.push_back({place, column, static_cast<double>(round.number), value, round.estimate[column], gap,
                            baselines_[column].round_scale[place]});
    }
    return readings;
}

std::vector<Reading> Diagnosis::readings_of(std::size_t source) const {
    return readings_in(rows_of({&source, 1}).front(), profiles_[source].column);
}

Finding Diagnosis::examine_across_columns(std::size_t source, const Rows& rows) const {
    // All gaps are put in one column's spread. A few rounds cannot tell a source's noise from its offsets.
    Baseline baseline = baselines_[profiles_[source].column];
    if (baseline.noise > 0) baseline.noise = 1;
    std::vector<Reading> readings;
    for (std::size_t column = 0; column < recording_.columns(); ++column) {
        const double ratio = baselines_[column].spread / baseline.spread;
        for (Reading reading : readings_in(rows, column)) {
            reading.gap *= ratio;
            reading.scale *= ratio;
            readings.push_back(reading);
        }
    }
    Fault fault = classify_across_columns(readings, baseline).fault;
    fault.across_columns = true;
    return {fault, {0, rounds_.size()}};
}

Finding Diagnosis::examine(std::size_t source, const Rows& rows) const {
    if (rounds_.empty()) return {};  // a saved state has suspects, even if this run brings no round
    if (rows.size() < kFewRounds && recording_.columns() >= kManyColumns) return examine_across_columns(source, rows);
    const std::size_t column = profiles_[source].column;
    const std::vector<Reading> readings = readings_in(rows, column);
    auto [fault, stretch] = classify_over_time(readings, baselines_[column]);
    if (fault.kind == FaultKind::unclear && fault.doubt != Doubt::mixed) {
        // A fault too slight to show in any one column may show in all together.
        return fault.doubt == Doubt::looks_sound && recording_.columns() > 1 ? examine_across_columns(source, rows)
                                                                             : Finding{fault, {0, rounds_.size()}};
    }

    if (recording_.input_columns() > 1) fault.column = recording_.column_name(column);
    const std::size_t first = readings[stretch.begin].round;
    const std::size_t last = readings[stretch.end - 1].round;
    const auto skips_after = [&](std::size_t round) { return rounds_[round + 1]->number > rounds_[round]->number + 1; };
    if (stretch.begin > 0) {
        fault.since = *rounds_[first]->label;
        fault.approximate = fault.kind == FaultKind::drift || skips_after(first - 1);
    }
    if (stretch.end < readings.size()) {
        fault.until = *rounds_[last]->label;
        fault.approximate = fault.approximate || skips_after(last);
    } else if (const std::string* since = recording_.unchanged_since(source, column);
               since != nullptr && fault.kind == FaultKind::stuck && fault.since) {
        fault.since = *since;
        fault.approximate = false;
    }
    const Rows at_fault = rows_in(rows, {first, last + 1});
    for (std::size_t other = 0; other < recording_.columns(); ++other) {
        if (other != column && far_off(readings_in(at_fault, other))) ++fault.other_columns;
    }
    return {fault, {first, last + 1}};
}

// A group may be only partly distrusted, so the noisiest of the other sources are tried as members too.
std::vector<std::size_t> Diagnosis::noisy_others(std::span<const std::size_t> suspects) const {
    std::vector<bool> suspect(profiles_.size());
    for (const std::size_t source : suspects) suspect[source] = true;
    std::vector<std::size_t> others;
    for (std::size_t source = 0; source < profiles_.size(); ++source) {
        if (!suspect[source] && profiles_[source].noise > kLeastPartnerNoise) others.push_back(source);
    }
    std::ranges::stable_sort(others, std::greater{}, [&](std::size_t source) { return profiles_[source].noise; });
    others.resize(std::min(others.size(), kMostOtherPartners));
    return others;
}

// Sources that share an offset, a drift or a gain are correlated too, but those words say more.
void Diagnosis::find_groups(std::span<const std::size_t> sources, const std::vector<Rows>& rows,
                            std::vector<Finding>& findings) const {
    std::vector<std::size_t> places;
    std::vector<std::vector<Deviation>> candidates;
    for (std::size_t i = 0; i < sources.size(); ++i) {
        const FaultKind kind = findings[i].fault.kind;
        if (kind != FaultKind::noisy && kind != FaultKind::spikes && kind != FaultKind::unclear) continue;
        const Rows at_fault = rows_in(rows[i], findings[i].stretch);
        places.push_back(i);
        candidates.emplace_back();
        for (std::size_t column = 0; column < recording_.columns(); ++column) {
            append_deviations(readings_in(at_fault, column), at_fault.size() >= kFewRounds, recording_.columns(),
                              candidates.back());
        }
    }
    for (const std::vector<Member>& group : correlated_groups(candidates, rounds_.size() * recording_.columns())) {
        for (const Member& member : group) {
            Fault& fault = findings[places[member.candidate]].fault;
            fault.kind = FaultKind::together;
            fault.rate = member.correlation;
            fault.column.clear();
            fault.other_columns = 0;
            fault.group_size = group.size();
            for (const Member& other : group) {
                if (fault.partners.size() == kNamedPartners) break;
                if (other.candidate == member.candidate) continue;
                fault.partners.emplace_back(orme_source_name(recording_.estimator(), sources[places[other.candidate]]));
            }
        }
    }
}

std::vector<Fault> Diagnosis::faults_of(std::span<const std::size_t> suspects) const {
    if (suspects.empty()) return {};
    std::vector<std::size_t> sources(suspects.begin(), suspects.end());
    std::ranges::copy(noisy_others(suspects), std::back_inserter(sources));
    const std::vector<Rows> rows = rows_of(sources);
    std::vector<Finding> findings;
    findings.reserve(sources.size());
    for (std::size_t i = 0; i < sources.size(); ++i) findings.push_back(examine(sources[i], rows[i]));
    find_groups(sources, rows, findings);
    findings.resize(suspects.size());
    std::vector<Fault> faults;
    faults.reserve(findings.size());
    for (Finding& finding : findings) {
        if (recording_.columns() < recording_.input_columns()) finding.fault.examined_columns = recording_.columns();
        faults.push_back(std::move(finding.fault));
    }
    return faults;
}

}  // namespace orme::cli::diagnose
