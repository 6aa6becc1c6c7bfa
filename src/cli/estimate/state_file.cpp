#include "estimate/state_file.hpp"

#include <utility>

#include "base/file.hpp"
#include "files/output_file.hpp"
#include "state/open_round.hpp"

namespace orme::cli {

StateFile::StateFile(std::string path, const ReadOptions& options, Match match)
    : path_(std::move(path)), options_(options), match_(match) {
    if (platform::is_device(path_)) refuse("--state is ", quote(path_, kWholePath), ", but must be a regular file");
    const OutputFile only_its_check(path_);  // the library writes it
    lock_ = std::make_unique<FileLock>(path_);
    if (!lock_->try_acquire()) {
        throw Failure(kSystemFault, concat("another run is using the state in ", quote(path_, kWholePath),
                                           ", so this one has read nothing; run it again when that has ended"));
    }
}

StateFile::~StateFile() = default;

Estimator StateFile::open(const Settings& settings) {
    if (!platform::status_of(path_)) return Estimator::create(settings);
    Estimator estimator = Estimator::load(path_, settings);
    try {
        note_ = read_note(orme_note(estimator.get()));
    } catch (const Failure& failure) {
        refuse("the state in ", quote(path_, kWholePath), " cannot be used: ", failure.what());
    }
    return estimator;
}

void StateFile::resume(RoundReader& reader, std::size_t saved_dim) {
    reader_ = &reader;
    const std::vector<std::string>& given = reader.value_names();
    if (match_ == Match::position || note_.columns.empty()) {
        const std::size_t dim = note_.columns.empty() ? saved_dim : note_.columns.size();
        if (dim != 0 && dim != given.size()) {
            refuse("it has ", counted(given.size(), "column"), " of values, but the state in ",
                   quote(path_, kWholePath), " has ", dim,
                   "; name the same columns with --values, or start a new state file");
        }
        note_.columns = given;
    }
    order_ = std::make_unique<ColumnOrder>(given, note_.columns);
    seen_ = std::make_unique<SeenRounds>(note_, options_);
    if (options_.seen == Seen::use) note_.time = {};
    if (TimeRounds* const rounds = reader.time_rounds()) {
        rounds->restore(order_->to_given(note_.time));
    } else if (note_.time.every > 0) {
        refuse("the state was made with --every ", duration_text(note_.time.every), "; give that again, or --seen use ",
               "to drop its open rounds, or start a new state file");
    }
}

void StateFile::pass_on(const Round& round, const RoundSink& sink) {
    if (options_.every == 0) seen_->remember(round);
    sink(round);
}

void StateFile::filter(const Round& round, const RoundSink& sink) {
    const Round& arranged = order_->arranged(round);
    if (options_.every == 0 && !seen_->is_new(arranged)) return;
    if (note_.open_round && note_.open_round->round.label == round.label) {
        note_.open_round = merged(std::move(*note_.open_round), arranged);
        return flush(sink);
    }
    flush(sink);
    pass_on(arranged, sink);
}

void StateFile::flush(const RoundSink& sink) {
    if (const std::optional<KeptRound> open = std::exchange(note_.open_round, std::nullopt))
        pass_on(view_of(*open), sink);
}

void StateFile::keep_open_round(const RoundSink& sink) {
    const Round* const open = reader_->open_round();
    if (open == nullptr) return;
    const Round& arranged = order_->arranged(*open);
    try {
        if (!seen_->is_new(arranged)) return;
    } catch (const Failure&) {
        return;  // part of a round that has come before need not match it
    }
    if (note_.open_round && note_.open_round->round.label != arranged.label) flush(sink);
    note_.open_round = note_.open_round ? merged(std::move(*note_.open_round), arranged) : kept(arranged);
}

void StateFile::note_time_state(bool all_printed) {
    if (const TimeRounds* const rounds = reader_->time_rounds())
        note_.time = order_->to_saved(rounds->state(all_printed));
}

void StateFile::fix_before_open_rounds(const Estimator& estimator) {
    note_time_state(true);
    fixed_ = estimator.clone();
}

void StateFile::save(Estimator& estimator) {
    if (!fixed_) note_time_state(false);
    (fixed_ ? *fixed_ : estimator).save(path_, note_text(note_));
}

bool StateFile::has_skipped() const { return !seen_->warning().empty() || reader_->omissions().seen.count > 0; }

std::vector<std::string> StateFile::warnings() const {
    std::vector<std::string> out = {order_->warning(), seen_->warning()};
    std::erase(out, "");
    return out;
}

}  // namespace orme::cli
