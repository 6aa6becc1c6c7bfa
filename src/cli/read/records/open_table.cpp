#include "read/records/open_table.hpp"

#include "common/failure.hpp"
#include "read/bytes/gzip.hpp"
#include "read/records/csv_table.hpp"
#include "read/records/json_objects.hpp"
#include "read/records/json_table.hpp"
#include "read/workbook/workbook.hpp"

namespace orme::cli {
namespace {

bool holds_json(Input& input) {
    constexpr std::size_t most_blanks = 4096;
    for (std::size_t least = 1; least < most_blanks;) {
        const std::string start = input.peek(least);
        if (const std::optional<bool> verdict = starts_like_json(Text(start).substr(0, most_blanks))) return *verdict;
        if (start.size() < least) break;
        least = start.size() + 1;
    }
    return false;
}

// Owns the stages between the file and its table.
class UnpackedTable : public Table {
public:
    UnpackedTable(Input& file, const ReadOptions& options, std::size_t narrowest) {
        Input* input = &file;
        if (input->peek(kGzipSignature.size()).starts_with(kGzipSignature)) {
            input = &gunzipped_.emplace(gunzipped(*input));
        }
        if (input->peek(kZipSignature.size()).starts_with(kZipSignature)) {
            input = &unzipped_.emplace(unzip(*input, options.sheet)).text;
        }
        if (!is_sheet() && !options.sheet.empty()) refuse("--sheet is for a workbook, and this is none");
        try {
            if (!is_sheet() && holds_json(*input)) {
                table_ = std::make_unique<JsonTable>(*input, options);
            } else {
                table_ = std::make_unique<CsvTable>(*input, options, narrowest, is_sheet());
            }
        } catch (const Failure& failure) {
            if (!is_sheet()) throw;
            throw Failure(failure.status(), concat(sheet_name(), ": ", failure.what(), other_sheets("; ")));
        }
        head_ = table_->head();
    }

    bool is_stream() const override { return table_->is_stream(); }
    std::unique_ptr<Rows> rows(Pass pass) override { return table_->rows(pass); }
    std::string format() const override {
        return concat(gunzipped_ ? "gzip, " : "", is_sheet() ? sheet_name() : table_->format());
    }
    std::vector<std::string> notes() const override {
        std::vector<std::string> notes = table_->notes();
        if (is_sheet() && !other_sheets("").empty())
            notes.push_back(other_sheets("only " + sheet_name() + " was read; "));
        return notes;
    }

private:
    bool is_sheet() const { return unzipped_ && !unzipped_->sheet.empty(); }
    std::string sheet_name() const { return unzipped_ ? "sheet " + quote(unzipped_->sheet) : ""; }
    std::string other_sheets(const std::string& lead) const {
        if (!unzipped_ || unzipped_->other_sheets.empty()) return "";
        std::vector<std::string> names;
        for (const std::string& name : unzipped_->other_sheets) names.push_back(quote(name));
        return concat(lead, "--sheet chooses another: ", listed(names));
    }

    std::optional<Input> gunzipped_;
    std::optional<Unzipped> unzipped_;
    std::unique_ptr<Table> table_;
};

}  // namespace

std::unique_ptr<Table> open_table(Input& input, const ReadOptions& options, std::size_t narrowest) {
    return std::make_unique<UnpackedTable>(input, options, narrowest);
}

}  // namespace orme::cli
