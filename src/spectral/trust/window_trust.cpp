#include "spectral/trust/window_trust.hpp"

#include <algorithm>
#include <cmath>

#include "spectral/tuning.hpp"

namespace orme {

// A round in which nothing stands out, and with which nothing leaves, may keep the trust as it is.
bool WindowTrust::carry(std::size_t known_sources, const SourceValues& trust, Team team, std::span<double> weights) {
    if (!carried_.is_open(known_sources) || !history_.expiring().empty()) return false;
    Window& round = work_.round;
    trust.gather(round.sources(), weights);
    if (sum_of(weights) < 1 || !carried_.absorb(round, weights, team)) return false;
    if (!work_.solver.is_plainly_within_noise(round, rules_.epsilon, carried_.noise(), weights)) {
        work_.start_vector.aim(round, team);
        work_.trust.assign(weights.begin(), weights.end());
        work_.overruled.assign(round.size(), 0);
        work_.solver.solve(round, rules_, carried_.noise(), work_.start_vector, {}, {work_.trust, work_.overruled},
                           team);
        if (!std::ranges::equal(work_.trust, weights)) return false;
    }
    history_.prepare(work_.chunk, carried_.sources_in_window());
    return true;
}

TrustSolver::Verdict WindowTrust::solve(std::size_t known_sources, const SourceValues& trust, Team team,
                                        std::span<double> weights) {
    work_.open_round(history_, known_sources, team);
    work_.carried = carry(known_sources, trust, team, weights);
    if (work_.carried) return {carried_.noise(), false, true};

    work_.open_window(history_, known_sources, team);
    Window& window = work_.window;
    for (SourceValues* values : {&first_warm_, &later_warm_}) values->reserve(known_sources);

    // Weights start afresh from 1, so a repaired source is forgiven.
    work_.trust.assign(window.size(), 1);
    work_.overruled.assign(window.size(), 0);
    first_warm_.gather(window.sources(), work_.first_warm);
    later_warm_.gather(window.sources(), work_.later_warm);
    TrustSolver::Verdict verdict = work_.solver.solve(window, rules_, std::nullopt, work_.start_vector,
                                                      {work_.first_warm, work_.later_warm, carried_.was_used()},
                                                      {work_.trust, work_.overruled}, team);
    carried_.renew(window, known_sources, work_.chunk.totals.columns, verdict, work_.trust,
                   verdict.headroom > 0 ? work_.solver.top_projections() : std::span<const double>());

    work_.strictest.assign(weights.size(), 1);
    const auto note_strictest = [&] {
        for (std::size_t i = 0; i < weights.size(); ++i)
            work_.strictest[i] = std::min(work_.strictest[i], work_.solver.strictest()[i]);
    };
    if (verdict.exceeded) note_strictest();

    // A source that turns suddenly stands out in this round long before it does in the window.
    std::copy_n(work_.trust.begin(), weights.size(), weights.begin());
    if (!history_.staying().empty()) {
        const TrustSolver::Weights now = {weights, std::span(work_.overruled).first(weights.size())};
        if (work_.solver.solve(work_.round, rules_, verdict.noise, work_.start_vector, {}, now, team).exceeded) {
            verdict.exceeded = true;
            note_strictest();
        }
    }
    verdict.exceeded = verdict.exceeded && excess_moves_estimate(weights, team);
    return verdict;
}

// Whether over epsilon of this round's reporters look bad, and the mean depends on whether that excess counts.
bool WindowTrust::excess_moves_estimate(std::span<const double> weights, Team team) {
    std::vector<double>& change = work_.strictest;
    for (std::size_t i = 0; i < weights.size(); ++i) change[i] = std::min(change[i], weights[i]);
    const auto reporters = static_cast<double>(weights.size());
    const double mass = sum_of(change);
    const double excess = reporters - mass - rules_.epsilon * reporters;
    if (excess <= 0 || mass < 1) return excess > 0;
    for (double& weight : change)
        weight = (weight + (1 - weight) * excess / (reporters - mass)) / (mass + excess) - weight / mass;
    work_.image.resize(change.size());
    work_.round.multiply(change, work_.image, team);
    const double squares = kernels().dot(change.data(), work_.image.data(), change.size());
    return squares > kTuning.exceeded_shift * kTuning.exceeded_shift * work_.round.totals().columns;
}

void WindowTrust::commit(std::size_t known_sources, SourceValues& trust) noexcept {
    const std::span<const Source> sources = (work_.carried ? work_.round : work_.window).sources();
    carried_.commit(known_sources, sources);
    if (work_.carried) return history_.commit(work_.chunk);

    trust.scatter(known_sources, sources, work_.trust);
    first_warm_.scatter(known_sources, sources, work_.first_warm);
    later_warm_.scatter(known_sources, sources, work_.later_warm);
    for_each_leaver([&](Source source) {
        for (SourceValues* values : {&trust, &first_warm_, &later_warm_}) values->reset(source);
    });
    history_.commit(work_.chunk);
}

void WindowTrust::forget(Source source) noexcept {
    for (SourceValues* values : {&first_warm_, &later_warm_}) values->forget(source);
    history_.forget(source);
    carried_.drop();
}

void WindowTrust::save(Writer& writer) const {
    for (const SourceValues* values : {&first_warm_, &later_warm_}) values->save(writer);
    history_.save(writer);
    carried_.save(writer);
}

void WindowTrust::load(Reader& reader, std::size_t known_sources) {
    for (SourceValues* values : {&first_warm_, &later_warm_})
        values->load(reader, known_sources, -kMostWarm, kMostWarm);
    history_.load(reader, known_sources);
    if (reader.version() >= 2) carried_.load(reader, known_sources);
}

}  // namespace orme
