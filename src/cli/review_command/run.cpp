#include "review_command/run.hpp"

#include <array>
#include <cstdlib>
#include <optional>

#include "common/failure.hpp"
#include "estimate/progress.hpp"
#include "estimate/tally.hpp"
#include "files/held_output.hpp"
#include "read/inputs.hpp"
#include "read/reader.hpp"
#include "report/page.hpp"
#include "review_command/summary.hpp"

namespace orme::cli {
namespace {

ReadOptions reading_for(const ReviewRequest& request) {
    const OptionsHandle options = make_options(request.settings);
    ReadOptions reading = request.reading;
    for (const auto& [name, limit] : {std::pair("minimum", &reading.minimum), {"maximum", &reading.maximum}}) {
        const char* text = nullptr;
        check(orme_options_get(options.get(), name, &text));
        if (text != nullptr) *limit = std::strtod(text, nullptr);
    }
    return reading;
}

class ReviewRun {
public:
    explicit ReviewRun(const ReviewRequest& request)
        : request_(request),
          reading_(reading_for(request)),
          inputs_(open_inputs(request.inputs)),
          progress_(!request.quiet) {
        if (!request.sources_path.empty()) sources_file_.emplace(request.sources_path);
        if (!request.episodes_path.empty()) episodes_file_.emplace(request.episodes_path);
        if (!request.cleaned_path.empty()) cleaned_file_.emplace(request.cleaned_path);
        if (!request.report_path.empty()) report_file_.emplace(request.report_path);
        remarks_.input = input_name(request.inputs);
    }

    void execute() {
        try {
            judge(read());
        } catch (const Failure& failure) {
            if (inputs_.size() > 1) throw;
            throw Failure(failure.status(), concat(printable(remarks_.input, kWholePath), ": ", failure.what()));
        }
        progress_.clear();
        gather_remarks();
        const std::string page = report_file_ ? report() : "";
        print_estimates();
        write_files(page);
        if (request_.quiet) return;
        std::fputs(concat(remarks_.text(groups().are_named() ? "Reviewed" : ""), verdicts(reviews_, groups())).c_str(),
                   stderr);
    }

private:
    const Groups& groups() const { return reader_->groups(); }

    std::deque<Panel> read() {
        for (Input& input : inputs_) input = as_file(std::move(input));
        reader_.emplace(inputs_, reading_);
        const std::vector<ValueColumn> columns =
            value_columns(reader_->value_names(), reader_->angles(), reading_.turn());
        std::deque<Panel> panels;
        std::uint64_t rounds = 0;
        reader_->read([&](const Round& round) {
            while (panels.size() <= round.group) panels.emplace_back(columns);
            panels[round.group].add(round);
            ++rounds;
            progress_.update([&] { return concat("Reading: ", counted(rounds, "round")); });
        });
        while (panels.size() < groups().size()) panels.emplace_back(columns);
        return panels;
    }

    bool has_signed_angles(const Panel& panel) const {
        const auto is_unsigned = [&](const ValueColumn& column) {
            return column.turn > 0 && are_unsigned(panel.values, panel.dim(), column.place, column.turn);
        };
        return reading_.signed_angles ||
               (!reading_.radians.empty() && std::ranges::none_of(panel.columns, is_unsigned));
    }

    void judge(std::deque<Panel> panels) {
        for (; !panels.empty(); panels.pop_front()) {
            progress_.update(
                [&] { return concat("Reviewing ", groups().title(static_cast<GroupId>(reviews_.size()))); });
            Settings settings = request_.settings;
            if (has_signed_angles(panels.front())) settings["signed_angles"] = "true";
            reviews_.emplace_back(std::move(panels.front()), settings, request_.threads);
        }
        if (std::ranges::none_of(reviews_, &Review::has_data)) refuse("no round has a usable value");
    }

    void gather_remarks() {
        remarks_.headline = review_headline(reviews_, groups());
        remarks_.reading = reader_->description();
        remarks_.notes = reader_->notes();
        const std::string order =
            request_.settings.contains("ordered") || reading_.every > 0 ? "" : order_note(reviews_);
        if (!order.empty()) remarks_.notes.push_back(order);
        remarks_.cautions = reader_->warnings();
        std::ranges::copy(review_warnings(reviews_, groups()), std::back_inserter(remarks_.cautions));
        RoundTally tally;
        for_each_round([&](GroupId group, const Review& review, std::size_t round) {
            if (!has_estimate(review, round)) tally.add_empty(review.panel.rounds[round], group);
        });
        remarks_.warnings = tally.warnings(groups());
    }

    template <class Visit>
    void for_each_round(Visit visit) const {
        for (GroupId group = 0; group < reviews_.size(); ++group) {
            for (std::size_t round = 0; round < reviews_[group].panel.rounds.size(); ++round)
                visit(group, reviews_[group], round);
        }
    }

    static bool has_estimate(const Review& review, std::size_t round) {
        return std::ranges::any_of(review.estimates_in(round), [](double value) { return !std::isnan(value); });
    }

    // The sources with a faulty value in the round.
    static std::vector<Text> faulty_in(const Review& review, std::size_t round) {
        const Panel& panel = review.panel;
        std::vector<Text> names;
        for (std::size_t report = panel.starts[round]; report < panel.starts[round + 1]; ++report) {
            if (std::ranges::max(std::span(review.faulty).subspan(report * panel.dim(), panel.dim())) != 0)
                names.emplace_back(panel.sources[panel.who[report]]);
        }
        std::ranges::sort(names);
        return names;
    }

    void print_estimates() const {
        HeldOutput output(stdout, "standard output");
        Printer printer(request_.format, groups(), reader_->value_names(), request_.errors);
        output.write(printer.header());
        // The first object also says which rows were left out.
        const Omissions& omissions = reader_->omissions();
        std::string left_out = omissions.total() > 0 ? concat(",\"input\":", omissions.json()) : "";
        for_each_round([&](GroupId group, const Review& review, std::size_t round) {
            const Panel& panel = review.panel;
            const RoundLine line{group, panel.rounds[round], panel.starts[round + 1] - panel.starts[round],
                                 review.estimates_in(round), review.errors_in(round)};
            const bool json = request_.format == Format::jsonl;
            output.write(printer.line(line, json ? json_list("faulty", faulty_in(review, round)) + left_out : ""));
            left_out.clear();
        });
        output.release();
    }

    std::string report() const {
        std::vector<PanelResults> panels;
        for (GroupId group = 0; group < reviews_.size(); ++group)
            panels.push_back({groups().are_named() ? groups().title(group) : "", &reviews_[group]});
        return report_page(remarks_, panels);
    }

    // Whatever may fail comes before the first file is replaced.
    void write_files(const std::string& page) {
        const platform::DeferredStop deferred;
        const std::array files = {&sources_file_, &episodes_file_, &cleaned_file_, &report_file_};
        try {
            if (sources_file_) write_sources(*sources_file_, reviews_, groups());
            if (episodes_file_) write_episodes(*episodes_file_, reviews_, groups());
            if (cleaned_file_) write_cleaned(*cleaned_file_, reviews_, groups());
            if (report_file_) report_file_->write(page);
            for (const auto step : {&OutputFile::finish, &OutputFile::commit}) {
                for (std::optional<OutputFile>* const file : files) {
                    if (file->has_value()) (file->value().*step)();
                }
            }
        } catch (...) {
            // A signal that was put off runs no destructor.
            for (std::optional<OutputFile>* const file : files) file->reset();
            throw;
        }
    }

    const ReviewRequest& request_;
    ReadOptions reading_;
    std::vector<Input> inputs_;
    Progress progress_;
    std::optional<OutputFile> sources_file_;
    std::optional<OutputFile> episodes_file_;
    std::optional<OutputFile> cleaned_file_;
    std::optional<OutputFile> report_file_;
    std::optional<RoundReader> reader_;
    Reviews reviews_;
    Remarks remarks_;
};

}  // namespace

void review(const ReviewRequest& request) {
    check_paths(request.inputs, {{"--sources", request.sources_path},
                                 {"--episodes", request.episodes_path},
                                 {"--cleaned", request.cleaned_path},
                                 {"--report", request.report_path}});
    ReviewRun(request).execute();
}

}  // namespace orme::cli
