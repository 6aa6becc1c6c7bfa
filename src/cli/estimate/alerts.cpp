#include "estimate/alerts.hpp"

#include <cmath>
#include <tuple>
#include <utility>

#include "common/csv.hpp"
#include "common/failure.hpp"
#include "common/json.hpp"
#include "files/output_file.hpp"

namespace orme::cli {
namespace {

// More than the rounds that a fault can go back when it is raised.
constexpr std::size_t kLabelsKept = 512;
constexpr std::int64_t kNoColumn = -1;

Format format_of(const std::string& path, Format otherwise) {
    const std::string ending = folded(Text(path).substr(path.rfind('.') + 1));
    return ending == "csv" ? Format::csv : is_among(ending, "json jsonl ndjson") ? Format::jsonl : otherwise;
}

std::shared_ptr<const binning::Rules> round_counting_rules() {
    auto rules = std::make_shared<binning::Rules>();
    rules->grid = std::make_shared<const binning::EvenGrid>(1, 0);
    rules->every = 1;
    rules->turns = {0};
    return rules;
}

template <class Take>
class AlertListener final : public binning::Listener {
public:
    explicit AlertListener(Take take) : take_(take) {}
    void on_round(const binning::ClosedRound& /*round*/) override {}
    void on_alert(const binning::TimingAlert& alert) override { take_(alert); }

private:
    Take take_;
};

}  // namespace

AlertFile::AlertFile(std::string path, Format format, bool appends)
    : path_(std::move(path)), format_(format_of(path_, format)), appends_(appends), held_(nullptr, path_) {
    const OutputFile only_its_check(path_);
}

void AlertFile::release(Text header) {
    if (!file_) {
        const bool is_device = platform::is_device(path_);
        const std::optional<platform::FileStatus> status = platform::status_of(path_);
        const bool goes_on = appends_ && !is_device && status && status->size > 0;
        file_ = is_device ? platform::open_device(path_) : platform::open_to_write(path_, goes_on);
        if (!file_) fail_on_file(kSystemFault, "write", path_);
        held_.set_target(file_.get());
        HeldOutput top(file_.get(), path_);
        if (!goes_on) top.write(header);
        top.release();
    }
    held_.release();
}

struct Alerts::Alert {
    Text round;
    Text source;
    bool raised;
    Text kind;
    std::int64_t column;
    Text since;
    double size;
    Text sentence;
};

Alerts::Alerts(const Groups& groups, std::vector<std::string> columns, AlertFile* file, bool feeds_json)
    : groups_(groups),
      columns_(std::move(columns)),
      file_(file),
      feeds_json_(feeds_json),
      round_counting_(round_counting_rules()) {}

std::string Alerts::header() const {
    if (file_ == nullptr || file_->format() == Format::jsonl) return "";
    return groups_.csv_header() + "round,source,event,kind,column,since,size,sentence\n";
}

void Alerts::add(GroupId group, const binning::TimingAlert& alert, Text round, Text since) {
    write(group, {round, alert.source, alert.raised, alert.kind_name(), kNoColumn, since,
                  std::numeric_limits<double>::quiet_NaN(), alert.sentence()});
}

void Alerts::add(const Round& round, const Estimator& estimator, AlertMemory& memory, bool counts_silence) {
    memory.labels.push_back(round.label);
    if (memory.labels.size() > kLabelsKept) memory.labels.pop_front();
    const auto rounds = static_cast<std::int64_t>(orme_round_count(estimator.get()));
    // An alert that is cleared may have begun before the labels that are kept.
    const auto label_since = [&](Text source, std::int64_t column, std::int64_t since, bool raised) {
        const std::int64_t kept = std::ssize(memory.labels);
        std::string label = memory.labels[std::clamp<std::int64_t>(since - (rounds - kept), 0, kept - 1)];
        if (auto earlier = memory.raised.extract({std::string(source), column})) label = std::move(earlier.mapped());
        if (raised) memory.raised[{std::string(source), column}] = label;
        return label;
    };

    if (counts_silence) {
        AlertListener listener([&](const binning::TimingAlert& alert) {
            add(round.group, alert, round.label, label_since(alert.source, kNoColumn, alert.since, alert.raised));
        });
        if (memory.presence.sources.empty()) memory.presence.held = binning::Rows(1);
        binning::Binner binner(round_counting_, std::move(memory.presence));
        const double any_value = 0;
        for (const char* const name : round.names) binner.add({name, rounds - 1, {&any_value, 1}}, listener);
        binner.flush(listener);
        memory.presence = binner.state();
    }

    if (orme_event_count(estimator.get()) == 0) return;
    const ResultTable table(orme_events, estimator.get());
    const auto [events, kinds, sentences] =
        std::tuple(table.texts("event"), table.texts("kind"), table.texts("sentence"));
    const auto [sources, columns, since] =
        std::tuple(table.integers("source"), table.integers("coordinate"), table.integers("since"));
    const std::vector<double> sizes = table.numbers("size");
    for (std::size_t i = 0; i < table.rows(); ++i) {
        const Text source = orme_source_name(estimator.get(), static_cast<std::size_t>(sources[i]));
        const bool raised = Text(events[i]) == "raised";
        write(round.group, {round.label, source, raised, kinds[i], columns[i],
                            label_since(source, columns[i], since[i], raised), sizes[i], sentences[i]});
    }
}

void Alerts::write(GroupId group, const Alert& alert) {
    const Text event = alert.raised ? "raised" : "cleared";
    const bool has_column = alert.column >= 0 && alert.column < std::ssize(columns_);
    const Text column = has_column ? Text(columns_[static_cast<std::size_t>(alert.column)]) : Text();
    const std::string members = concat(
        "\"round\":", json_string(alert.round), ",\"source\":", json_string(alert.source), ",\"event\":\"", event,
        "\",\"kind\":\"", alert.kind, "\",\"column\":", has_column ? json_string(column) : "null",
        ",\"since\":", json_string(alert.since), ",\"size\":", std::isfinite(alert.size) ? concat(alert.size) : "null",
        ",\"sentence\":", json_string(alert.sentence));
    if (feeds_json_) {
        if (waiting_.size() <= group) waiting_.resize(group + std::size_t{1});
        waiting_[group] += concat(waiting_[group].empty() ? "{" : ",{", members, "}");
    }
    if (file_ == nullptr) return;
    if (file_->format() == Format::jsonl)
        return file_->held().write(concat("{", groups_.json_member(group), members, "}\n"));
    std::string line = groups_.csv_cells(group);
    for (const Text cell : {alert.round, alert.source, event, alert.kind, column, alert.since}) {
        append_cell(line, cell);
        line += ',';
    }
    line += concat(std::isfinite(alert.size) ? concat(alert.size) : "", ",");
    append_cell(line, alert.sentence);
    file_->held().write(line + '\n');
}

std::string Alerts::take_json(GroupId group) {
    if (group >= waiting_.size() || waiting_[group].empty()) return "";
    return concat(",\"alerts\":[", std::exchange(waiting_[group], ""), "]");
}

}  // namespace orme::cli
