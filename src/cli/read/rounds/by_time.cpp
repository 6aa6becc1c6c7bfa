#include "read/rounds/by_time.hpp"

#include "base/checksum.hpp"
#include "read/rounds/time_sorter.hpp"

namespace orme::cli {
namespace {

using binning::Outcome;

constexpr Nanos kLongestUsualLate = 5 * kMinute;
// A file's estimates wait on disk, so --hold may make only so many rounds out of few reports.
constexpr std::uint64_t kFreeHeldRounds = 1'000'000;
constexpr std::uint64_t kHeldRoundsPerReport = 100;
// Reports that a state remembers one by one: of all groups together, and at least of each.
constexpr std::size_t kReportsRemembered = 20'000;
constexpr std::size_t kFewestRememberedInGroup = 200;
// New reports this far before the state's rounds mean that a date was mistyped.
constexpr Nanos kMistypedGap = 300 * kDay;

std::shared_ptr<binning::Rules> rules_of(const Stages& stages, const Zone& zone) {
    const ReadOptions& options = stages.options;
    auto rules = std::make_shared<binning::Rules>();
    rules->grid = std::make_shared<const Grid>(zone, options.every);
    rules->every = options.every;
    rules->hold = options.hold;
    rules->late = options.late.value_or(std::min(options.every, kLongestUsualLate));
    rules->silence = 0;
    rules->merge = options.duplicates == Duplicates::first  ? binning::Merge::first
                   : options.duplicates == Duplicates::last ? binning::Merge::last
                                                            : binning::Merge::mean;
    for (const bool is_angle : stages.parser.angles()) rules->turns.push_back(is_angle ? options.turn() : 0);
    rules->minimum = std::max(rules->minimum, options.minimum);
    rules->maximum = std::min(rules->maximum, options.maximum);
    return rules;
}

// Whether the source's reports in a round reach from before this one to after it.
bool lies_within(std::span<const binning::Tally> tallies, Nanos time, const Report& report) {
    for (std::size_t i = 0; i < report.values.size() && !tallies.empty(); ++i) {
        const binning::Tally& tally = tallies[report.offset + i];
        if (!std::isnan(report.values[i])) return time >= tally.first_time && time <= tally.last_time;
        if (time == tally.withdrawn_time) return true;
    }
    return false;
}

}  // namespace

TimeRounds::TimeRounds(const Stages& stages, RepeatedHours& hours)
    : stages_(stages),
      hours_(hours),
      times_(stages.table.head(), stages.options, stages.columns, stages.plan),
      rules_(rules_of(stages, times_.zone())),
      sorts_(!stages.plan.in_order || !hours.hours().empty()) {}

TimeRounds::Group& TimeRounds::group_at(GroupId group) {
    while (groups_.size() <= group) groups_.push_back({binning::Binner(rules_)});
    return groups_[group];
}

void TimeRounds::keep_for_state() {
    times_.require_certain_dates();
    keeps_reports_ = true;
}

void TimeRounds::watch_timing(AlertSink sink) {
    alert_sink_ = std::move(sink);
    rules_->silence = stages_.options.silence;
}

void TimeRounds::restore(GroupId id, TimeState state) {
    const ReadOptions& options = stages_.options;
    if (state.every == 0) return;
    if (state.every != options.every || state.hold != options.hold || state.zone != options.zone) {
        refuse("the state was made with --every ", duration_text(state.every),
               state.hold > 0 ? concat(" --hold ", duration_text(state.hold)) : "",
               state.zone.empty() ? "" : concat(" --zone ", shell_word(state.zone)),
               "; give just those, or --seen use to drop its open rounds, or start a new state file");
    }
    times_.keep_offset(state.offset);
    for (const Nanos hour : state.repeated_hours) times_.zone().add_repeated_hour(hour);
    if (state.lacks_ends) {
        for (binning::OpenRound& round : state.bins.open) round.end = rules_->grid->after(round.start);
        if (state.bins.has_closed()) state.bins.closed_until = rules_->grid->after(state.bins.closed_until - 1);
        state.forgotten_until = std::max(state.forgotten_until, binning::elapsed(1, state.bins.closed_until));
    }
    Group& group = group_at(id);
    group.binner = binning::Binner(rules_, state.bins);
    group.restored = std::move(state.bins);
    group.printed = state.printed;
    group.seen = std::move(state.seen);
    group.unsure_until = group.forgotten_until = state.forgotten_until;
    for (const SeenReport& report : group.seen) group.awaited.insert(report.hash);
}

TimeState TimeRounds::state(GroupId id, bool all_printed) {
    const ReadOptions& options = stages_.options;
    const Zone& zone = times_.zone();
    const Group& group = group_at(id);
    const binning::State& bins = group.binner.state();
    return {options.every,
            options.hold,
            options.zone,
            zone.offset_at(-kFarthestTime),
            zone.repeated_hours(),
            rules_->dim(),
            bins,
            false,
            all_printed && !bins.open.empty() ? bins.open.back().start : group.printed,
            group.seen,
            group.forgotten_until};
}

void TimeRounds::read(const RoundSink& sink) {
    sink_ = &sink;
    for (const Nanos hour : hours_.hours()) times_.zone().add_repeated_hour(hour);
    TimeSorter sorter(stages_.parser.report_size());
    LabelledRows rows = stages_.last_pass();
    Label label;
    rows.each([&](const Record& record) {
        if (!stages_.has_round(rows.label(), record)) return true;
        if (rows.moved()) {
            label = times_.admit(rows.label(), record.line);
            hours_.move_to(label);
        }
        const Nanos time = times_.instant_of(label, hours_.is_second(record), record.line);
        for (const Report& report : stages_.parser.parse(record)) {
            ++reports_;
            sorts_ ? sorter.add(time, report) : take(time, report);
        }
        return true;
    });
    sorter.drain([this](Nanos time, const Report& report) { take(time, report); });
    refuse_if_disordered();
}

// A few late reports are the way of live data, and so is one fast clock. Many mean that the stream is not in order.
void TimeRounds::refuse_if_disordered() const {
    const Omissions& omissions = stages_.omissions;
    if (far_closed_ && added_ == 0) {
        refuse("every new report is late, as the state has had rounds up to ", quote(times_.label_of(*far_closed_)),
               "; if that date was mistyped, give --seen use once, which keeps the trust and starts the rounds afresh");
    }
    const bool most_are_fast = 2 * fast_clocks_.size() > stages_.parser.sources().size();
    const std::uint64_t lost = out_of_order_ + (most_are_fast ? omissions.ahead.count : 0);
    if (stages_.options.late || lost <= 1 || lost * 4 <= reports_) return;
    refuse(lost, " of ", counted(reports_, "report"), " came too far out of order, first ",
           out_of_order_ > 0 ? omissions.late.first : omissions.ahead.first,
           "; give a file, which is sorted, or say with --late how long a round must wait");
}

void TimeRounds::close_all(const RoundSink& sink) {
    sink_ = &sink;
    for (group_ = 0; group_ < groups_.size(); ++group_) groups_[group_].binner.flush(*this);
}

void TimeRounds::take(Nanos time, const Report& report) {
    Omissions& omissions = stages_.omissions;
    if (report.weight == 0) {
        ++omissions.weightless.count;
        return;
    }
    const std::string& source = stages_.parser.sources().name(report.source);
    group_ = stages_.parser.sources().group_of(report.source);
    Group& group = group_at(group_);
    const std::uint64_t hash = keeps_reports_ ? hash_of(time, report) : 0;
    if (keeps_reports_ && was_seen(group, time, report, hash)) {
        if (stages_.options.seen == Seen::refuse) {
            refuse("the state has already seen the report ", place_of(time, report),
                   "; give --seen skip or --seen use");
        }
        return omissions.seen.add([&] { return place_of(time, report); });
    }

    // Before the report goes in, as it may close a later round than its own.
    if (group.printed && time >= group.binner.state().closed_until) reopen_printed(group, time);
    round_.line = report.line;
    const Outcome outcome = group.binner.add({source, time, values_of(report), report.offset, report.weight}, *this);
    const bool is_added = outcome == Outcome::added || outcome == Outcome::repeated;
    if (is_added) {
        ++added_;
        if (group.lines.size() < group.binner.state().open.size()) {
            group.lines.emplace(rules_->grid->start_of(time), report.line);
        }
        if (outcome == Outcome::repeated && rules_->merge != binning::Merge::mean) ++omissions.repeats.count;
    } else if (outcome == Outcome::ahead) {
        omissions.ahead.add([&] { return concat("from ", quote(source), " on ", line_name(report.line)); });
    } else {
        note_late(group, time, report);
    }
    if (keeps_reports_) remember(group, {hash, is_added ? time : binning::kEarliest});
}

// The binner knows no cell's words, but an infinity ends a hold as they do.
std::span<const double> TimeRounds::values_of(const Report& report) {
    values_.assign(report.values.begin(), report.values.end());
    for (std::size_t i = 0; i < values_.size(); ++i) {
        if (is_withdrawn(values_[i])) {
            values_[i] = HUGE_VAL;
        } else if (!std::isnan(values_[i]) && !rules_->is_possible(values_[i], report.offset + i)) {
            stages_.omissions.impossible.add([&] { return concat(values_[i], " on ", line_name(report.line)); });
        }
    }
    return values_;
}

void TimeRounds::reopen_printed(Group& group, Nanos time) {
    const Nanos start = rules_->grid->start_of(time);
    if (start > group.printed) return;
    group.printed = start - 1;
    if (std::ranges::binary_search(group.restored.open, start, {}, &binning::OpenRound::start)) reprinted_ = start;
}

void TimeRounds::note_late(const Group& group, Nanos time, const Report& report) {
    stages_.omissions.late.add([&] { return place_of(time, report); });
    const Nanos saved_until = group.restored.closed_until;
    if (time >= saved_until) ++out_of_order_;
    if (binning::elapsed(time, saved_until) > kMistypedGap) far_closed_ = rules_->grid->start_of(saved_until - 1);
}

std::string TimeRounds::place_of(Nanos time, const Report& report) const {
    return concat("on ", line_name(report.line), " for the round ",
                  stages_.parser.groups().round_name(times_.label_of(rules_->grid->start_of(time)), group_));
}

// The order of the columns does not matter to it.
std::uint64_t TimeRounds::hash_of(Nanos time, const Report& report) const {
    Checksum common;
    const std::string& source = stages_.parser.sources().name(report.source);
    common.add(source.data(), source.size());
    common.add(&time, sizeof time);
    std::uint64_t sum = 0;
    for (std::size_t i = 0; i < report.values.size(); ++i) {
        if (std::isnan(report.values[i]) && !is_withdrawn(report.values[i])) continue;
        Checksum one = common;
        const Text variable = stages_.columns.variable.empty() ? Text() : stages_.parser.names()[report.offset + i];
        if (!variable.empty()) one.add(variable.data(), variable.size());
        one.add(&report.values[i], sizeof(double));
        sum += one.value();
    }
    return sum;
}

// The latest reports are known one by one. An older one is taken as seen if the state may have had it.
bool TimeRounds::was_seen(Group& group, Nanos time, const Report& report, std::uint64_t hash) const {
    if (const auto found = group.awaited.find(hash); found != group.awaited.end()) {
        group.awaited.erase(found);
        return true;
    }
    if (time > group.unsure_until) return false;
    if (time < group.restored.closed_until) return true;
    const std::vector<binning::OpenRound>& open = group.restored.open;
    const auto round = std::ranges::find(open, rules_->grid->start_of(time), &binning::OpenRound::start);
    const std::optional<std::uint32_t> source = group.binner.find(stages_.parser.sources().name(report.source));
    return round != open.end() && source && lies_within(round->rows.tallies_of(*source), time, report);
}

void TimeRounds::remember(Group& group, SeenReport report) const {
    group.seen.push_back(report);
    const std::size_t most = std::max(kReportsRemembered / groups_.size(), kFewestRememberedInGroup);
    for (; group.seen.size() > most; group.seen.pop_front()) {
        group.forgotten_until = std::max(group.forgotten_until, group.seen.front().time);
    }
}

void TimeRounds::on_round(const binning::ClosedRound& round) {
    if (round.is_only_held && !stages_.table.is_stream() &&
        ++held_rounds_ > kFreeHeldRounds + kHeldRoundsPerReport * reports_) {
        refuse("--hold makes more than the limit of ", counted(held_rounds_ - 1, "round"), " in which nobody reports; ",
               "give a longer --every or a shorter --hold");
    }
    Group& group = groups_[group_];
    if (const auto line = group.lines.extract(round.start)) round_.line = line.mapped();
    round_.label = times_.label_of(round.start);
    round_.dim = rules_->dim();
    round_.names = round.names;
    round_.values = round.values;
    if (stages_.columns.weights) round_.weights = round.weights;
    round_.already_printed = group.printed && round.start <= *group.printed;
    round_.group = group_;
}

void TimeRounds::on_alert(const binning::TimingAlert& alert) {
    if (alert.dropped > 0) {
        stages_.omissions.ahead.add([&] { return concat("from ", quote(alert.source)); }, alert.dropped);
        fast_clocks_.emplace(group_, alert.source);
        groups_[group_].lines.clear();
    }
    if (alert_sink_) alert_sink_(group_, alert);
}

std::vector<std::string> TimeRounds::notes() const {
    std::vector<std::string> notes = times_.notes();
    if (reprinted_) {
        notes.push_back(concat("the last run printed the round ", quote(times_.label_of(*reprinted_)),
                               " before all its reports had come, so it is printed again"));
    }
    return notes;
}

}  // namespace orme::cli
