#include "read/records/filtered_table.hpp"

#include <map>
#include <set>

#include "common/failure.hpp"
#include "read/cells/labels.hpp"
#include "read/cells/numbers.hpp"

namespace orme::cli {
namespace {

// A stream is held in memory while its first rows are sought.
constexpr std::uint64_t kMostRowsSought = 1'000'000;

// 2.0 is 2, and an accent may be written either way.
class Choices {
public:
    void add(Text text) {
        texts_.push_back(composed(text));
        if (const Label label = read_label(text); label.kind == Label::Kind::number) numbers_.push_back(label.key());
    }
    bool empty() const { return texts_.empty(); }
    bool has(Text cell) const {
        if (std::ranges::find(texts_, cell) != texts_.end()) return true;
        if (!is_ascii(cell) && std::ranges::find(texts_, composed(cell)) != texts_.end()) return true;
        if (numbers_.empty() || !read_number(cell).is_number()) return false;
        return std::ranges::find(numbers_, read_label(cell).key()) != numbers_.end();
    }

private:
    std::vector<std::string> texts_;
    std::vector<Key> numbers_;
};

struct Condition {
    Choices wanted;
    Choices unwanted;
};
using Conditions = std::map<Column, Condition>;

Conditions read_conditions(const Head& head, const ReadOptions& options) {
    Conditions conditions;
    for (const Text text : options.where) {
        const std::size_t equals = text.find('=');
        if (equals == Text::npos || equals == 0 || text[equals - 1] == '<' || text[equals - 1] == '>') {
            refuse("--where is ", quote(text), ", but must be COLUMN=TEXT or COLUMN!=TEXT");
        }
        const bool negated = text[equals - 1] == '!';
        Condition& condition =
            conditions[require_column(head, trimmed(text.substr(0, equals - (negated ? 1 : 0))), "--where")];
        (negated ? condition.unwanted : condition.wanted).add(trimmed(text.substr(equals + 1)));
    }
    return conditions;
}

bool meets(const Record& record, const Conditions& conditions) {
    return std::ranges::all_of(conditions, [&](const auto& entry) {
        const Text cell = record.at(entry.first);
        return (entry.second.wanted.empty() || entry.second.wanted.has(cell)) && !entry.second.unwanted.has(cell);
    });
}

class FilteredRows : public Rows {
public:
    FilteredRows(std::unique_ptr<Rows> rows, const Conditions& conditions)
        : rows_(std::move(rows)), conditions_(conditions) {}

    bool next(Record& record, Omissions& omissions) override {
        for (; rows_->next(record, omissions); ++omissions.unwanted.count) {
            if (meets(record, conditions_)) return true;
        }
        return false;
    }

private:
    std::unique_ptr<Rows> rows_;
    const Conditions& conditions_;
};

class FilteredTable : public Table {
public:
    FilteredTable(std::unique_ptr<Table> table, const ReadOptions& options)
        : table_(std::move(table)), conditions_(read_conditions(table_->head(), options)) {
        head_ = table_->head();
        head_.clear_sample();
        const std::unique_ptr<Rows> all = table_->rows(Pass::early);
        Record record;
        for (std::uint64_t count = 0;; ++count) {
            const bool enough =
                head_.sample.size() > 1 ? count >= table_->head().sample.size() : count > kMostRowsSought;
            try {
                if ((table_->is_stream() && enough) || !all->next(record)) break;
            } catch (const BadRow&) {
                if (!options.skip_bad_rows) throw;
                continue;
            }
            if (meets(record, conditions_) && !head_.add_to_sample(record)) break;
        }
        if (head_.sample.empty()) refuse("no row meets --where", examples());
    }

    bool is_stream() const override { return table_->is_stream(); }
    std::unique_ptr<Rows> rows(Pass pass) override {
        return std::make_unique<FilteredRows>(table_->rows(pass), conditions_);
    }
    std::string format() const override { return table_->format(); }
    std::vector<std::string> notes() const override { return table_->notes(); }

private:
    std::string examples() const {
        std::string out;
        for (const auto& entry : conditions_) {
            std::set<std::string> cells;
            for (const SampleRow& row : table_->head().sample) cells.insert(quote(row[entry.first]));
            out += concat("; ", head_.title(entry.first), " has ", listed({cells.begin(), cells.end()}));
        }
        return out;
    }

    std::unique_ptr<Table> table_;
    Conditions conditions_;
};

}  // namespace

std::unique_ptr<Table> filtered(std::unique_ptr<Table> table, const ReadOptions& options) {
    if (options.where.empty()) return table;
    return std::make_unique<FilteredTable>(std::move(table), options);
}

ColumnList columns_fixed_by_where(const Head& head, const ReadOptions& options) {
    ColumnList columns;
    for (const auto& [column, condition] : read_conditions(head, options)) {
        if (!condition.wanted.empty()) columns.push_back(column);
    }
    return columns;
}

}  // namespace orme::cli
