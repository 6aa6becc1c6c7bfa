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
    : note_(note),
      options_(options),
      last_round_(note.last_round),
      last_position_(note.last_position),
      first_label_(note.fingerprints.empty() ? 0 : note.fingerprints.front().label),
      dates_(note.dates.begin(), note.dates.end()),
      forgotten_until_(note.forgotten_until) {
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

bool SeenRounds::recurs(const Round& round) const {
    return options_.number_rows || round.position.kind == Kind::time_of_day || round.position.kind == Kind::day_of_year;
}

// A date that the state has never had is new, also before its last one, which may have been mistyped.
bool SeenRounds::is_known_date(const Round& round) {
    const auto [earliest, latest] = seconds_of(round.position);
    if (earliest == latest && dates_.contains(latest)) return true;
    if (!is_not_after_last(round)) return false;
    const bool is_unsure = earliest != latest || latest <= forgotten_until_;
    (is_unsure ? unsure_ : earlier_).add([&] { return quote(round.label); });
    return is_unsure;
}

bool SeenRounds::is_known_label(const Round& round, const Fingerprint& fingerprint) {
    const bool is_same = wholes_.contains(fingerprint.whole);
    if (recurs(round)) return is_same && !has_new_;
    if (!(round.position.kind == Kind::number ? is_not_after_last(round) : labels_.contains(fingerprint.label)))
        return false;
    if (options_.seen != Seen::automatic || (!starts_afresh_ && (is_same || has_repeated_))) return true;
    starts_afresh_ = starts_afresh_ || fingerprint.label == first_label_;
    reused_.add([&] { return quote(round.label); });
    return false;
}

bool SeenRounds::is_new(const Round& round) {
    if (options_.seen == Seen::use || last_round_.empty()) return true;
    const bool is_next = round.position.kind == Kind::number && !recurs(round) && !is_not_after_last(round);
    const Fingerprint fingerprint = is_next ? Fingerprint{} : fingerprint_of(round);
    const bool is_known =
        !is_next && (is_date(round.position) ? is_known_date(round) : is_known_label(round, fingerprint));
    has_new_ = has_new_ || !is_known;
    if (!is_known) return true;
    const bool is_same = wholes_.contains(fingerprint.whole);
    has_repeated_ = has_repeated_ || is_same;
    if (!is_same && labels_.contains(fingerprint.label)) changed_.add([&] { return quote(round.label); });
    skip(round);
    return false;
}

// Under a label that files may start afresh with, other values mean another round.
bool SeenRounds::continues_last(const Round& round, bool conflicts) const {
    if (options_.seen == Seen::use) return false;
    if (!conflicts || is_date(round.position) || has_repeated_) return true;
    return options_.seen == Seen::automatic && !recurs(round) && fingerprint_of(round).label != first_label_;
}

void SeenRounds::skip(const Round& round) {
    if (options_.seen == Seen::refuse) {
        refuse_line(round.line, "the state has already seen the round ", quote(round.label),
                    "; give --seen skip or --seen use");
    }
    skipped_.add([&] { return quote(round.label); });
}

void SeenRounds::remember(const Round& round) {
    note_.last_round = round.label;
    note_.last_position = round.position;
    note_.fingerprints.push_back(fingerprint_of(round));
    const std::size_t most = round.position.kind == Kind::text ? kMostFingerprintsOfNames : kMostFingerprints;
    if (note_.fingerprints.size() > most) note_.fingerprints.erase(note_.fingerprints.begin() + kFirstFingerprints);
    if (!is_date(round.position)) return;
    const auto [earliest, latest] = seconds_of(round.position);
    if (earliest == latest) note_.dates.push_back(latest);
    if (earliest != latest) note_.forgotten_until = std::max(note_.forgotten_until, latest);
    if (note_.dates.size() <= kMostFingerprints) return;
    note_.forgotten_until = std::max(note_.forgotten_until, note_.dates.front());
    note_.dates.pop_front();
}

std::vector<std::string> SeenRounds::warnings() const {
    std::vector<std::string> out;
    const auto tell = [&](const Omission& rounds, Text verb, Text which, Text advice) {
        if (rounds.count == 0) return;
        out.push_back(concat(verb, counted(rounds.count, "round"), which, ", first ", rounds.first, "; ", advice));
    };
    const std::string last = quote(last_round_);
    if (unsure_.count > 0) {
        tell(skipped_, "skipped ", concat(" as already seen, being no later than the state's last, ", last),
             "if that date was mistyped, or they are new, give --seen use once");
    } else {
        tell(skipped_, "skipped ", " that the state has already seen", "--seen use takes them all the same");
    }
    tell(changed_, "other reports came for ", " that the state has had", "they were left out");
    tell(reused_, "took ", " under labels that the state has had, as the reports differ",
         "give --seen use if each file labels its rounds afresh, or --seen skip to leave such rounds out");
    tell(earlier_, "took ", concat(" dated before the state's last, ", last), "check that date");
    return out;
}

}  // namespace orme::cli
