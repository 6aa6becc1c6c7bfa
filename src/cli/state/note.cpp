#include "state/note.hpp"

#include <charconv>
#include <cstdlib>
#include <nlohmann/json.hpp>

#include "common/failure.hpp"

namespace orme::cli {
namespace {

using Json = nlohmann::json;

constexpr const char* kMark = "orme_tool";
constexpr int kVersion = 1;
constexpr std::size_t kHashDigits = 16;

void require(bool sound) {
    if (!sound) refuse("its note is damaged");
}

// JSON has no NaN and no infinity.
Json from_number(double value) { return std::isfinite(value) ? Json(value) : Json(concat(value)); }
double to_number(const Json& json) {
    return json.is_string() ? std::strtod(json.get<std::string>().c_str(), nullptr) : json.get<double>();
}

Json from_numbers(const std::vector<double>& values) {
    Json json = Json::array();
    for (const double value : values) json.push_back(from_number(value));
    return json;
}
std::vector<double> to_numbers(const Json& json) {
    std::vector<double> values;
    for (const Json& value : json) values.push_back(to_number(value));
    return values;
}

Nanos to_time(const Json& json) {
    const auto time = json.get<Nanos>();
    require(time > -kFarthestTime - 2 * kLongestDuration && time < kFarthestTime + 2 * kLongestDuration);
    return time;
}

Json from_label(const Label& label) {
    Json json = {static_cast<int>(label.kind), label.readings};
    for (const Key& key : label.keys) json.push_back({from_number(key.major), key.minor, key.digits});
    return json;
}
Label to_label(const Json& json) {
    const auto kind = json.at(0).get<unsigned>();
    Label label{static_cast<Label::Kind>(kind), json.at(1).get<unsigned>()};
    require(kind <= static_cast<unsigned>(Label::Kind::time_of_day) && label.readings <= kAllReadings);
    for (std::size_t i = 0; i < kReadings; ++i) {
        const Json& key = json.at(2 + i);
        label.keys[i] = {to_number(key.at(0)), to_number(key.at(1)), key.at(2).get<std::string>()};
    }
    return label;
}

Json from_entries(const std::vector<TimeState::Entry>& entries) {
    Json json = Json::array();
    for (const auto& [start, source, column, tally] : entries) {
        json.push_back({start, source, column, from_number(tally.sum), tally.count, from_number(tally.first),
                        from_number(tally.last), tally.first_time, tally.last_time, tally.withdrawn_time});
    }
    return json;
}
std::vector<TimeState::Entry> to_entries(const Json& json, std::size_t columns) {
    std::vector<TimeState::Entry> entries;
    for (const Json& row : json) {
        const double last = to_number(row.at(6));
        const ValueTally tally{to_number(row.at(3)),   to_number(row.at(4)),
                               to_number(row.at(5)),   last,
                               row.at(7).get<Nanos>(), std::isnan(last) ? row.at(8).get<Nanos>() : to_time(row.at(8)),
                               row.at(9).get<Nanos>()};
        entries.push_back({to_time(row.at(0)), row.at(1).get<std::string>(), row.at(2).get<std::size_t>(), tally});
        require(entries.back().column < columns || entries.back().column == TimeState::kWeight);
    }
    return entries;
}

Json from_time_state(const TimeState& time) {
    Json json = {{"every", time.every},
                 {"hold", time.hold},
                 {"zone", time.zone},
                 {"offset", time.offset},
                 {"repeated_hours", time.repeated_hours},
                 {"open", from_entries(time.open)},
                 {"held", from_entries(time.held)}};
    if (time.closed) json["closed"] = *time.closed;
    if (time.printed) json["printed"] = *time.printed;
    return json;
}
TimeState to_time_state(const Json& json, std::size_t columns) {
    TimeState time;
    time.every = to_time(json.at("every"));
    time.hold = to_time(json.at("hold"));
    time.zone = json.at("zone").get<std::string>();
    time.offset = to_time(json.at("offset"));
    require(std::abs(time.offset) < 5 * kDay);
    for (const Json& hour : json.at("repeated_hours")) time.repeated_hours.push_back(to_time(hour));
    if (json.contains("closed")) time.closed = to_time(json["closed"]);
    if (json.contains("printed")) time.printed = to_time(json["printed"]);
    time.open = to_entries(json.at("open"), columns);
    time.held = to_entries(json.at("held"), columns);
    return time;
}

KeptRound to_round(const Json& json, std::size_t columns) {
    KeptRound kept{{json.at("label").get<std::string>(),
                    0,
                    columns,
                    {},
                    to_numbers(json.at("values")),
                    to_numbers(json.at("weights")),
                    to_label(json.at("position"))},
                   json.at("sources").get<std::vector<std::string>>()};
    require(kept.round.values.size() == kept.names.size() * columns &&
            (kept.round.weights.empty() || kept.round.weights.size() == kept.names.size()));
    return kept;
}

std::string from_fingerprints(const std::deque<Fingerprint>& fingerprints) {
    std::string text;
    for (const Fingerprint& fingerprint : fingerprints) {
        for (const std::uint64_t hash : {fingerprint.label, fingerprint.whole}) {
            for (std::size_t digit = kHashDigits; digit-- > 0;) text += "0123456789abcdef"[hash >> (4 * digit) & 15U];
        }
    }
    return text;
}
std::deque<Fingerprint> to_fingerprints(Text text) {
    require(text.size() % (2 * kHashDigits) == 0);
    std::deque<Fingerprint> fingerprints(text.size() / (2 * kHashDigits));
    for (Fingerprint& fingerprint : fingerprints) {
        for (std::uint64_t* hash : {&fingerprint.label, &fingerprint.whole}) {
            const char* const end = text.data() + kHashDigits;
            require(std::from_chars(text.data(), end, *hash, 16).ptr == end);
            text.remove_prefix(kHashDigits);
        }
    }
    return fingerprints;
}

}  // namespace

StateNote read_note(const std::string& text) {
    StateNote note;
    const Json json = Json::parse(text, nullptr, false);
    if (!json.is_object() || !json.contains(kMark)) {
        note.foreign = text;
        return note;
    }
    try {
        if (json[kMark].get<int>() > kVersion) refuse("its note is from a newer release of the tool");
        note.columns = json.at("columns").get<std::vector<std::string>>();
        note.last_round = json.at("last_round").get<std::string>();
        note.last_position = to_label(json.at("last_position"));
        note.fingerprints = to_fingerprints(json.at("fingerprints").get<std::string>());
        if (json.contains("open_round")) note.open_round = to_round(json["open_round"], note.columns.size());
        if (json.contains("time")) note.time = to_time_state(json["time"], note.columns.size());
        if (json.contains("earlier_note")) note.foreign = json["earlier_note"].get<std::string>();
    } catch (const Json::exception&) {
        require(false);
    }
    return note;
}

std::string note_text(const StateNote& note) {
    Json json = {{kMark, kVersion},
                 {"columns", note.columns},
                 {"last_round", note.last_round},
                 {"last_position", from_label(note.last_position)},
                 {"fingerprints", from_fingerprints(note.fingerprints)}};
    if (note.open_round) {
        const Round& round = note.open_round->round;
        json["open_round"] = {{"label", round.label},
                              {"position", from_label(round.position)},
                              {"sources", note.open_round->names},
                              {"values", from_numbers(round.values)},
                              {"weights", from_numbers(round.weights)}};
    }
    if (note.time.every > 0) json["time"] = from_time_state(note.time);
    if (!note.foreign.empty()) json["earlier_note"] = note.foreign;
    return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

}  // namespace orme::cli
