#include "read/records/open_table.hpp"

#include <utility>

#include "common/failure.hpp"
#include "read/bytes/gzip.hpp"
#include "read/records/csv_table.hpp"
#include "read/records/json_document.hpp"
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

// A sheet's hidden rows never reach its text, so they are counted here.
class ShownRows : public Rows {
public:
    ShownRows(std::unique_ptr<Rows> rows, Omission hidden) : rows_(std::move(rows)), hidden_(std::move(hidden)) {}

    bool next(Record& record, Omissions& omissions) override {
        omissions.rows_read += hidden_.count;
        omissions.hidden.add([&] { return hidden_.first; }, std::exchange(hidden_.count, 0));
        return rows_->next(record, omissions);
    }

private:
    std::unique_ptr<Rows> rows_;
    Omission hidden_;
};

// Owns the stages between the file and its table.
class UnpackedTable : public Table {
public:
    UnpackedTable(Input& file, const ReadOptions& options, std::size_t narrowest) {
        Input* input = &file;
        if (input->peek(kGzipSignature.size()).starts_with(kGzipSignature)) {
            input = &gunzipped_.emplace(gunzipped(*input));
        }
        if (input->peek(kZipSignature.size()).starts_with(kZipSignature)) {
            input = &unzipped_.emplace(unzip(*input, options)).text;
        }
        if (!is_sheet() && !options.sheet.empty()) refuse("--sheet is for a workbook, and this is none");
        try {
            if (!is_sheet() && holds_json(*input)) {
                open_json(*input, options);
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
    std::unique_ptr<Rows> rows(Pass pass) override {
        if (!unzipped_ || unzipped_->hidden.count == 0) return table_->rows(pass);
        return std::make_unique<ShownRows>(table_->rows(pass), unzipped_->hidden);
    }
    std::string format() const override {
        return concat(gunzipped_ ? "gzip, " : "", is_sheet() ? sheet_name() : document_ ? "JSON" : table_->format());
    }
    std::vector<std::string> notes() const override {
        std::vector<std::string> notes = table_->notes();
        if (is_sheet() && !other_sheets("").empty())
            notes.push_back(other_sheets("only " + sheet_name() + " was read; "));
        if (unzipped_) notes.insert(notes.end(), unzipped_->notes.begin(), unzipped_->notes.end());
        if (document_) notes.push_back(document_->note);
        return notes;
    }

private:
    void open_json(Input& input, const ReadOptions& options) {
        if (const std::optional<JsonNode> value = JsonObjects(input, options).only_value())
            document_ = table_in(*value);
        if (!document_) {
            if (!options.column_names.empty())
                refuse("--columns is for a table without names, and JSON objects have them");
            table_ = std::make_unique<JsonTable>(input, options);
            return;
        }
        ReadOptions own = options;
        if (document_->has_header) own.header_line = 1;
        table_ = std::make_unique<CsvTable>(document_text_.emplace(Input::file_of(document_->text)), own, 2, true);
    }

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
    std::optional<JsonDocument> document_;
    std::optional<Input> document_text_;
    std::unique_ptr<Table> table_;
};

}  // namespace

std::unique_ptr<Table> open_table(Input& input, const ReadOptions& options, std::size_t narrowest) {
    return std::make_unique<UnpackedTable>(input, options, narrowest);
}

}  // namespace orme::cli
