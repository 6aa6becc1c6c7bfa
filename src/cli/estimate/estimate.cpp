#include "estimate/estimate.hpp"

#include <filesystem>
#include <limits>
#include <optional>

#include "common/csv.hpp"
#include "common/failure.hpp"
#include "estimate/progress.hpp"
#include "estimate/summary.hpp"
#include "files/distinct_paths.hpp"
#include "files/held_output.hpp"
#include "files/output_file.hpp"
#include "read/reader.hpp"
#include "report/page.hpp"

namespace orme::cli {
namespace {

namespace fs = std::filesystem;

// When the file was last written, if there is one.
std::optional<fs::file_time_type> version_of(const std::string& path) {
    std::error_code error;
    const fs::file_time_type time = fs::last_write_time(path, error);
    return error ? std::nullopt : std::optional(time);
}

class Run {
public:
    explicit Run(const EstimateRequest& request)
        : request_(request),
          state_version_(version_of(request.state_path)),
          estimator_(state_version_ ? Estimator::load(request.state_path, request.settings)
                                    : Estimator::create(request.settings)),
          input_(Input::open(request.input)),
          // A stream's own lines would scroll through the progress line.
          progress_(!request.quiet && !(input_.is_stream() && platform::is_terminal(stdout))) {
        estimator_.set_threads(request.threads);
        if (!request.trust_path.empty() && !estimator_.rates_sources()) {
            refuse("method ", estimator_.option("method"), " gives no trust, so --trust has nothing to write");
        }
        if (request.why && request.trust_path.empty())
            refuse("--why adds columns to the trust file; give --trust FILE");
        if (!request.state_path.empty()) OutputFile{request.state_path};  // only its check: the library writes it
        if (!request.trust_path.empty()) trust_file_.emplace(request.trust_path);
        if (!request.report_path.empty()) report_file_.emplace(request.report_path);
        summary_.input = request.input == "-" ? "standard input" : request.input;
    }

    void execute() {
        try {
            read();
        } catch (const Failure& failure) {
            throw Failure(failure.status(), concat(printable(summary_.input, kWholePath), ": ", failure.what()));
        }
        progress_.clear();
        summary_.headline = headline(estimator_, tally_);
        summary_.warnings = tally_.warnings();
        if (estimator_.rates_sources()) summary_.standings = estimator_.standings();
        if (recording_) summary_.find_faults(*recording_);
        // If the estimates cannot be delivered, the state must not move past them.
        output_.release();
        write_files();
        if (!request_.quiet) std::fputs(summary_.text().c_str(), stderr);
    }

private:
    void read() {
        input_.watch([this] { show_progress(); });
        reader_.emplace(input_, request_.reading);
        const std::vector<std::string> names = reader_->value_names();
        check_dim(names.size());
        if (report_file_) timeline_.emplace(names, estimator_);
        if (estimator_.rates_sources() && (!request_.quiet || request_.why || report_file_))
            recording_.emplace(names, estimator_.get());
        write_header(names);
        reader_->read([this](const Round& round) { take(round); });
        if (tally_.estimated() == 0) refuse("no round has a usable value", why_unusable_);
        summary_.reading = reader_->description();
        summary_.notes = reader_->notes();
    }

    // The library knows a column by its place, so one more or less would silently shift the others' past.
    void check_dim(std::size_t dim) const {
        const std::size_t saved = orme_dim(estimator_.get());
        if (saved == 0 || saved == dim) return;
        refuse("it has ", counted(dim, "column"), " of values, but the state in ",
               quote(request_.state_path, kWholePath), " has ", saved,
               "; name the same columns with --values, or start a new state file");
    }

    void write_header(const std::vector<std::string>& names) {
        line_ = "round";
        for (const char* suffix : {"", "_se"}) {
            if (*suffix != '\0' && !request_.errors) break;
            for (const std::string& name : names) {
                line_ += ',';
                append_cell(line_, name + suffix);
            }
        }
        output_.write(line_ + "\n");
    }

    void take(const Round& round) {
        if (!round.names.empty() && estimator_.push(round)) {
            estimator_.estimate(estimate_);
            if (request_.errors || timeline_) estimator_.standard_error(error_);
            if (recording_) recording_->add(round, estimate_);
            tally_.add(round.label, orme_warnings(estimator_.get()));
        } else {
            note_unusable(round);
            estimate_.assign(round.dim, std::numeric_limits<double>::quiet_NaN());
            error_ = estimate_;
            tally_.add_empty(round.label);
        }
        line_.clear();
        append_cell(line_, round.label);
        append_values(line_, estimate_);
        if (request_.errors) append_values(line_, error_);
        line_ += '\n';
        output_.write(line_);
        if (input_.is_stream()) output_.release();
        if (timeline_) timeline_->add(round, estimate_, error_);
        show_progress();
    }

    // A gap in the data is no failure. Values of which none is 0 or 1, under `binary`, are the wrong data.
    void note_unusable(const Round& round) {
        if (round.names.empty()) return;
        const std::string cause = concat("in the round ", quote(round.label), ", ", orme_last_error());
        if (estimator_.option("method") == "binary") refuse_line(round.line, cause);
        if (why_unusable_.empty()) why_unusable_ = concat("; line ", round.line, ": ", cause);
    }

    void show_progress() {
        progress_.update([&] {
            const std::optional<double> sorted = reader_ ? reader_->share_handed_over() : std::nullopt;
            const std::optional<double> share = sorted ? sorted : input_.share_read();
            const char* const stage = tally_.rounds() > 0     ? "Estimating"
                                      : input_.in_last_pass() ? "Reading"
                                                              : "Checking";
            return concat(stage, share ? concat(" ", with_decimals(100 * *share, 0), "%") : "",
                          tally_.rounds() > 0 ? ": " + counted(tally_.rounds(), "round") : "");
        });
    }

    // Whatever may fail comes before the first file is replaced. The state, which cannot be made again, decides.
    void write_files() {
        const std::string page = timeline_ ? report_page(summary_, *timeline_) : "";
        const platform::DeferredStop deferred;
        try {
            if (trust_file_) trust_file_->write(trust_table(summary_, request_.why));
            if (report_file_) report_file_->write(page);
            if (trust_file_) trust_file_->finish();
            if (report_file_) report_file_->finish();
            if (!request_.state_path.empty()) save_state();
            if (trust_file_) trust_file_->commit();
            if (report_file_) report_file_->commit();
        } catch (...) {
            trust_file_.reset();
            report_file_.reset();
            throw;
        }
    }

    void save_state() const {
        if (version_of(request_.state_path) != state_version_) {
            throw Failure(kSystemFault, concat("another run has changed ", quote(request_.state_path, kWholePath),
                                               " meanwhile, so this one leaves it alone"));
        }
        estimator_.save(request_.state_path);
    }

    const EstimateRequest& request_;
    std::optional<fs::file_time_type> state_version_;
    Estimator estimator_;
    Input input_;
    Progress progress_;
    std::optional<RoundReader> reader_;
    std::optional<OutputFile> trust_file_;
    std::optional<OutputFile> report_file_;
    std::optional<Timeline> timeline_;
    std::optional<diagnose::Recording> recording_;
    HeldOutput output_{stdout, "standard output"};
    RoundTally tally_;
    Summary summary_;
    std::string why_unusable_;
    std::string line_;
    std::vector<double> estimate_;
    std::vector<double> error_;
};

}  // namespace

void estimate(const EstimateRequest& request) {
    require_distinct({{"the input", request.input == "-" ? "/dev/stdin" : request.input},
                      {"standard output", "/dev/stdout"},
                      {"--state", request.state_path},
                      {"--trust", request.trust_path},
                      {"--report", request.report_path}});
    Run(request).execute();
}

}  // namespace orme::cli
