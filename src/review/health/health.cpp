#include "review/health/health.hpp"

#include <bit>
#include <optional>

#include "base/error.hpp"
#include "base/storage.hpp"
#include "review/diagnosis/classify.hpp"
#include "review/diagnosis/suspect.hpp"
#include "review/health/judge.hpp"

namespace orme::review {
namespace {

// The first fit comes after so many rounds. The wait doubles until it is RecentRounds::kStride.
constexpr std::uint64_t kFirstFit = RecentRounds::kFewestRounds;
// A fit that starts from the last one needs no more passes than this.
constexpr std::size_t kWarmPasses = 4;
// A lasting fault is raised at a score of 1 + kCaution / reports, and cleared under kLowScore.
constexpr double kCaution = 16;
constexpr double kLowScore = 0.8;
// The usual spread is kept at up to so many levels.
constexpr std::size_t kMostKnots = 17;
constexpr std::size_t kNoRowOfTheRound = SIZE_MAX;

bool is_time_to_fit(std::uint64_t seen) {
    return seen >= kFirstFit && (seen % RecentRounds::kStride == 0 || std::has_single_bit(seen));
}

bool is_angle_at(std::size_t coordinate, const Settings& settings) {
    return std::binary_search(settings.angles.begin(), settings.angles.end(), coordinate);
}

Model model_of(const Fit& fit) {
    Model model;
    model.unit = fit.panel().unit;
    model.pivot = std::clamp(fit.pivot(), -kLargestValue, kLargestValue);
    model.step = std::min(fit.start().step, kLargestValue);
    model.floor = std::clamp(fit.start().floor, kLeastSpread, kLargestValue);
    model.repeat_chance = repeat_chance_of(fit);
    // A fit to few rounds may have found too small a spread.
    const double caution = 1 + kFirstFit / static_cast<double>(fit.panel().rounds());
    const std::span<const double> levels = fit.start().groups.levels();
    const std::size_t knots = std::min(levels.size(), kMostKnots);
    for (std::size_t knot = 0; knot < knots; ++knot) {
        const std::size_t group = knot * (levels.size() - 1) / std::max<std::size_t>(knots - 1, 1);
        model.levels.push_back(levels[group]);
        model.spreads.push_back(std::min(caution * std::sqrt(fit.usual_variances()[group]), kLargestValue));
    }
    return model;
}

// Spikes that come often are a lasting fault too, as an alert for each would be noise.
void learn(const SourceFit& source, Watch& watch) {
    watch.offset = source.offset;
    watch.gain = source.gain;
    watch.noise = std::clamp(source.noise, 1 / kMostNoise, kMostNoise);
    if (source.reports == 0) return;
    watch.spike_share = source.scattered / (source.reports + 1.0);
    const double spiky = source.scattered / most_faulty(source.reports);
    watch.lasting =
        std::max(source.traits.lasting(), spiky) > (watch.lasting ? kLowScore : 1 + kCaution / source.reports);
    if (!watch.lasting) watch.recovery = 0;
}

}  // namespace

void Health::refit(std::size_t coordinate, std::uint64_t number, const Settings& settings, Team team,
                   Step& step) const {
    const std::size_t sources = step.known_sources;
    std::vector<std::uint8_t> off;
    Panel panel = recent_.panel(coordinate, sources, off);
    if (is_angle_at(coordinate, settings)) panel.turn = settings.turn;
    Fit fit(std::move(panel), true, settings.tolerance, team);
    for (std::size_t report = 0; report < off.size(); ++report) {
        if (off[report] != 0) fit.start_faulty(report);
    }
    const bool warm = seen_ > RecentRounds::kStride && !models_.empty();
    for (std::size_t source = 0; warm && source < sources; ++source) {
        const Watch& watch = step.watches[source * dim() + coordinate];
        const Model& last = models_[coordinate];
        fit.start_from(source, watch.offset * last.unit, watch.gain, watch.noise, watch.lasting,
                       last.pivot * last.unit);
    }
    fit.refine({}, warm ? kWarmPasses : kPasses, team);
    step.models[coordinate] = model_of(fit);

    std::optional<Readings> readings;
    for (std::size_t source = 0; source < sources; ++source) {
        Watch& watch = step.watches[source * dim() + coordinate];
        const bool was_faulty = watch.faulty();
        learn(fit.sources()[source], watch);
        if (was_faulty || !watch.lasting) continue;
        if (!readings) readings.emplace(fit, std::span<const std::uint32_t>());
        const std::vector<Reading> series = readings->of(source);
        const Diagnosis found = diagnose(fit.sources()[source], series, *readings, Lags(*readings).of(source));
        watch.fault = found.fault;
        watch.since = number - recent_.rounds() + (series.empty() ? 0 : series[found.stretch.begin].round);
        watch.size = mean_gap(found.stretch.of(series));
    }
}

// The source's values that spoke for its fault. `row` is its place in the new round.
std::vector<Reading> Health::readings_off(Source source, std::size_t coordinate, const Watch& watch,
                                          std::uint64_t number, std::size_t row, const Step& step,
                                          Baseline& baseline) const {
    std::vector<Reading> readings;
    const auto add = [&](std::uint64_t time, double value, double level, double spread) {
        if (std::isnan(value) || spread == 0) return;
        if (readings.empty()) baseline.spread = spread;
        const double gap = (value / 2 - level / 2) / baseline.spread * 2;
        readings.push_back({0, true, readings.empty() || readings.back().estimate != level, static_cast<double>(time),
                            value, level, std::clamp(gap, -kLargestGap, kLargestGap),
                            std::clamp(spread / baseline.spread, kLeastSpread, kLargestValue)});
    };
    const std::uint64_t first = number - recent_.rounds();
    for (std::uint64_t time = std::max(watch.since, first); time < number && time <= watch.last_off; ++time) {
        const auto round = static_cast<std::size_t>(time - first);
        add(time, recent_.value_if_off(round, source, coordinate), recent_.level(round, coordinate),
            recent_.spread(round, coordinate));
    }
    if (watch.last_off == number && row != kNoRowOfTheRound) {
        add(number, step.round.values[row * dim() + coordinate], step.round.levels[coordinate],
            step.round.spreads[coordinate]);
    }
    return readings;
}

// Adds an event if the watch differs from the committed one. An episode is named from its values, and again when it
// ends; a lasting fault keeps the name that the fit gave it.
void Health::note_change(std::size_t place, Watch& watch, std::uint64_t number, std::size_t row, Step& step) const {
    const bool was_faulty = place < watches_.size() && watches_[place].faulty();
    if (watch.faulty() == was_faulty) return;
    const auto source = static_cast<Source>(place / dim());
    const std::size_t coordinate = place % dim();
    if (!(was_faulty ? watches_[place] : watch).lasting) {
        Baseline baseline;
        baseline.repeat_chance = (step.models.empty() ? models_ : step.models)[coordinate].repeat_chance;
        const std::vector<Reading> readings = readings_off(source, coordinate, watch, number, row, step, baseline);
        if (!readings.empty()) {
            watch.fault = classify_episode(readings, baseline);
            watch.size = mean_gap(readings);
        }
    }
    const std::uint64_t since = was_faulty ? watches_[place].since : watch.since;
    step.events.push_back(
        {watch.faulty(), source, static_cast<std::uint32_t>(coordinate), since, watch.size, watch.fault});
}

Health::Step Health::prepare(const Round& round, std::uint64_t number, const Settings& settings, Team team) {
    const std::size_t width = round.dim();
    if (width > ORME_MAX_HEALTH_VALUES / std::max<std::size_t>(round.known_sources, 1)) {
        fail(ORME_ERROR_LIMIT, "there are ", round.known_sources, " sources of ", width,
             " values, but with health=true the limit of their product is ", ORME_MAX_HEALTH_VALUES);
    }
    Step step;
    step.known_sources = round.known_sources;
    JudgedRound& judged = step.round;
    judged.sources = round.sources;
    judged.values.resize(round.rows() * width);
    judged.off.resize(judged.values.size());
    judged.levels.resize(width);
    judged.spreads.resize(width);
    for (std::size_t row = 0, at = 0; row < round.rows(); ++row) {
        for (std::size_t coordinate = 0; coordinate < width; ++coordinate) {
            const double value = round.at(row, coordinate);
            judged.values[at++] = round.usable(value) ? value : kUnknown;
        }
    }
    recent_.make_room_for(judged);
    if (!models_.empty()) make_room(watches_, round.known_sources * width);

    if (width != dim()) {
        // The coordinates now mean something else, so every alert ends and health starts afresh.
        for (std::size_t place = 0; place < watches_.size(); ++place) {
            const Watch& watch = watches_[place];
            if (!watch.faulty()) continue;
            step.events.push_back({false, static_cast<Source>(place / dim()), static_cast<std::uint32_t>(place % dim()),
                                   watch.since, watch.size, watch.fault});
        }
        return step;
    }
    if (is_time_to_fit(seen_)) {
        step.models.resize(width);
        step.watches = watches_;
        step.watches.resize(round.known_sources * width);
        for (std::size_t coordinate = 0; coordinate < width; ++coordinate)
            refit(coordinate, number, settings, team, step);
    }
    const std::vector<Model>& models = step.models.empty() ? models_ : step.models;
    if (models.empty()) return step;

    step.reporters.reserve(judged.values.size());
    for (const Source source : round.sources) {
        for (std::size_t place = source * width; place < (source + 1) * width; ++place) {
            step.reporters.push_back(step.models.empty() ? watch_at(place) : step.watches[place]);
        }
    }
    Judge judge(settings.tolerance, number);
    for (std::size_t coordinate = 0; coordinate < width; ++coordinate) {
        judge.judge(models[coordinate], coordinate, is_angle_at(coordinate, settings), judged, step.reporters);
    }
    for (std::size_t row = 0, at = 0; row < round.rows(); ++row) {
        for (std::size_t coordinate = 0; coordinate < width; ++coordinate, ++at) {
            Watch& watch = step.reporters[at];
            if (has_recovered(watch)) {
                watch.forget_traits();
                step.recovered.push_back(at);
            }
            note_change(round.sources[row] * width + coordinate, watch, number, row, step);
        }
    }
    if (step.watches.empty()) return step;

    // A fit may also change its verdict on a source that is absent.
    for (std::size_t place = 0; place < step.watches.size(); ++place) {
        if (std::binary_search(round.sources.begin(), round.sources.end(), place / width)) continue;
        note_change(place, step.watches[place], number, kNoRowOfTheRound, step);
    }
    std::ranges::sort(step.events, {}, [](const Event& event) { return std::pair(event.source, event.coordinate); });
    return step;
}

void Health::commit(Step& step) noexcept {
    const std::size_t width = step.round.levels.size();
    if (width != dim()) {
        seen_ = 0;
        models_.clear();
        watches_.clear();
    }
    if (!step.models.empty()) {
        models_.swap(step.models);
        watches_.swap(step.watches);
    }
    if (!models_.empty()) watches_.resize(step.known_sources * width);
    for (std::size_t row = 0; row * width < step.reporters.size(); ++row) {
        std::copy_n(&step.reporters[row * width], width, &watches_[step.round.sources[row] * width]);
    }
    // The values from before a repair would teach the next fit the same fault.
    for (const std::size_t at : step.recovered) recent_.erase(step.round.sources[at / width], at % width);
    recent_.add(step.round);
    events_.swap(step.events);
    ++seen_;
}

void Health::forget(Source source) noexcept {
    recent_.forget(source);
    if (!watches_.empty()) {
        const auto first = watches_.begin() + static_cast<std::ptrdiff_t>(source * dim());
        watches_.erase(first, first + static_cast<std::ptrdiff_t>(dim()));
    }
    std::erase_if(events_, [&](const Event& event) { return event.source == source; });
    for (Event& event : events_) event.source -= event.source > source ? 1 : 0;
}

bool Health::is_faulty(Source source) const noexcept {
    return !watches_.empty() && std::ranges::any_of(std::span(watches_).subspan(source * dim(), dim()), &Watch::faulty);
}

Table Health::event_table() const {
    Table table(events_.size());
    table.add_texts("event", events_, [](const Event& event) { return event.raised ? "raised" : "cleared"; });
    table.add_texts("kind", events_, [](const Event& event) { return name_of(event.fault.kind); });
    table.add_texts("sentence", events_, [](const Event& event) { return in_words(event.fault); });
    table.add_integers("source", events_, &Event::source);
    table.add_integers("coordinate", events_, &Event::coordinate);
    table.add_integers("since", events_, &Event::since);
    table.add_numbers("size", events_, &Event::size);
    return table;
}

}  // namespace orme::review
