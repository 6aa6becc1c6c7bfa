#include "state/note.hpp"

#include <charconv>
#include <cstdlib>
#include <nlohmann/json.hpp>

#include "base/reader.hpp"
#include "base/writer.hpp"
#include "common/failure.hpp"

namespace orme::cli {
namespace {

using Json = nlohmann::json;

constexpr const char* kMark = "orme_tool";
constexpr int kVersion = 2;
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

std::string from_bytes(Text bytes) {
    std::string text;
    for (const char byte : bytes) {
        for (const unsigned shift : {4U, 0U})
            text += "0123456789abcdef"[static_cast<unsigned char>(byte) >> shift & 15U];
    }
    return text;
}
std::string to_bytes(const Json& json) {
    const auto& text = json.get_ref<const std::string&>();
    std::string bytes;
    for (const char* at = text.data(); bytes.size() < text.size() / 2; at += 2) {
        unsigned char byte = 0;
        require(std::from_chars(at, at + 2, byte, 16).ptr == at + 2);
        bytes += static_cast<char>(byte);
    }
    return bytes;
}

// Fields in the library's own form, as hexadecimal digits.
class HexWriter final : public Writer {
public:
    void bytes(const void* data, std::size_t size) override {
        hex += from_bytes({static_cast<const char*>(data), size});
    }
    std::string hex;
};
class HexReader final : public Reader {
public:
    explicit HexReader(const Json& json)
        : Reader(json.get_ref<const std::string&>().size() / 2), bytes_(to_bytes(json)) {}

private:
    void fetch(void* out, std::size_t size) override {
        bytes_.copy(static_cast<char*>(out), size, bytes_.size() - remaining());
    }
    std::string bytes_;
};

std::string from_bins(const binning::State& state) {
    HexWriter writer;
    binning::save(writer, state);
    return writer.hex;
}
binning::State to_bins(const Json& json, std::size_t columns) {
    HexReader reader(json);
    return binning::load(reader, columns);
}

// Version 1 lists each source's tally of each column: the round's start, the source, the column, and the tally.
void read_first_version(const Json& json, TimeState& time) {
    constexpr std::size_t weight_column = std::numeric_limits<std::uint32_t>::max();
    binning::State& bins = time.bins;
    TextMap<std::uint32_t> numbers;
    const auto put = [&](binning::Rows& rows, const Json& row) {
        const auto [entry, is_new] = numbers.emplace(row.at(1).get<std::string>(), numbers.size());
        if (is_new) bins.sources.emplace_back().name = entry->first;
        const auto column = row.at(2).get<std::size_t>();
        require(column < time.columns || column == weight_column);
        const std::size_t index = rows.index_of(entry->second);
        rows.row(index).readings = 1;
        binning::Tally& tally = rows.tallies(index)[std::min(column, time.columns)];
        tally = {to_number(row.at(3)),   to_number(row.at(4)),   to_number(row.at(5)),  to_number(row.at(6)),
                 row.at(7).get<Nanos>(), row.at(8).get<Nanos>(), row.at(9).get<Nanos>()};
        time.forgotten_until = std::max({time.forgotten_until, tally.last_time, tally.withdrawn_time});
    };
    time.lacks_ends = true;
    if (json.contains("closed")) bins.closed_until = to_time(json["closed"]) + 1;
    for (const Json& row : json.at("open")) {
        const Nanos start = to_time(row.at(0));
        if (bins.open.empty() || bins.open.back().start != start) {
            bins.open.push_back({start, start + 1, binning::Rows(time.columns)});
        }
        put(bins.open.back().rows, row);
    }
    bins.held = binning::Rows(time.columns);
    for (const Json& row : json.at("held")) put(bins.held, row);
    bins = to_bins(from_bins(bins), time.columns);  // for its checks
}

Json from_time_state(const TimeState& time) {
    HexWriter seen;
    for (const SeenReport& report : time.seen) {
        seen.number(report.hash);
        seen.number(report.time);
    }
    Json json = {{"every", time.every},
                 {"hold", time.hold},
                 {"zone", time.zone},
                 {"offset", time.offset},
                 {"repeated_hours", time.repeated_hours},
                 {"bins", from_bins(time.bins)},
                 {"seen", seen.hex},
                 {"forgotten_until", time.forgotten_until}};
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
    if (json.contains("printed")) time.printed = to_time(json["printed"]);
    time.columns = columns;
    if (!json.contains("bins")) {
        read_first_version(json, time);
        return time;
    }
    time.bins = to_bins(json["bins"], columns);
    for (HexReader seen(json.at("seen")); seen.remaining() > 0;) {
        time.seen.push_back({seen.number<std::uint64_t>(), seen.number<Nanos>()});
    }
    time.forgotten_until = json.at("forgotten_until").get<Nanos>();
    return time;
}

Json from_alerts(const AlertMemory& alerts) {
    Json raised = Json::array();
    for (const auto& [key, since] : alerts.raised) raised.push_back({key.first, key.second, since});
    return {{"labels", alerts.labels}, {"raised", raised}, {"presence", from_bins(alerts.presence)}};
}
AlertMemory to_alerts(const Json& json) {
    AlertMemory alerts{json.at("labels").get<std::deque<std::string>>(), {}, to_bins(json.at("presence"), 1)};
    for (const Json& row : json.at("raised")) {
        alerts.raised[{row.at(0).get<std::string>(), row.at(1).get<std::int64_t>()}] = row.at(2).get<std::string>();
    }
    return alerts;
}

Json from_round(const KeptRound& kept) {
    return {{"label", kept.round.label},
            {"position", from_label(kept.round.position)},
            {"sources", kept.names},
            {"values", from_numbers(kept.round.values)},
            {"weights", from_numbers(kept.round.weights)}};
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

std::pair<double, double> seconds_of(const Label& date) {
    std::pair<double, double> range(HUGE_VAL, -HUGE_VAL);
    for (unsigned reading = 0; reading < kReadings; ++reading) {
        if (date.readings != 0 && (date.readings >> reading & 1U) == 0) continue;
        const double seconds = date.keys[reading].major + date.keys[reading].minor;
        range = {std::min(range.first, seconds), std::max(range.second, seconds)};
    }
    return range;
}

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
        for (const double date : to_numbers(json.value("dates", Json::array()))) note.dates.push_back(date);
        // Version 1 remembered no date but its last.
        note.forgotten_until = json.contains("forgotten_until") ? to_number(json["forgotten_until"])
                               : note.last_round.empty()        ? -HUGE_VAL
                                                                : seconds_of(note.last_position).second;
        if (json.contains("last")) {
            const Json& last = json["last"];
            note.last = {to_round(last.at("round"), note.columns.size()), to_bytes(last.at("estimator")),
                         to_alerts(last.at("alerts"))};
        }
        if (json.contains("alerts")) note.alerts = to_alerts(json["alerts"]);
        note.undelivered = json.value("undelivered", "");
        note.undelivered_alerts = json.value("undelivered_alerts", "");
        note.foreign = json.value("earlier_note", "");
    } catch (const Json::exception&) {
        require(false);
    } catch (const Error&) {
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
    json["dates"] = from_numbers({note.dates.begin(), note.dates.end()});
    json["forgotten_until"] = from_number(note.forgotten_until);
    if (note.open_round) json["open_round"] = from_round(*note.open_round);
    if (note.last) {
        json["last"] = {{"round", from_round(note.last->kept)},
                        {"estimator", from_bytes(note.last->estimator)},
                        {"alerts", from_alerts(note.last->alerts)}};
    }
    if (!note.alerts.labels.empty()) json["alerts"] = from_alerts(note.alerts);
    if (!note.undelivered.empty()) json["undelivered"] = note.undelivered;
    if (!note.undelivered_alerts.empty()) json["undelivered_alerts"] = note.undelivered_alerts;
    if (note.time.every > 0) json["time"] = from_time_state(note.time);
    if (!note.foreign.empty()) json["earlier_note"] = note.foreign;
    return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

}  // namespace orme::cli
