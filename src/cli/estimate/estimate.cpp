#include "estimate/estimate.hpp"

#include <chrono>
#include <cstdlib>
#include <limits>
#include <optional>
#include <utility>

#include "common/failure.hpp"
#include "estimate/alerts.hpp"
#include "estimate/angles.hpp"
#include "estimate/findings.hpp"
#include "estimate/progress.hpp"
#include "files/held_output.hpp"
#include "files/output_file.hpp"
#include "read/inputs.hpp"

namespace orme::cli {
namespace {

using Clock = std::chrono::steady_clock;

// Past this many columns, health is too costly to run unasked.
constexpr std::size_t kMostColumnsWatched = 64;

// An estimator has a tolerance only with health.
Settings with_health(const EstimateRequest& request, bool by_default) {
    Settings settings = request.settings;
    if (by_default) settings.emplace("health", "true");
    const auto health = settings.find("health");
    const auto tolerance = request.review_settings.find("tolerance");
    if (health != settings.end() && is_among(health->second, "true 1") && tolerance != request.review_settings.end()) {
        settings.insert(*tolerance);
    }
    return settings;
}

class Run {
public:
    explicit Run(const EstimateRequest& request)
        : request_(request),
          reading_(request.reading),
          state_(request.state_path.empty() ? nullptr
                                            : std::make_unique<StateFile>(request.state_path, reading_, request.match)),
          estimators_(
              state_ ? state_->open(with_health(request, false)) : Estimator::create(with_health(request, false)),
              !reading_.by.empty()),
          inputs_(open_inputs(request.inputs)),
          // A stream's own lines would scroll through the progress line.
          progress_(!request.quiet && !(is_one_stream() && platform::is_terminal(stdout))) {
        Estimator& model = estimators_.model();
        model.set_threads(request.threads);
        if (!request.trust_path.empty() && !model.rates_sources()) {
            refuse("method ", model.option("method"), " gives no trust, so --trust has nothing to write");
        }
        if (!request.trust_path.empty()) trust_file_.emplace(request.trust_path);
        if (!request.report_path.empty()) report_file_.emplace(request.report_path);
        if (!request.alerts_path.empty()) alert_file_.emplace(request.alerts_path, request.format, state_ != nullptr);
        if (alert_file_ && !is_new() && !has_health() && !request.settings.contains("health")) {
            refuse("the state in ", quote(request.state_path, kWholePath),
                   " was made without --alerts, so it cannot find ",
                   "faults; start a new state file, or give --health false for alerts of silence and clocks alone");
        }
        for (const auto& [name, limit] : {std::pair("minimum", &reading_.minimum), {"maximum", &reading_.maximum}}) {
            if (const std::string text = model.option(name); !text.empty()) *limit = std::strtod(text.c_str(), nullptr);
        }
        remarks_.input = input_name(request.inputs);
    }

    void execute() {
        // When this goes, the signal that asked for the stop ends the process.
        std::optional<platform::DeferredStop> deferred;
        if (state_ && is_one_stream()) deferred.emplace();
        try {
            read();
        } catch (const Stopped&) {
            if (!printer_) return state_.reset();
            state_->keep_open_rounds([this](const Round& round) { take(round); });
        } catch (const Failure& failure) {
            if (inputs_.size() > 1) throw;
            throw Failure(failure.status(), concat(printable(remarks_.input, kWholePath), ": ", failure.what()));
        }
        progress_.clear();
        summarise();
        // If the estimates cannot be delivered, the state must not move past them.
        deliver_before_saving(true);
        const bool has_stalled = state_ && !state_->undelivered().empty();
        write_files();
        // Standard error may have the same reader.
        if (!request_.quiet && !has_stalled)
            std::fputs(concat(remarks_.text("Estimated"), findings_->text()).c_str(), stderr);
    }

private:
    bool is_one_stream() const { return inputs_.size() == 1 && inputs_[0].is_stream(); }
    bool is_new() const { return !state_ || state_->is_new(); }
    bool has_health() const { return estimators_.model().option("health") == "true"; }
    std::uint64_t rounds() const { return findings_ ? findings_->tally().rounds() : 0; }

    void read() {
        for (Input& input : inputs_) input.watch([this, &input] { return watch(input); });
        reader_ = std::make_unique<RoundReader>(inputs_, reading_);
        if (is_new()) complete_settings();
        if (state_) state_->resume(*reader_, estimators_, request_.threads);
        const std::vector<std::string>& names = state_ ? state_->names() : reader_->value_names();
        const std::vector<ValueColumn> columns =
            value_columns(names, state_ ? state_->angles() : reader_->angles(), reading_.turn());
        angles_.emplace(columns, reading_, estimators_.model());
        findings_.emplace(request_, reader_->groups(), columns, estimators_.model());
        start_alerts(names);
        printer_ = std::make_unique<Printer>(request_.format, reader_->groups(), names, request_.errors);
        output_.write(printer_->header());
        if (state_) output_.write(std::exchange(state_->undelivered(), ""));

        const RoundSink sink = [this](const Round& round) { take(round); };
        if (state_) {
            reader_->read([&](const Round& round) { state_->filter(round, sink); },
                          [this] {
                              state_->fix_before_open_rounds();
                              are_rounds_final_ = false;
                          });
            state_->flush(sink);
        } else {
            reader_->read(sink);
        }
        const bool nothing_new = state_ && rounds() == 0 && state_->has_skipped();
        if (findings_->tally().estimated() == 0 && !nothing_new) refuse("no round has a usable value", why_unusable_);
    }

    // A new estimator's options are complete only once the columns are known.
    void complete_settings() {
        const std::vector<ValueColumn> columns =
            value_columns(reader_->value_names(), reader_->angles(), reading_.turn());
        Settings settings = with_health(
            request_, alert_file_ || (request_.format == Format::jsonl && columns.size() <= kMostColumnsWatched));
        if (reading_.signed_angles || !reading_.radians.empty()) settings["signed_angles"] = "true";
        add_angle_settings(columns, settings);
        estimators_.model() = Estimator::create(settings);
        estimators_.model().set_threads(request_.threads);
    }

    void start_alerts(const std::vector<std::string>& names) {
        const bool feeds_json = request_.format == Format::jsonl;
        if (!alert_file_ && !(feeds_json && has_health())) return;
        alerts_.emplace(reader_->groups(), names, alert_file_ ? &*alert_file_ : nullptr, feeds_json);
        if (alert_file_ && state_) alert_file_->held().write(std::exchange(state_->undelivered_alerts(), ""));
        TimeRounds* const rounds = reader_->time_rounds();
        if (rounds == nullptr) return;
        rounds->watch_timing([this, rounds](GroupId group, const binning::TimingAlert& alert) {
            if (!are_rounds_final_) return;
            const Timestamps& times = rounds->timestamps();
            alerts_->add(group, alert, times.label_of(alert.time), times.label_of(alert.since));
            if (reader_->is_stream()) deliver();
        });
    }

    void add_alerts(const Round& round, const Estimator& estimator) {
        if (!state_ && alert_memories_.size() <= round.group) alert_memories_.resize(round.group + std::size_t{1});
        // A rater who skips an item is not silent.
        const bool counts_silence = reading_.every == 0 && round.position.kind != Label::Kind::text;
        alerts_->add(round, estimator, state_ ? state_->alerts_of(round.group) : alert_memories_[round.group],
                     counts_silence);
    }

    void deliver() {
        if (alert_file_) alert_file_->release(alerts_->header());
        output_.release();
    }

    void deliver_before_saving(bool is_end) {
        deliver();
        if (!state_) return;
        output_.require_taken(is_end);
        state_->undelivered() = output_.undelivered();
        if (alert_file_) state_->undelivered_alerts() = alert_file_->held().undelivered();
    }

    void take(const Round& round) {
        const Round& pushed = angles_->prepared(round);
        Estimator& estimator = estimators_[round.group];
        const bool estimated = !pushed.names.empty() && estimator.push(pushed);
        if (estimated) {
            estimator.estimate(estimate_);
            if (request_.errors || report_file_) estimator.standard_error(error_);
            angles_->finish(round, estimate_);
            if (alerts_ && are_rounds_final_) add_alerts(round, estimator);
        } else {
            note_unusable(pushed);
            estimate_.assign(pushed.dim, std::numeric_limits<double>::quiet_NaN());
            error_ = estimate_;
        }
        if (round.already_printed) return;
        const RoundResult result{round, estimated, estimate_, error_};
        std::string more_json(findings_->add(result, estimator));
        if (alerts_) more_json += alerts_->take_json(round.group);
        output_.write(printer_->line(result, estimator, reader_->omissions(), more_json));
        if (reader_->is_stream()) deliver();
        if (++unsaved_rounds_ == request_.save_rounds) save_now();
        save_if_due();
        show_progress();
    }

    // A gap in the data is no failure. Values of which none is 0 or 1, under `binary`, are the wrong data.
    void note_unusable(const Round& round) {
        if (round.names.empty()) return;
        const std::string cause =
            concat("in the round ", reader_->groups().round_name(round.label, round.group), ", ", orme_last_error());
        if (estimators_.model().option("method") == "binary")
            throw Failure(kBadInput, concat(line_name(round.line), ": ", cause));
        if (why_unusable_.empty()) why_unusable_ = concat("; ", line_name(round.line), ": ", cause);
    }

    // Between two reads of the input, and while it is silent. False asks it to stop.
    bool watch(const Input& input) {
        has_unsaved_input_ = has_unsaved_input_ || input.offset() != watched_offset_;
        watched_offset_ = input.offset();
        watched_ = &input;
        if (printer_) save_if_due();
        show_progress();
        return !platform::stop_is_requested();
    }

    void save_if_due() {
        const bool has_news = unsaved_rounds_ > 0 || (has_unsaved_input_ && reading_.every > 0);
        if (request_.save_interval > 0 && has_news &&
            Clock::now() - saved_at_ >= std::chrono::nanoseconds(request_.save_interval)) {
            save_now();
        }
    }

    void save_now() {
        deliver_before_saving(false);
        const platform::DeferredStop deferred;
        state_->save();
        unsaved_rounds_ = 0;
        has_unsaved_input_ = false;
        saved_at_ = Clock::now();
    }

    void show_progress() {
        progress_.update([&] {
            std::optional<double> share = reader_ ? reader_->share_handed_over() : std::nullopt;
            if (const std::optional<double> own = watched_->share_read(); own && !share) {
                share = (static_cast<double>(watched_ - inputs_.data()) + *own) / static_cast<double>(inputs_.size());
            }
            const char* const stage = rounds() > 0 ? "Estimating" : reader_ ? "Reading" : "Checking";
            return concat(stage, share ? concat(" ", with_decimals(100 * *share, 0), "%") : "",
                          rounds() > 0 ? ": " + counted(rounds(), "round") : "");
        });
    }

    void summarise() {
        const bool keeps_report = report_file_ && rounds() == 0;
        if (keeps_report) report_file_.reset();
        if (!request_.quiet || report_file_) {
            remarks_.reading = reader_->description();
            remarks_.notes = reader_->notes();
            if (state_) std::ranges::copy(state_->notes(), std::back_inserter(remarks_.notes));
            if (keeps_report) remarks_.notes.emplace_back("no round is new, so the report was not written again");
            std::vector<std::string> cautions = reader_->warnings();
            if (state_) std::ranges::copy(state_->warnings(), std::back_inserter(cautions));
            cautions.push_back(angles_->warning());
            std::erase(cautions, "");
            remarks_.cautions = cautions;
        }
        findings_->conclude(estimators_, remarks_);
    }

    // Whatever may fail comes before the first file is replaced. The state, which cannot be made again, decides.
    void write_files() {
        const std::string page = report_file_ ? findings_->report(remarks_) : "";
        const platform::DeferredStop deferred;
        try {
            if (trust_file_) trust_file_->write(findings_->trust_table());
            if (report_file_) report_file_->write(page);
            if (trust_file_) trust_file_->finish();
            if (report_file_) report_file_->finish();
            if (state_) state_->save();
            if (trust_file_) trust_file_->commit();
            if (report_file_) report_file_->commit();
        } catch (...) {
            trust_file_.reset();
            report_file_.reset();
            throw;
        }
        state_.reset();  // the lock's file goes now, as a signal runs no destructor
    }

    const EstimateRequest& request_;
    ReadOptions reading_;
    std::unique_ptr<StateFile> state_;
    Estimators estimators_;
    std::vector<Input> inputs_;
    Progress progress_;
    std::unique_ptr<RoundReader> reader_;
    std::unique_ptr<Printer> printer_;  // null until the first pass has ended
    std::optional<Angles> angles_;
    std::optional<AlertFile> alert_file_;
    std::optional<Alerts> alerts_;
    std::deque<AlertMemory> alert_memories_;  // by group, unless a state keeps them
    // False for the rounds that a state keeps open. Their alerts wait for the run that closes them.
    bool are_rounds_final_ = true;
    std::optional<OutputFile> trust_file_;
    std::optional<OutputFile> report_file_;
    std::optional<Findings> findings_;
    HeldOutput output_{stdout, "standard output"};
    Remarks remarks_;
    std::string why_unusable_;
    std::vector<double> estimate_;
    std::vector<double> error_;

    const Input* watched_ = inputs_.data();
    std::uint64_t watched_offset_ = 0;
    bool has_unsaved_input_ = false;
    std::uint64_t unsaved_rounds_ = 0;
    Clock::time_point saved_at_ = Clock::now();
};

void check_request(const EstimateRequest& request) {
    if (request.why && request.trust_path.empty()) refuse("--why adds columns to the trust file; give --trust FILE");
    make_options(request.review_settings);  // so that a bad one fails before any work
    if ((request.save_rounds > 0 || request.save_interval > 0) && request.state_path.empty()) {
        refuse("--save-every needs a file to save to; give --state FILE");
    }
    check_paths(request.inputs, {{"--state", request.state_path},
                                 {"--trust", request.trust_path},
                                 {"--report", request.report_path},
                                 {"--alerts", request.alerts_path}});
}

}  // namespace

void estimate(const EstimateRequest& request) {
    check_request(request);
    Run(request).execute();
}

}  // namespace orme::cli
