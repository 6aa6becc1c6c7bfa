#include "spectral/trust/window_trust.hpp"

#include <algorithm>

namespace orme {

TrustSolver::Verdict WindowTrust::solve(std::size_t known_sources, Team team, std::span<double> weights) {
    work_.open(history_, known_sources, team);
    Window& window = work_.window;
    for (SourceValues* values : {&first_warm_, &later_warm_}) values->reserve(known_sources);

    // Weights start afresh from 1, so a repaired source is forgiven.
    work_.trust.assign(window.size(), 1);
    work_.overruled.assign(window.size(), 0);
    first_warm_.gather(window.sources(), work_.first_warm);
    later_warm_.gather(window.sources(), work_.later_warm);
    TrustSolver::Verdict verdict =
        work_.solver.solve(window, rules_, std::nullopt, work_.start_vector, {work_.first_warm, work_.later_warm},
                           {work_.trust, work_.overruled}, team);

    // A source that turns suddenly stands out in this round long before it does in the window.
    std::copy_n(work_.trust.begin(), weights.size(), weights.begin());
    if (!history_.staying().empty()) {
        const TrustSolver::Weights now = {weights, std::span(work_.overruled).first(weights.size())};
        verdict.exceeded |=
            work_.solver.solve(work_.round, rules_, verdict.noise, work_.start_vector, {}, now, team).exceeded;
    }
    return verdict;
}

void WindowTrust::commit(std::size_t known_sources, SourceValues& trust) noexcept {
    const std::span<const Source> sources = work_.window.sources();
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
}

void WindowTrust::save(Writer& writer) const {
    for (const SourceValues* values : {&first_warm_, &later_warm_}) values->save(writer);
    history_.save(writer);
}

void WindowTrust::load(Reader& reader, std::size_t known_sources) {
    for (SourceValues* values : {&first_warm_, &later_warm_})
        values->load(reader, known_sources, -kMostWarm, kMostWarm);
    history_.load(reader, known_sources);
}

}  // namespace orme
