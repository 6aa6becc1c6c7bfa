#include "estimate/estimate.hpp"

#include <chrono>
#include <cstdlib>
#include <limits>
#include <optional>

#include "common/failure.hpp"
#include "estimate/angles.hpp"
#include "estimate/findings.hpp"
#include "estimate/progress.hpp"
#include "files/held_output.hpp"
#include "files/output_file.hpp"
#include "read/inputs.hpp"

namespace orme::cli {
namespace {

using Clock = std::chrono::steady_clock;

class Run {
public:
    explicit Run(const EstimateRequest& request)
        : request_(request),
          reading_(request.reading),
          state_(request.state_path.empty() ? nullptr
                                            : std::make_unique<StateFile>(request.state_path, reading_, request.match)),
          estimators_(state_ ? state_->open(request.settings) : Estimator::create(request.settings),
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
        output_.release();
        write_files();
        if (!request_.quiet) std::fputs(concat(remarks_.text("Estimated"), findings_->text()).c_str(), stderr);
    }

private:
    bool is_one_stream() const { return inputs_.size() == 1 && inputs_[0].is_stream(); }
    std::uint64_t rounds() const { return findings_ ? findings_->tally().rounds() : 0; }

    void read() {
        for (Input& input : inputs_) input.watch([this, &input] { return watch(input); });
        reader_ = std::make_unique<RoundReader>(inputs_, reading_);
        if (state_) state_->resume(*reader_, estimators_, request_.threads);
        const std::vector<std::string>& names = state_ ? state_->names() : reader_->value_names();
        angles_ = Angles(state_ ? state_->angles() : reader_->angles());
        findings_.emplace(request_, reader_->groups(),
                          value_columns(names, state_ ? state_->angles() : reader_->angles()), estimators_.model());
        printer_ = std::make_unique<Printer>(request_.format, reader_->groups(), names, request_.errors);
        output_.write(printer_->header());

        const RoundSink sink = [this](const Round& round) { take(round); };
        if (state_) {
            reader_->read([&](const Round& round) { state_->filter(round, sink); },
                          [this] { state_->fix_before_open_rounds(estimators_.model()); });
            state_->flush(sink);
        } else {
            reader_->read(sink);
        }
        const bool nothing_new = state_ && rounds() == 0 && state_->has_skipped();
        if (findings_->tally().estimated() == 0 && !nothing_new) refuse("no round has a usable value", why_unusable_);
    }

    void take(const Round& given) {
        const Round& pushed = angles_.turned(given);
        Estimator& estimator = estimators_[given.group];
        const bool estimated = !pushed.names.empty() && estimator.push(pushed);
        if (estimated) {
            estimator.estimate(estimate_);
            if (request_.errors || report_file_) estimator.standard_error(error_);
        } else {
            note_unusable(pushed);
            estimate_.assign(pushed.dim, std::numeric_limits<double>::quiet_NaN());
            error_ = estimate_;
        }
        const Round& round = angles_.turn_back(pushed, estimate_);
        if (round.already_printed) return;
        const RoundResult result{round, estimated, estimate_, error_};
        output_.write(printer_->line(result, estimator, reader_->omissions(), findings_->add(result, estimator)));
        if (reader_->is_stream()) output_.release();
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
        output_.release();
        const platform::DeferredStop deferred;
        state_->save(estimators_);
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
            if (keeps_report) remarks_.notes.emplace_back("no round is new, so the report was not written again");
            std::vector<std::string> cautions = reader_->warnings();
            if (state_) std::ranges::copy(state_->warnings(), std::back_inserter(cautions));
            cautions.push_back(angles_.warning());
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
            if (state_) state_->save(estimators_);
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
    Angles angles_{std::vector<bool>()};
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
    check_paths(request.inputs,
                {{"--state", request.state_path}, {"--trust", request.trust_path}, {"--report", request.report_path}});
}

}  // namespace

void estimate(const EstimateRequest& request) {
    check_request(request);
    Run(request).execute();
}

}  // namespace orme::cli
