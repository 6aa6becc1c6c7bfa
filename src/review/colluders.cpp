#include "review/colluders.hpp"

#include <numeric>
#include <utility>

#include "spectral/trust/trust_solver.hpp"

namespace orme::review {
namespace {

constexpr std::size_t kMostColumns = 512;  // in a chunk
constexpr std::uint32_t kAbsent = UINT32_MAX;

// Each round of each coordinate is a column. A chunk takes columns for as long as at least half its cells are filled,
// so memory follows the reports.
class Chunks {
public:
    Chunks(std::size_t sources, std::size_t reports) : places_(sources, kAbsent) {
        if (HistoryChunk::gram_bytes(sources) > HistoryChunk::column_bytes(1, reports / 3) || sources > 256) return;
        std::vector<Source> all(sources);
        std::iota(all.begin(), all.end(), 0);
        gram_.reset(all, true);
    }

    void add(const Fit& fit, std::size_t round) {
        const Panel& panel = fit.panel();
        const auto who = std::span(panel.who).subspan(panel.starts[round], panel.count(round));
        const auto newcomers = static_cast<std::size_t>(
            std::count_if(who.begin(), who.end(), [&](Source source) { return places_[source] == kAbsent; }));
        const std::size_t cells = (members_.size() + newcomers) * (columns_.size() + 1);
        if (columns_.size() == kMostColumns || cells > 2 * (filled_ + who.size())) close();
        for (const Source source : who) {
            if (std::exchange(places_[source], 0) == kAbsent) members_.push_back(source);
        }
        columns_.emplace_back(&fit, round);
        filled_ += who.size();
    }

    std::vector<HistoryChunk> finish() {
        close();
        for (std::size_t member = gram_.size(); member-- > 0;) {
            if (gram_.counts[member] == 0) gram_.drop(member);
        }
        if (gram_.size() > 0) chunks_.push_back(std::move(gram_));
        return std::move(chunks_);
    }

private:
    void close() {
        if (columns_.empty()) return;
        std::sort(members_.begin(), members_.end());
        for (std::uint32_t place = 0; place < members_.size(); ++place) places_[members_[place]] = place;
        HistoryChunk chunk;
        chunk.reset(members_, false);
        chunk.levels.assign(members_.size() * columns_.size(), 0);
        chunk.gains.assign(columns_.size(), static_cast<float>(square(kQuantum)));
        for (std::size_t column = 0; column < columns_.size(); ++column) fill(chunk, column);
        if (gram_.size() > 0) {
            merger_.reserve(gram_, chunk);
            merger_.merge(gram_, chunk);
        } else {
            chunks_.push_back(std::move(chunk));
        }
        for (const Source source : members_) places_[source] = kAbsent;
        members_.clear();
        columns_.clear();
        filled_ = 0;
    }

    void fill(HistoryChunk& chunk, std::size_t column) const {
        const auto [fit, round] = columns_[column];
        const Panel& panel = fit->panel();
        for (std::size_t i = panel.starts[round]; i < panel.starts[round + 1]; ++i) {
            const std::uint32_t place = places_[panel.who[i]];
            const double quanta = fit->is_faulty(i) ? 0 : fit->deviations(i) / kQuantum;
            const auto level = static_cast<Level>(quanta + std::copysign(0.5, quanta));
            chunk.levels[column * chunk.size() + place] = level;
            chunk.counts[place] += 1;
            chunk.energies[place] += square(level * kQuantum);
        }
        chunk.totals += {1, 0, static_cast<double>(panel.count(round))};
    }

    std::vector<std::uint32_t> places_;  // by source
    std::vector<Source> members_;
    std::vector<std::pair<const Fit*, std::size_t>> columns_;
    std::size_t filled_ = 0;
    HistoryChunk gram_;  // of all sources, if that is the smaller form
    ChunkMerger merger_;
    std::vector<HistoryChunk> chunks_;
};

}  // namespace

std::vector<double> trust_over(std::span<const Fit> fits, double epsilon, Team team) {
    const std::size_t sources = fits.front().panel().sources;
    std::vector<double> trust(sources, 1);
    if (epsilon == 0) return trust;
    std::size_t reports = 0;
    for (const Fit& fit : fits) reports += fit.panel().size();
    Chunks builder(sources, reports);
    for (const Fit& fit : fits) {
        for (std::size_t round = 0; round < fit.panel().rounds(); ++round) {
            if (fit.panel().count(round) >= 2) builder.add(fit, round);
        }
    }
    const std::vector<HistoryChunk> chunks = builder.finish();
    if (chunks.empty()) return trust;

    Window window;
    window.open(chunks.front(), std::span(chunks).subspan(1), sources, team);
    StartVector start;
    start.aim(window, team);
    std::vector<double> kept(window.size(), 1);
    std::vector<double> overruled(window.size(), 0);
    TrustSolver().solve(window, {epsilon, false}, std::nullopt, start, {}, {kept, overruled}, team);
    for (std::size_t row = 0; row < kept.size(); ++row) trust[window.sources()[row]] = kept[row];
    return trust;
}

}  // namespace orme::review
