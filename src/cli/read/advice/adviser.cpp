#include "read/advice/adviser.hpp"

#include <algorithm>
#include <memory>
#include <optional>
#include <set>

#include "read/reader.hpp"
#include "read/records/filtered_table.hpp"
#include "read/records/joined_table.hpp"

namespace orme::cli {
namespace {

// Each trial reads the sample a few times.
constexpr int kMostTrials = 30;
constexpr int kMostStepsOfRemedy = 4;
// A sample with fewer rows is all of a file, unless the rows are very long.
constexpr std::size_t kRowsOfPartialSample = 200;

using FlagList = std::vector<Flag>;

bool has(const FlagList& flags, Text name) { return std::ranges::find(flags, name, &Flag::name) != flags.end(); }

// A later flag replaces an earlier one of its name, but conditions add up.
FlagList with_more(FlagList flags, const FlagList& more) {
    std::erase_if(flags, [&](const Flag& flag) { return flag.name != "--where" && has(more, flag.name); });
    flags.insert(flags.end(), more.begin(), more.end());
    return flags;
}

ReadOptions with_flags(ReadOptions options, const FlagList& flags) {
    for (const auto& [name, value] : flags) {
        if (name == "--round") options.round = {value};
        if (name == "--source") options.source = value;
        if (name == "--values") options.values = {value};
        if (name == "--variable") options.variable = {value};
        if (name == "--number-rows") options.number_rows = true;
        if (name == "--where") options.where.push_back(value);
        if (name == "--layout") options.layout = value == "wide" ? Layout::wide_form : Layout::by_source;
        if (name == "--source-from") options.source_from = value == "file" ? SourceFrom::file : SourceFrom::folder;
        if (name == "--every") options.every = read_duration(value).value_or(0);
        if (name == "--duplicates") options.duplicates = Duplicates::mean;
    }
    return options;
}

// The sample as a table of its own, whose last column follows --source-from.
class SampleTable : public Table {
public:
    SampleTable(const Head& head, const ReadOptions& options) {
        head_ = head;
        const bool from_path = options.source_from != SourceFrom::column;
        if (head_.names.back() == kFileColumn && (from_path || !options.source.empty())) head_.names.pop_back();
        if (from_path) head_.names.emplace_back(kFileColumn);
        for (SampleRow& row : head_.sample) row.resize(head_.names.size());
        if (!from_path) return;
        if (!options.source.empty() || options.files == Files::parts) refuse("the source is named twice");
        const std::vector<std::string> sources = source_names(head_.files, options.source_from);
        for (std::size_t row = 0, file = 0; row < head_.sample.size(); ++row) {
            while (!is_same_file(head_.files.at(file).line_base, head_.sample_lines[row])) ++file;
            head_.sample[row].back() = sources[file];
        }
    }

    bool is_stream() const override { return false; }
    std::unique_ptr<Rows> rows(Pass /*pass*/) override { return std::make_unique<SampleRows>(head_); }
    std::string format() const override { return ""; }
    std::vector<std::string> notes() const override { return {}; }

private:
    class SampleRows : public Rows {
    public:
        explicit SampleRows(const Head& head) : head_(head) {}

        bool next(Record& record, Omissions& /*omissions*/) override {
            if (row_ == head_.sample.size()) return false;
            record = {head_.sample_lines[row_], {head_.sample[row_].begin(), head_.sample[row_].end()}};
            ++row_;
            return true;
        }

    private:
        const Head& head_;
        std::size_t row_ = 0;
    };
};

struct Advice {
    FlagList flags;
    std::string further_facts;  // that the added flags answer
};

class Adviser {
public:
    Adviser(const Table& table, const ReadOptions& options)
        : head_(table.head()),
          options_(options),
          is_partial_(table.is_stream() || head_.sample.size() >= kRowsOfPartialSample ||
                      head_.sample.size() * head_.names.size() > kSampleBytes) {}

    std::optional<Advice> complete(const FlagList& flags, int steps_left = kMostStepsOfRemedy) {
        const std::optional<TrialOutcome> outcome = trial(flags);
        if (!outcome) return std::nullopt;
        if (outcome->doubt && steps_left > 0) {
            for (const Remedy& remedy : outcome->doubt->remedies) {
                std::optional<Advice> advice = complete(with_more(flags, remedy.flags), steps_left - 1);
                if (!advice) continue;
                advice->further_facts.insert(0, concat("; also, ", without_line(outcome->doubt->fact)));
                return advice;
            }
        }
        return outcome->is_sound ? std::optional(Advice{flags, ""}) : std::nullopt;
    }

    // Repeats may vanish once the source or the rounds are right.
    void drop_needless_duplicates(FlagList& flags) {
        FlagList fewer = flags;
        if (std::erase_if(fewer, [](const Flag& flag) { return flag.name == "--duplicates"; }) == 0 || fewer.empty())
            return;
        if (const std::optional<TrialOutcome> outcome = trial(fewer); outcome && outcome->is_sound) flags = fewer;
    }

private:
    static Text without_line(Text fact) { return fact.starts_with("line ") ? fact.substr(fact.find(": ") + 2) : fact; }

    // Nothing if the flags are refused.
    std::optional<TrialOutcome> trial(const FlagList& flags) {
        if (++trials_ > kMostTrials) return std::nullopt;
        ReadOptions options = with_flags(options_, flags);
        if (std::optional<TrialOutcome> outcome = read_sample(options, has(flags, "--values"))) return outcome;
        // The spelling of a cell has no bearing on the panel, and the next run asks about it.
        options.skip_bad_rows = true;
        if (options.decimal == Decimal::automatic && head_.delimiter == ';') options.decimal = Decimal::comma;
        if (std::optional<TrialOutcome> outcome = read_sample(options, has(flags, "--values"))) return outcome;
        options.dates = DateOrder::dmy;
        return read_sample(options, has(flags, "--values"));
    }

    std::optional<TrialOutcome> read_sample(const ReadOptions& options, bool values_are_advised) const {
        try {
            RoundReader reader(filtered(std::make_unique<SampleTable>(head_, options), options), options,
                               RoundReader::Purpose::trial);
            reader.read([](const Round&) {});
            return reader.checks().judge_trial(is_partial_, values_are_advised);
        } catch (const Doubtful& refusal) {
            return TrialOutcome{false, refusal.doubt};
        } catch (const Failure&) {
            return std::nullopt;
        }
    }

    const Head& head_;
    const ReadOptions& options_;
    bool is_partial_;
    int trials_ = 0;
};

}  // namespace

std::string advise(const Doubt& doubt, const Table& table, const ReadOptions& options) {
    std::set<Text> served;
    std::string facts = doubt.fact;
    std::string offers;
    for (const Remedy& remedy : doubt.remedies) {
        Adviser adviser(table, options);
        std::optional<Advice> advice = served.contains(remedy.purpose) ? std::nullopt : adviser.complete(remedy.flags);
        if (!advice) continue;
        served.insert(remedy.purpose);
        adviser.drop_needless_duplicates(advice->flags);
        if (offers.empty()) facts += advice->further_facts;
        offers += offers.empty() ? "; give" : ", or";
        for (const auto& [name, value] : advice->flags)
            offers += concat(" ", name, value.empty() ? "" : " ", value.empty() ? "" : shell_word(value));
        if (has(advice->flags, remedy.flags[0].name)) offers += concat(" ", remedy.purpose);
    }
    if (!offers.empty()) return concat(facts, offers, doubt.aside);
    return doubt.question.empty() ? "" : concat(facts, "; ", doubt.question, doubt.aside);
}

}  // namespace orme::cli
