#include "read/records/one_group.hpp"

#include <map>

#include "common/failure.hpp"
#include "read/records/column_names.hpp"

namespace orme::cli {
namespace {

// The sample is taken from so many rows at most. A stream is held in memory meanwhile.
constexpr std::uint64_t kMostRowsSampled = 1'000'000;

class OneGroup : public Table {
public:
    OneGroup(Table& table, const ReadOptions& options)
        : table_(table), options_(options), columns_(require_columns(table.head(), options.by, "--by")) {
        head_ = table.head();
        const std::uint64_t seen = choose_group();
        if (cells_.empty()) return;
        head_.clear_sample();
        visit_rows([&](const Record& record, std::uint64_t count) {
            return (!holds(record) || head_.add_to_sample(record)) && !(table_.is_stream() && count == seen);
        });
    }

    bool is_stream() const override { return table_.is_stream(); }
    std::unique_ptr<Rows> rows(Pass pass) override { return std::make_unique<GroupRows>(*this, table_.rows(pass)); }
    std::string format() const override { return table_.format(); }
    std::vector<std::string> notes() const override { return table_.notes(); }

private:
    class GroupRows : public Rows {
    public:
        GroupRows(const OneGroup& group, std::unique_ptr<Rows> rows) : group_(group), rows_(std::move(rows)) {}

        bool next(Record& record, Omissions& omissions) override {
            while (rows_->next(record, omissions)) {
                if (group_.holds(record)) return true;
            }
            return false;
        }

    private:
        const OneGroup& group_;
        std::unique_ptr<Rows> rows_;
    };

    bool holds(const Record& record) const {
        for (std::size_t i = 0; i < cells_.size(); ++i) {
            if (record.at(columns_[i]) != cells_[i]) return false;
        }
        return true;
    }

    // Calls visit(record, its number from 1) until that returns false.
    template <class Visit>
    void visit_rows(Visit visit) {
        const std::unique_ptr<Rows> all = table_.rows(Pass::early);
        Record record;
        for (std::uint64_t count = 0; count < kMostRowsSampled;) {
            try {
                if (!all->next(record)) return;
            } catch (const BadRow&) {
                if (options_.skip_bad_rows) continue;
                throw;
            }
            if (!visit(record, ++count)) return;
        }
    }

    // Reads past the sample only until some group has two rows. Returns how many rows that took.
    std::uint64_t choose_group() {
        std::map<std::vector<std::string>, std::size_t> sizes;
        std::size_t largest = 0;
        std::uint64_t seen = 0;
        visit_rows([&](const Record& record, std::uint64_t count) {
            std::vector<std::string> cells;
            for (const Column column : columns_) cells.emplace_back(record.at(column));
            if (const std::size_t size = ++sizes[cells]; size > largest) {
                largest = size;
                cells_ = std::move(cells);
            }
            seen = count;
            return largest < 2 || count < table_.head().sample.size();
        });
        return seen;
    }

    Table& table_;
    const ReadOptions& options_;
    ColumnList columns_;
    std::vector<std::string> cells_;  // of the group that is shown
};

}  // namespace

std::unique_ptr<Table> one_group_of(Table& table, const ReadOptions& options) {
    return options.by.empty() ? nullptr : std::make_unique<OneGroup>(table, options);
}

}  // namespace orme::cli
