#include "state/seen_rounds.hpp"

#include "base/checksum.hpp"
#include "common/failure.hpp"

namespace orme::cli {
namespace {

using Kind = Label::Kind;

// The first few stay, as a file that only grows begins with them.
constexpr std::ptrdiff_t kFirstFingerprints = 16;
constexpr std::size_t kMostFingerprints = 1000;
constexpr std::size_t kMostFingerprintsOfNames = 50'000;

bool is_date(const Label& label) { return label.kind == Kind::date || label.kind == Kind::zoned_date; }

Fingerprint fingerprint_of(const Round& round) {
    Checksum label;
    const std::string text = composed(round.label);
    label.add(text.data(), text.size());
    Fingerprint out{label.value(), label.value()};
    // A sum, so that the order of the rows does not matter.
    for (std::size_t row = 0; row < round.names.size(); ++row) {
        Checksum report = label;
        report.add(round.names[row], Text(round.names[row]).size());
        report.add(&round.values[row * round.dim], round.dim * sizeof(double));
        out.whole += report.value();
    }
    return out;
}

}  // namespace

SeenRounds::SeenRounds(StateNote& note, const ReadOptions& options)
    : note_(note), options_(options), last_round_(note.last_round), last_position_(note.last_position) {
    for (const Fingerprint& fingerprint : note.fingerprints) {
        labels_.insert(fingerprint.label);
        wholes_.insert(fingerprint.whole);
    }
}

bool SeenRounds::is_not_after_last(const Round& round) const {
    const unsigned readings = round.position.readings & last_position_.readings;
    if (round.position.kind != last_position_.kind) return false;
    if (readings == 0) return !(last_position_.key() < round.position.key());
    std::set<bool> verdicts;
    for (unsigned reading = 0; reading < kReadings; ++reading) {
        if ((readings >> reading & 1U) != 0)
            verdicts.insert(!(last_position_.keys[reading] < round.position.keys[reading]));
    }
    if (verdicts.size() == 1) return *verdicts.begin();
    refuse_line(round.line, "it is not clear whether the round ", quote(round.label), " comes after the state's last, ",
                quote(last_round_), "; give ", is_date(round.position) ? "--dates dmy or --dates mdy" : "--decimal");
}

bool SeenRounds::is_new(const Round& round) {
    if (options_.seen == Seen::use || last_round_.empty()) return true;
    const Kind kind = round.position.kind;
    bool known = false;
    if (is_date(round.position) || (kind == Kind::number && !options_.number_rows && !is_not_after_last(round))) {
        known = is_not_after_last(round);
    } else {
        const Fingerprint fingerprint = fingerprint_of(round);
        const bool same = wholes_.contains(fingerprint.whole);
        const bool recurs = options_.number_rows || kind == Kind::time_of_day || kind == Kind::day_of_year;
        known = recurs ? same && !has_new_ : kind == Kind::number || labels_.contains(fingerprint.label);
        has_repeated_ = has_repeated_ || same;
        if (known && !has_repeated_ && options_.seen == Seen::automatic) {
            refuse_line(round.line, "the state has already seen the round ", quote(round.label),
                        ", or later ones, but ",
                        "with other reports; give --seen skip to leave such rounds out, or --seen use if each file ",
                        "labels its rounds afresh");
        }
    }
    has_new_ = has_new_ || !known;
    if (known && options_.seen == Seen::refuse) {
        refuse_line(round.line, "the state has already seen the round ", quote(round.label),
                    "; give --seen skip or --seen use");
    }
    if (known) skipped_.add([&] { return quote(round.label); });
    return !known;
}

void SeenRounds::remember(const Round& round) {
    note_.last_round = round.label;
    note_.last_position = round.position;
    if (is_date(round.position)) return;
    note_.fingerprints.push_back(fingerprint_of(round));
    const std::size_t most = round.position.kind == Kind::text ? kMostFingerprintsOfNames : kMostFingerprints;
    if (note_.fingerprints.size() > most) note_.fingerprints.erase(note_.fingerprints.begin() + kFirstFingerprints);
}

std::string SeenRounds::warning() const {
    if (skipped_.count == 0) return "";
    return concat("skipped ", counted(skipped_.count, "round"), " that the state has already seen, first ",
                  skipped_.first, "; --seen use takes them all the same");
}

}  // namespace orme::cli
