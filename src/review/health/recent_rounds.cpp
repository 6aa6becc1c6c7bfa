#include "review/health/recent_rounds.hpp"

#include "base/reader.hpp"
#include "base/storage.hpp"
#include "base/writer.hpp"
#include "review/statistics.hpp"

namespace orme::review {
namespace {

template <class T>
void erase_front(std::vector<T>& entries, std::size_t count) noexcept {
    entries.erase(entries.begin(), entries.begin() + static_cast<std::ptrdiff_t>(count));
}

}  // namespace

void RecentRounds::make_room_for(const JudgedRound& round) {
    make_room(ends_, ends_.size() + 1);
    make_room(sources_, sources_.size() + round.sources.size());
    make_room(values_, values_.size() + round.values.size());
    make_room(off_, off_.size() + round.off.size());
    make_room(levels_, levels_.size() + round.levels.size());
    make_room(spreads_, spreads_.size() + round.spreads.size());
}

void RecentRounds::drop_oldest(std::size_t rounds) noexcept {
    const std::size_t rows = begin(rounds);
    erase_front(ends_, rounds);
    for (std::uint32_t& end : ends_) end -= static_cast<std::uint32_t>(rows);
    erase_front(sources_, rows);
    erase_front(values_, rows * dim_);
    erase_front(off_, rows * dim_);
    erase_front(levels_, rounds * dim_);
    erase_front(spreads_, rounds * dim_);
}

void RecentRounds::add(const JudgedRound& round) noexcept {
    if (round.levels.size() != dim_) drop_oldest(rounds());
    dim_ = round.levels.size();
    if (rounds() == kMostRounds) {
        drop_oldest(kStride);
    } else if (rounds() >= kFewestRounds && values_.size() + round.values.size() > kMostValues) {
        drop_oldest(std::min(rounds() / 4, rounds() - kFewestRounds + 1));
    }
    sources_.insert(sources_.end(), round.sources.begin(), round.sources.end());
    ends_.push_back(static_cast<std::uint32_t>(sources_.size()));
    values_.insert(values_.end(), round.values.begin(), round.values.end());
    off_.insert(off_.end(), round.off.begin(), round.off.end());
    levels_.insert(levels_.end(), round.levels.begin(), round.levels.end());
    spreads_.insert(spreads_.end(), round.spreads.begin(), round.spreads.end());
}

void RecentRounds::forget(Source source) noexcept {
    std::size_t kept = 0;
    std::size_t row = 0;
    for (std::uint32_t& end : ends_) {
        for (; row < end; ++row) {
            if (sources_[row] == source) continue;
            sources_[kept] = sources_[row] - (sources_[row] > source ? 1 : 0);
            for (std::size_t coordinate = 0; coordinate < dim_; ++coordinate) {
                values_[kept * dim_ + coordinate] = values_[row * dim_ + coordinate];
                off_[kept * dim_ + coordinate] = off_[row * dim_ + coordinate];
            }
            ++kept;
        }
        end = static_cast<std::uint32_t>(kept);
    }
    sources_.resize(kept);
    values_.resize(kept * dim_);
    off_.resize(kept * dim_);
}

void RecentRounds::erase(Source source, std::size_t coordinate) noexcept {
    for (std::size_t row = 0; row < sources_.size(); ++row) {
        if (sources_[row] == source) values_[row * dim_ + coordinate] = kUnknown;
    }
}

Panel RecentRounds::panel(std::size_t coordinate, std::size_t sources, std::vector<std::uint8_t>& off) const {
    Panel panel;
    panel.sources = sources;
    panel.starts.reserve(rounds() + 1);
    panel.who.reserve(sources_.size());
    panel.values.reserve(sources_.size());
    off.clear();
    off.reserve(sources_.size());
    for (std::size_t round = 0; round < rounds(); ++round) {
        for (std::size_t row = begin(round); row < ends_[round]; ++row) {
            const std::size_t at = row * dim_ + coordinate;
            if (std::isnan(values_[at])) continue;
            panel.who.push_back(sources_[row]);
            panel.values.push_back(values_[at]);
            off.push_back(off_[at]);
        }
        panel.end_round();
    }
    return panel;
}

double RecentRounds::value_if_off(std::size_t round, Source source, std::size_t coordinate) const noexcept {
    const auto present = std::span(sources_).subspan(begin(round), ends_[round] - begin(round));
    const auto found = std::lower_bound(present.begin(), present.end(), source);
    if (found == present.end() || *found != source) return kUnknown;
    const std::size_t at = (begin(round) + static_cast<std::size_t>(found - present.begin())) * dim_ + coordinate;
    return off_[at] != 0 ? values_[at] : kUnknown;
}

void RecentRounds::save(Writer& writer) const {
    writer.count(dim_);
    writer.count(rounds());
    for (std::size_t round = 0; round < rounds(); ++round) {
        writer.array(std::span(sources_).subspan(begin(round), ends_[round] - begin(round)));
    }
    writer.numbers(values_.data(), values_.size());
    writer.numbers(off_.data(), off_.size());
    writer.numbers(levels_.data(), levels_.size());
    writer.numbers(spreads_.data(), spreads_.size());
}

void RecentRounds::load(Reader& reader, std::size_t sources) {
    constexpr double most = std::numeric_limits<double>::max();
    dim_ = reader.count(ORME_MAX_HEALTH_VALUES);
    for (std::size_t left = reader.count(kMostRounds); left > 0; --left) {
        const std::vector<Source> present = reader.sources(sources);
        sources_.insert(sources_.end(), present.begin(), present.end());
        ends_.push_back(static_cast<std::uint32_t>(sources_.size()));
    }
    values_ = reader.numbers<double>(sources_.size() * dim_);
    off_ = reader.numbers<std::uint8_t>(values_.size());
    levels_ = reader.numbers<double>(rounds() * dim_);
    spreads_ = reader.numbers<double>(levels_.size());
    Reader::require(std::none_of(values_.begin(), values_.end(), [](double value) { return std::isinf(value); }),
                    "health holds an infinite value");
    Reader::require_within(off_, std::uint8_t{0}, std::uint8_t{1}, "a flag is neither 0 nor 1");
    Reader::require_within(levels_, -most, most, "health holds a level that is not finite");
    Reader::require_within(spreads_, 0.0, most, "health holds a spread that is negative or not finite");
}

}  // namespace orme::review
