#include "read/rounds/by_time.hpp"

#include "read/rounds/time_sorter.hpp"

namespace orme::cli {
namespace {

constexpr Nanos kLongestUsualAllowance = 5 * kMinute;
// If nobody else reports for this long, a clock that seemed ahead is the only one there is.
constexpr std::uint64_t kMostAheadInARow = 100;
// A file's estimates wait on disk, so --hold may make only so many rounds out of few reports.
constexpr std::uint64_t kFreeHeldRounds = 1'000'000;
constexpr std::uint64_t kHeldRoundsPerReport = 100;
constexpr Nanos kForever = std::numeric_limits<Nanos>::max();

}  // namespace

TimeRounds::TimeRounds(const Stages& stages, RepeatedHours& hours)
    : stages_(stages),
      hours_(hours),
      times_(stages.table.head(), stages.options, stages.columns, stages.plan),
      grid_(times_.zone(), stages.options.every),
      open_(stages),
      allowance_(stages.options.late.value_or(std::min(stages.options.every, kLongestUsualAllowance))),
      sorts_(!stages.plan.in_order || !hours.hours().empty()) {}

void TimeRounds::restore(const TimeState& state) {
    const ReadOptions& options = stages_.options;
    times_.require_certain_dates();
    if (state.every == 0) return;
    if (state.every != options.every || state.hold != options.hold || state.zone != options.zone) {
        refuse("the state was made with --every ", duration_text(state.every),
               state.hold > 0 ? " --hold " + duration_text(state.hold) : "",
               state.zone.empty() ? "" : " --zone " + shell_word(state.zone),
               "; give just those, or --seen use to drop its open rounds, or start a new state file");
    }
    times_.keep_offset(state.offset);
    for (const Nanos hour : state.repeated_hours) times_.zone().add_repeated_hour(hour);
    closed_ = closed_before_ = state.closed;
    printed_ = state.printed;
    open_.restore(state);
}

TimeState TimeRounds::state(bool all_printed) const {
    const ReadOptions& options = stages_.options;
    const Zone& zone = times_.zone();
    TimeState state{options.every,
                    options.hold,
                    options.zone,
                    zone.offset_at(-kFarthestTime),
                    zone.repeated_hours(),
                    closed_,
                    printed_,
                    {},
                    {}};
    open_.save(state);
    if (all_printed && !state.open.empty()) state.printed = state.open.back().start;
    return state;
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

    // A few late reports are the way of live data. Many mean that the stream is not in order at all.
    const Omission& late = stages_.omissions.late;
    if (!stages_.options.late && late.count > 1 && late.count * 4 > reports_) {
        refuse(late.count, " of ", counted(reports_, "report"), " came after their rounds had closed, first ",
               late.first, "; give a file, which is sorted, or say with --late how long a round must wait");
    }
}

void TimeRounds::take(Nanos time, const Report& report) {
    if (time < latest_span_.first || time >= latest_span_.second) {
        latest_span_.first = grid_.start_of(time);
        latest_span_.second = grid_.after(latest_span_.first);
    }
    const Nanos start = latest_span_.first;
    if ((closed_ && start <= *closed_) || open_.was_restored(start, time, report)) return leave_out(start, report);
    if (!moves_clock(time, report)) {
        return stages_.omissions.ahead.add([&] {
            return concat("from ", quote(stages_.parser.sources().name(report.source)), " on ", line_name(report.line));
        });
    }
    if (printed_ && start <= *printed_) {
        printed_ = start - 1;
        reprinted_ = start;
    }
    open_.add(start, time, report);
    // One wild time must not use up all that is held, so rounds without reports wait for a second opinion.
    const Nanos agreed = std::min(time, latest_time_.value_or(time));
    const bool is_near = time - agreed <= stages_.options.hold + allowance_ && stages_.options.hold > 0;
    latest_time_ = time;
    const std::optional<Nanos> before = closed_;
    close_until(time - allowance_, (is_near ? time : agreed) - allowance_, *sink_);
    if (closed_ == before) return;
    closer_ = report.source;
    late_sources_.clear();
}

bool TimeRounds::moves_clock(Nanos time, const Report& report) {
    if (ahead_.empty()) return true;
    const bool suspect = ahead_.contains(report.source);
    const bool too_far = suspect && latest_time_ && time > *latest_time_ + allowance_;
    ahead_in_a_row_ = too_far ? ahead_in_a_row_ + 1 : 0;
    if (too_far && ahead_in_a_row_ <= kMostAheadInARow) return false;
    if (suspect) ahead_.erase(report.source);
    return true;
}

void TimeRounds::leave_out(Nanos start, const Report& report) {
    const auto place = [&] {
        return concat("on ", line_name(report.line), " for the round ", quote(times_.label_of(start)));
    };
    const bool seen = (closed_before_ && start <= *closed_before_) || !closed_ || start > *closed_;
    if (seen && stages_.options.seen == Seen::refuse) {
        refuse("the state has already seen the report ", place(), "; give --seen skip or --seen use");
    }
    (seen ? stages_.omissions.seen : stages_.omissions.late).add(place);
    if (seen || !closer_ || report.source == *closer_) return;
    late_sources_.insert(report.source);
    // When most of the others are late, the fault is the one source's.
    const std::size_t others = stages_.parser.sources().size() - 1;
    if (late_sources_.size() < 2 || late_sources_.size() * 2 <= others) return;
    ahead_.insert(*closer_);
    latest_time_ = grid_.after(*closed_);
}

void TimeRounds::close_until(Nanos limit, Nanos held_limit, const RoundSink& sink) {
    while (const std::optional<Nanos> first = open_.first()) {
        if (*first >= limit && !open_.holds_values()) return;
        const Nanos start = closed_ && open_.holds_values() ? std::min(grid_.after(*closed_), *first) : *first;
        if (grid_.after(start) > (start == *first ? limit : held_limit)) return;
        const bool filled = open_.close(start, times_.label_of(start));
        closed_ = start;
        if (start != *first && !filled) continue;
        if (start != *first) count_held_round();
        stages_.builder.finish_all([&](Round& round) {
            round.already_printed = printed_ && start <= *printed_;
            sink(round);
        });
    }
}

void TimeRounds::count_held_round() {
    if (stages_.table.is_stream() || ++held_rounds_ <= kFreeHeldRounds + kHeldRoundsPerReport * reports_) return;
    refuse("--hold makes more than the limit of ", counted(held_rounds_ - 1, "round"), " in which nobody reports; ",
           "give a longer --every or a shorter --hold");
}

void TimeRounds::close_all(const RoundSink& sink) { close_until(kForever, kForever, sink); }

std::vector<std::string> TimeRounds::notes() const {
    std::vector<std::string> notes = times_.notes();
    if (reprinted_) {
        notes.push_back(concat("the last run printed the round ", quote(times_.label_of(*reprinted_)),
                               " before all its reports had come, so it is printed again"));
    }
    return notes;
}

}  // namespace orme::cli
