#include "spectral/passes/tied_column_bounds.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>

#include "spectral/passes/tiles.hpp"
#include "spectral/tuning.hpp"

namespace orme {
namespace {

// A source's step fades by 1% a round, which is 29 codes in 250 rounds.
std::uint64_t codes_faded_by(std::uint64_t round) noexcept { return round / 250 * 29 + round % 250 * 29 / 250; }

double unpacked(std::uint32_t step) noexcept { return std::bit_cast<double>(std::uint64_t{step} << 32U); }

constexpr double kLeastStep = 0x1p-1020;
constexpr double kMostStep = 0x1p1023;

std::uint32_t packed(double step) noexcept {
    const double raised = step > kLeastStep ? step : kLeastStep;
    const auto bits = std::bit_cast<std::uint64_t>(raised < kMostStep ? raised : kMostStep);
    return static_cast<std::uint32_t>((bits + (std::uint64_t{1} << 31U)) >> 32U);
}

// What each code stands for, in usual steps.
const std::array<double, 256> kSizes = [] {
    std::array<double, 256> sizes{};
    for (int code = 1; code < 256; ++code)
        sizes[code] = std::exp2(static_cast<double>(code - kUnitCode) / kCodesPerOctave);
    return sizes;
}();

// The lower median of the trusted distances that are not 0, or 0 if there is none.
template <class T>
double first_step(Strip<T> strip, std::size_t column, double centre, std::span<const std::uint8_t> trusted,
                  std::vector<double>& distances) noexcept {
    std::size_t count = 0;
    for (std::size_t row = 0; row < strip.rows; ++row) {
        distances[count] = std::abs(strip.values[row * strip.pitch + column] - centre);
        count += trusted[row] != 0 && distances[count] > 0 ? 1 : 0;
    }
    if (count == 0) return 0;
    const auto middle = distances.begin() + static_cast<std::ptrdiff_t>((count - 1) / 2);
    std::nth_element(distances.begin(), middle, distances.begin() + static_cast<std::ptrdiff_t>(count));
    return *middle;
}

// A bit for each column with more values than this at its centre. A step off a tie that liars alone could make says
// nothing of sound events.
template <class T>
std::uint32_t held_by_more_than(std::size_t liars, const double* centres, Strip<T> strip) noexcept {
    std::uint32_t bits = 0;
    for (std::size_t i = 0; i < strip.width; ++i) {
        std::size_t count = 0;
        for (std::size_t row = 0; row < strip.rows; ++row) count += strip.row(row)[i] == centres[i] ? 1 : 0;
        bits |= (count > liars ? 1U : 0U) << i;
    }
    return bits;
}

}  // namespace

void TiedColumnBounds::reserve(const Round& round, const Reporters& reporters, const Locations& locations,
                               std::size_t workers) {
    std::size_t strips = locations.tied.size();
    while (strips > 0 && locations.tied[strips - 1] == 0) --strips;
    work_.active = strips > 0;
    if (!work_.active) return;

    make_room(place_of_, round.known_sources);
    place_of_.resize(round.known_sources, kNowhere);
    const auto unplaced = [&](Source source) { return place_of_[source] == kNowhere; };
    const std::size_t holders =
        holders_.size() + static_cast<std::size_t>(std::ranges::count_if(reporters.sources, unplaced));
    make_room(holders_, holders);
    if (states_.size() < strips) {
        states_.reserve(locations.tied.size());
        states_.resize(strips);
    }
    for (std::size_t strip = 0; strip < strips; ++strip) {
        if (locations.tied[strip] != 0) make_room(states_[strip].codes, holders * kStrip);
    }
    make_room(work_.trusted_holders, holders);
    work_.places.assign(round.rows(), 0);  // a row without a value raises nothing, so any place will do for it
    make_workspaces(work_.spaces, workers);
    for (Workspace& space : std::span(work_.spaces).first(workers)) {
        space.fresh.assign(std::max(round.rows(), holders) * kStrip, 0);
        space.distances.resize(round.rows());
    }
}

void TiedColumnBounds::begin(const Reporters& reporters, const SourceValues& trust, std::uint64_t now,
                             Witnesses witnesses) noexcept {
    if (!work_.active) return;
    work_.now = now;
    work_.witnesses = witnesses;
    for (std::size_t i = 0; i < reporters.rows.size(); ++i) {
        std::uint32_t& place = place_of_[reporters.sources[i]];
        if (place == kNowhere) {
            place = static_cast<std::uint32_t>(holders_.size());
            holders_.push_back(reporters.sources[i]);
        }
        work_.places[reporters.rows[i]] = place;
    }
    work_.trusted_holders.clear();
    for (std::uint32_t place = 0; place < holders_.size(); ++place) {
        if (trust[holders_[place]] > kTrusted) work_.trusted_holders.push_back(place);
    }
}

template <class T>
void TiedColumnBounds::encode(const double* centres, std::uint32_t tied, Strip<T> strip,
                              std::span<const std::uint8_t> trusted, StripState& state, Workspace& space) noexcept {
    PerColumn<double> units;
    std::uint32_t measured = tied;
    const bool some_new = std::ranges::count(state.steps, 0U) > 0;
    for (std::size_t i = 0; some_new && i < strip.width; ++i) {
        if (state.steps[i] != 0 || (tied >> i & 1U) == 0) continue;
        const double step = first_step(strip, i, centres[i], trusted, space.distances);
        if (step > 0) state.steps[i] = packed(step);
        if (step == 0) measured ^= 1U << i;
    }
    std::ranges::transform(state.steps, units.begin(), unpacked);
    Frame<T> frame = frame_of<T>(centres, units, strip.width);
    for (std::uint32_t rest = ~measured; rest != 0; rest &= rest - 1) frame.inverse[std::countr_zero(rest)] = 0;
    kernels().strips<T>().encode(strip, frame, space.fresh.data());
}

// The usual step moves toward the median of this round's trusted steps, and the codes move the other way.
void TiedColumnBounds::follow_steps(std::span<const std::uint8_t> trusted, StripState& state,
                                    Workspace& space) noexcept {
    const std::size_t rows = trusted.size();
    for (std::size_t row = 0; row < rows; ++row) {
        if (trusted[row] == 0) std::fill_n(&space.fresh[row * kStrip], kStrip, Code{0});
    }
    PerColumn<std::uint32_t> events;
    kernels().count_codes(space.fresh.data(), rows, {}, events);
    PerColumn<std::uint32_t> ranks;
    for (std::size_t i = 0; i < kStrip; ++i) ranks[i] = events[i] / 2 + 1;
    const auto most_move = static_cast<int>(kTuning.step_move);
    PerColumn<Code> steps;
    kernels().rank_codes(space.fresh.data(), rows, ranks, static_cast<Code>(kUnitCode - most_move),
                         std::bit_ceil(2U * most_move + 1), steps);
    PerColumn<int> shifts;
    PerColumn<double> moves;
    with_long_vectors([&] {
        for (std::size_t i = 0; i < kStrip; ++i)
            shifts[i] = std::max(kUnitCode - steps[i], -most_move) * (events[i] > 0 ? 1 : 0);
        for (std::size_t i = 0; i < kStrip; ++i) moves[i] = kSizes[kUnitCode - shifts[i]];
        // With no event the move is 1, and a step of 0 stays so.
        for (std::size_t i = 0; i < kStrip; ++i)
            state.steps[i] =
                packed(unpacked(state.steps[i]) * moves[i]) * (state.steps[i] > 0 || events[i] > 0 ? 1 : 0);
    });
    kernels().shift_codes(state.codes.data(), holders_.size(), shifts);
    kernels().shift_codes(state.confirmed.data(), 1, shifts);
}

// Writes rows of the witnesses' codes, and returns how many. A source that stays away from the tie is just broken.
template <class T>
std::size_t TiedColumnBounds::list_witnesses(const double* centres, Strip<T> strip,
                                             std::span<const std::uint8_t> trusted, const StripState& state,
                                             Code* out) const noexcept {
    if (!work_.witnesses.must_be_back) {
        const Code* codes = state.codes.data();
        for (const std::uint32_t place : work_.trusted_holders) {
            std::memcpy(out, codes + place * kStrip, kStrip);
            out += kStrip;
        }
        return work_.trusted_holders.size();
    }
    for (std::size_t row = 0; row < strip.rows; ++row) {
        const Code* codes = &state.codes[work_.places[row] * kStrip];
        for (std::size_t i = 0; i < strip.width; ++i)
            out[row * kStrip + i] = trusted[row] != 0 && strip.row(row)[i] == centres[i] ? codes[i] : 0;
    }
    return strip.rows;
}

void TiedColumnBounds::update(const StripVisit& visit, const Locations& locations,
                              std::span<const std::uint8_t> trusted) noexcept {
    const std::uint32_t tied = locations.tied[visit.first / kStrip];
    const double* centres = &locations.centres[visit.first];
    StripState& state = states_[visit.first / kStrip];
    Workspace& space = work_.spaces[visit.worker];
    Code* fresh = space.fresh.data();
    // These arrive while the round's values are encoded.
    for (std::size_t at = 0; at < state.codes.size(); at += kCacheLine) __builtin_prefetch(&state.codes[at], 1);
    std::visit(
        [&](auto strip) {
            const auto& [most_liars, must_be_back] = work_.witnesses;
            const std::uint32_t sound = must_be_back ? held_by_more_than(most_liars, centres, strip) : tied;
            encode(centres, tied & sound, strip, trusted, state, space);
        },
        visit.strip);

    const auto fade =
        static_cast<Code>(std::min<std::uint64_t>(255, codes_faded_by(work_.now) - codes_faded_by(state.updated)));
    state.updated = work_.now;
    state.codes.resize(holders_.size() * kStrip);
    kernels().raise_codes(state.codes.data(), holders_.size(), fade, fresh, work_.places.data(), trusted.size());
    follow_steps(trusted, state, space);

    const std::size_t witnesses =
        std::visit([&](auto strip) { return list_witnesses(centres, strip, trusted, state, fresh); }, visit.strip);
    PerColumn<std::uint32_t> ranks;
    ranks.fill(static_cast<std::uint32_t>(work_.witnesses.most_liars + 1));
    PerColumn<Code> reached;
    kernels().rank_codes(fresh, witnesses, ranks, 0, kSizes.size(), reached);
    const auto most_move = static_cast<int>(kTuning.step_move);
    with_long_vectors([&, fade, tied] {
#pragma omp simd
        for (unsigned i = 0; i < kStrip; ++i) {
            const int before = std::max(state.confirmed[i] - fade, 0);
            const int wanted = std::min<int>(reached[i], kUnitCode + static_cast<int>(kTuning.most_confirmed));
            const int moved = before == 0 ? wanted : std::min(std::max(wanted, before - most_move), before + most_move);
            state.confirmed[i] = static_cast<Code>(wanted * (tied >> i & 1U) != 0 ? moved : before);
        }
    });
}

const PerColumn<double>& TiedColumnBounds::confirmed(std::size_t first, std::uint32_t tied,
                                                     PerColumn<double>& out) const noexcept {
    static constexpr PerColumn<double> none{};
    if (tied == 0 || first / kStrip >= states_.size()) return none;
    const StripState& state = states_[first / kStrip];
    for (std::size_t i = 0; i < kStrip; ++i)
        out[i] = unpacked(state.steps[i]) * kSizes[state.confirmed[i] & (0U - (tied >> i & 1U))];
    return out;
}

double TiedColumnBounds::usual_step(std::size_t column) const noexcept {
    const std::uint32_t step = states_[column / kStrip].steps[column % kStrip];
    return step > 0 ? unpacked(step) : HUGE_VAL;
}

// The last holder takes the place that falls free.
void TiedColumnBounds::release(Source source) noexcept {
    if (source >= place_of_.size() || place_of_[source] == kNowhere) return;
    const std::uint32_t place = place_of_[source];
    const std::size_t last = holders_.size() - 1;
    for (StripState& state : states_) {
        const std::size_t rows = state.codes.size() / kStrip;
        for (std::size_t i = 0; place < rows && i < kStrip; ++i) {
            state.codes[place * kStrip + i] = last < rows ? state.codes[last * kStrip + i] : 0;
        }
        state.codes.resize(std::min(rows, last) * kStrip);
    }
    holders_[place] = holders_[last];
    place_of_[holders_[place]] = place;
    place_of_[source] = kNowhere;
    holders_.pop_back();
}

void TiedColumnBounds::forget(Source source) noexcept {
    release(source);
    if (source < place_of_.size()) place_of_.erase(place_of_.begin() + source);
    for (Source& holder : holders_) holder -= holder > source ? 1 : 0;
}

void TiedColumnBounds::save(Writer& writer) const {
    // A push that failed may have left states that were never used.
    std::size_t states = states_.size();
    while (states > 0 && states_[states - 1].updated == 0) --states;
    writer.array(holders_);
    writer.count(states);
    for (const StripState& state : std::span(states_).first(states)) {
        writer.number(state.updated);
        if (state.updated == 0) continue;
        writer.numbers(state.steps.data(), kStrip);
        writer.numbers(state.confirmed.data(), kStrip);
        writer.array(state.codes);
    }
}

void TiedColumnBounds::load(Reader& reader, std::size_t known_sources, std::uint64_t rounds) {
    holders_ = reader.array<Source>(known_sources);
    place_of_.assign(holders_.empty() ? 0 : known_sources, kNowhere);
    for (std::uint32_t place = 0; place < holders_.size(); ++place) {
        const Source source = holders_[place];
        Reader::require(source < known_sources && place_of_[source] == kNowhere, "a step has no source of its own");
        place_of_[source] = place;
    }
    const std::size_t states = reader.count(ORME_MAX_DIM / kStrip);
    reader.expect(states, sizeof(StripState::updated));
    states_.resize(states);
    for (StripState& state : states_) {
        state.updated = reader.number<std::uint64_t>();
        Reader::require(state.updated <= rounds, "a step is from a round to come");
        if (state.updated == 0) continue;
        reader.numbers(state.steps.data(), kStrip);
        const auto sound = [](std::uint32_t step) {
            return step == 0 || (unpacked(step) >= kLeastStep && unpacked(step) <= kMostStep);
        };
        Reader::require(std::ranges::all_of(state.steps, sound), "a usual step is out of range");
        // Version 1 let dead sources confirm a step, so its witnesses are heard again.
        if (reader.version() >= 2) reader.numbers(state.confirmed.data(), kStrip);
        state.codes = reader.array<Code>(holders_.size() * kStrip);
        Reader::require(state.codes.size() % kStrip == 0, "a row of steps is cut short");
    }
}

}  // namespace orme
