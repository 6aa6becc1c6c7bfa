// One pass over the rows, each with its label: its round, or its source if the rows are sources.
#pragma once

#include <memory>
#include <string>

#include "common/failure.hpp"
#include "read/omissions.hpp"
#include "read/roles/columns.hpp"

namespace orme::cli {

// Passes over bad rows if the user has asked for that. For early passes, which need not count them.
bool next_sound_row(Rows& rows, Record& record, const ReadOptions& options);

// Joins a row's cells into its label, and says when that changes.
class LabelCursor {
public:
    // With no columns, it numbers the rows.
    LabelCursor(ColumnList columns, std::string joints) : columns_(std::move(columns)), joints_(std::move(joints)) {}

    // True if this row's label differs from the last one's.
    bool moves(const Record& record) {
        if (columns_.size() == 1 && rows_ > 0 && record.at(columns_[0]) == label_) return false;
        return moves_slowly(record);
    }
    Text label() const { return label_; }

private:
    bool moves_slowly(const Record& record);

    ColumnList columns_;
    std::string joints_;
    std::string label_;
    std::string next_;
    std::uint64_t rows_ = 0;
};

// It leaves out the totals and remarks that a spreadsheet has under its table.
class LabelledRows {
public:
    LabelledRows(Table& table, Pass pass, const ReadOptions& options, const Columns& columns, Omissions& omissions);

    // Calls visit(record) for each row, until that returns false. It may throw a BadRow.
    template <class Visit>
    void each(Visit visit) {
        for (Record record;;) {
            const std::uint64_t rows_used = omissions_.rows_used;
            const std::uint64_t reports_read = omissions_.reports_read;
            try {
                if (!rows_->next(record, omissions_)) return;
                if (cursor_.moves(record) || skipping_) {
                    moved_ = true;
                    if (skipping_ = is_beside_table(record); skipping_) continue;
                }
                if (!visit(record)) return;
                moved_ = false;
            } catch (const BadRow& fault) {
                if (!options_.skip_bad_rows) throw;
                omissions_.rows_used = rows_used;
                omissions_.reports_read = reports_read;
                omissions_.bad_rows.add([&] { return concat("at ", fault.what()); });
            }
        }
    }
    Text label() const { return cursor_.label(); }
    // Whether the label may differ from that of the last row visited in full.
    bool moved() const { return moved_; }

private:
    bool is_beside_table(const Record& record);

    std::unique_ptr<Rows> rows_;
    const ReadOptions& options_;
    Omissions& omissions_;
    LabelCursor cursor_;
    bool rows_are_numbered_;
    bool moved_ = false;
    bool skipping_ = false;
    std::string last_label_;  // of a row of the table
    // A total among rows that are named, which only the end of the table shows to be no row of it.
    std::string open_total_;
    std::uint64_t open_total_line_ = 0;
};

}  // namespace orme::cli
