#include "api/feed_queues.hpp"

#include "base/reader.hpp"
#include "base/storage.hpp"
#include "base/writer.hpp"

namespace orme {

void FeedQueues::require_room() const {
    if (estimates_.size() >= ORME_MAX_QUEUED) {
        fail(ORME_ERROR_LIMIT, "the feed has queued the limit of ", ORME_MAX_QUEUED, " estimates; take its rounds");
    }
    if (alerts_.size() >= ORME_MAX_QUEUED) {
        fail(ORME_ERROR_LIMIT, "the feed has queued the limit of ", ORME_MAX_QUEUED, " alerts; take them");
    }
}

void FeedQueues::make_room_for_round() {
    require_room();
    make_room(rounds_, rounds_.size() + 1);
    make_room(estimates_, estimates_.size() + dim_);
    make_room(errors_, errors_.size() + dim_);
}

void FeedQueues::add_round(Round round, const Results* results) noexcept {
    rounds_.push_back(std::move(round));
    if (results != nullptr) {
        estimates_.insert(estimates_.end(), results->estimate.begin(), results->estimate.end());
        errors_.insert(errors_.end(), results->standard_error.begin(), results->standard_error.end());
    } else {
        estimates_.resize(estimates_.size() + dim_, std::numeric_limits<double>::quiet_NaN());
        errors_.resize(errors_.size() + dim_, std::numeric_limits<double>::quiet_NaN());
    }
}

void FeedQueues::add_alert(Alert alert) {
    require_room();
    alerts_.push_back(std::move(alert));
}

void FeedQueues::clear_rounds() noexcept {
    rounds_ = std::vector<Round>();
    estimates_ = std::vector<double>();
    errors_ = std::vector<double>();
}

Table FeedQueues::round_table() const {
    Table table(rounds_.size());
    table.add_texts("key", rounds_, &Round::key);
    table.add_integers("time", rounds_, &Round::time);
    table.add_integers("reports", rounds_, &Round::reports);
    table.add_integers("warnings", rounds_, &Round::warnings);
    table.add({"estimate", estimates_, dim_});
    table.add({"standard_error", errors_, dim_});
    return table;
}

Table FeedQueues::alert_table() const {
    Table table(alerts_.size());
    table.add_texts("key", alerts_, &Alert::key);
    table.add_texts("source", alerts_, &Alert::source);
    table.add_texts("event", alerts_, [](const Alert& alert) { return alert.raised ? "raised" : "cleared"; });
    table.add_texts("kind", alerts_, &Alert::kind);
    table.add_texts("sentence", alerts_, &Alert::sentence);
    table.add_integers("time", alerts_, &Alert::time);
    table.add_integers("since", alerts_, &Alert::since);
    table.add_integers("coordinate", alerts_, &Alert::coordinate);
    table.add_numbers("size", alerts_, &Alert::size);
    return table;
}

void FeedQueues::save(Writer& writer) const {
    writer.count(rounds_.size());
    for (const Round& round : rounds_) {
        writer.text(round.key);
        writer.number(round.time);
        writer.number(round.reports);
        writer.number(round.warnings);
    }
    writer.numbers(estimates_.data(), estimates_.size());
    writer.numbers(errors_.data(), errors_.size());
    writer.count(alerts_.size());
    for (const Alert& alert : alerts_) {
        writer.text(alert.key);
        writer.text(alert.source);
        writer.flag(alert.raised);
        writer.text(alert.kind);
        writer.text(alert.sentence);
        for (const std::int64_t number : {alert.time, alert.since, alert.coordinate}) writer.number(number);
        writer.number(alert.size);
    }
}

void FeedQueues::load(Reader& reader) {
    const auto text = [&] { return load_text(reader, ORME_MAX_NAME_BYTES); };
    const auto integer = [&] { return reader.number<std::int64_t>(); };
    for (std::size_t left = reader.count(ORME_MAX_QUEUED); left > 0; --left) {
        rounds_.push_back({text(), integer(), reader.count(ORME_MAX_SOURCES), reader.number<std::uint32_t>()});
    }
    estimates_ = reader.numbers<double>(rounds_.size() * dim_);
    errors_ = reader.numbers<double>(rounds_.size() * dim_);
    for (std::size_t left = reader.count(ORME_MAX_QUEUED); left > 0; --left) {
        alerts_.push_back(
            {text(), text(), reader.flag(), text(), text(), integer(), integer(), integer(), reader.number<double>()});
        const std::int64_t coordinate = alerts_.back().coordinate;
        Reader::require(coordinate >= -1 && coordinate < static_cast<std::int64_t>(dim_), "a coordinate is unknown");
    }
}

std::string load_text(Reader& reader, std::uint64_t most) {
    std::string text = reader.text(most);
    Reader::require(text.find('\0') == std::string::npos && is_utf8(text), "a text is not valid UTF-8");
    return text;
}

}  // namespace orme
