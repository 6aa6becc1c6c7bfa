#include "read/workbook/sheet.hpp"

#include <charconv>
#include <map>

#include "read/bytes/growth.hpp"
#include "read/cells/numbers.hpp"
#include "read/options.hpp"
#include "read/records/csv.hpp"
#include "read/workbook/xml.hpp"

namespace orme::cli {
namespace {

// A sheet's size in Excel.
constexpr std::size_t kMostRows = std::size_t{1} << 20U;
constexpr std::size_t kMostSheetColumns = std::size_t{1} << 14U;
constexpr std::size_t kMostStringBytes = std::size_t{256} << 20U;

std::size_t index_in(Text text, std::size_t fallback) {
    std::from_chars(text.data(), text.data() + text.size(), fallback);
    return fallback;
}

// The column of "AB12", counted from 0.
std::size_t column_in(Text reference, std::size_t fallback) {
    std::size_t number = 0;
    for (std::size_t i = 0; i < std::min<std::size_t>(reference.size(), 4) && is_letter(reference[i]); ++i) {
        number = number * 26 + static_cast<std::size_t>(lower(reference[i]) - 'a' + 1);
    }
    return number > 0 ? number - 1 : fallback;
}

// A string comes in runs of one style each. Japanese may add its pronunciation, which is no part of it.
class RichText {
public:
    void open(Text name) { in_pronunciation_ = in_pronunciation_ || name == "rPh"; }
    void close(Text name, Text text, std::string& out) {
        if (name == "rPh") in_pronunciation_ = false;
        if (name != "t" || in_pronunciation_) return;
        out += unescaped(text);
        if (out.size() > kMostStringBytes) refuse("the workbook has more text than the limit of 256 MiB");
    }

private:
    bool in_pronunciation_ = false;
};

// A cell that is merged with those below it.
struct Merge {
    std::size_t column = 0;
    std::size_t last_row = 0;
    std::string text = {};
};

// What only the end of a sheet shows. If it changes a cell, the sheet is written a second time.
struct Hindsight {
    std::multimap<std::size_t, Merge> merges;  // by first row
    bool has_zero_results = false;
    bool has_other_results = false;

    // A library that cannot calculate stores 0 for every formula.
    bool zeros_are_false(const SharedParts& shared) const {
        return has_zero_results && !has_other_results && !shared.was_calculated;
    }
};

// NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): there is one, and its fields are grouped by meaning
class SheetWriter {
public:
    SheetWriter(const SharedParts& shared, const Hindsight& known, bool with_hidden_rows, std::uint64_t packed_size,
                Spool& out)
        : shared_(shared), known_(known), with_hidden_rows_(with_hidden_rows), packed_size_(packed_size), out_(out) {}

    void open(const XmlElement& element) {
        if (element.name == "c") {
            column_ = column_in(element.attribute("r"), next_column_);
            require(column_ >= next_column_ && column_ < kMostSheetColumns);
            next_column_ = column_ + 1;
            type_ = element.attribute("t");
            const std::size_t style = index_in(element.attribute("s"), 0);
            format_ = style < shared_.formats.size() ? shared_.formats[style] : CellFormat::number;
            stored_.clear();
            has_formula_ = false;
        } else if (element.name == "row") {
            const std::size_t row = index_in(element.attribute("r"), row_ + 1);
            require(row > row_ && row <= kMostRows);
            out_.write(std::string(row - row_ - 1, '\n'));
            row_ = row;
            next_column_ = row_bytes_ = 0;
            is_hidden_ = is_hidden(element);
        } else if (element.name == "col") {
            if (is_hidden(element))
                hidden_column_ = std::min(hidden_column_, index_in(element.attribute("min"), SIZE_MAX));
        } else if (element.name == "mergeCell") {
            note_merge(element.attribute("ref"));
        }
        rich_text_.open(element.name);
    }

    void close(Text name, Text text) {
        if (name == "v") {
            stored_ = text;
        } else if (name == "f") {
            has_formula_ = true;
        } else if (name == "c") {
            if (std::string cell = shown(); !cell.empty()) put(column_, std::move(cell));
        } else if (name == "row") {
            write_row();
        } else {
            rich_text_.close(name, text, stored_);
        }
    }

    const Hindsight& hindsight() const { return learnt_; }

    SheetFacts facts() const {
        SheetFacts out = facts_;
        if (has_percentages_) out.notes.emplace_back("percentages were read as the sheet shows them, so 45% is 45");
        if (hidden_column_ <= width_) {
            out.notes.push_back(concat("hidden columns were read like the others, first column ", hidden_column_,
                                       "; --ignore leaves them out"));
        }
        return out;
    }

private:
    static bool is_hidden(const XmlElement& element) { return is_among(element.attribute("hidden"), "1 true"); }

    void require(bool sound) const {
        if (!sound) refuse("the workbook is damaged, near row ", row_, " of the sheet");
    }

    // "A2:A5"
    void note_merge(Text range) {
        const auto row_in = [](Text cell) {
            return index_in(cell.substr(std::min(cell.find_first_of("123456789"), cell.size())), 0);
        };
        const std::size_t first = row_in(range);
        const Merge merge{column_in(range, 0), row_in(range.substr(range.find(':') + 1))};
        require(merge.column < kMostSheetColumns && learnt_.merges.size() < kMostRows);
        if (merge.last_row > first) learnt_.merges.emplace(first, merge);
    }

    std::string shown() {
        if (has_formula_ && !stored_.empty())
            (stored_ == "0" ? learnt_.has_zero_results : learnt_.has_other_results) = true;
        if (has_formula_ && (stored_.empty() ? type_ != "str" : known_.zeros_are_false(shared_)))
            return std::string(kUncalculated);
        if (stored_.empty()) return "";
        if (type_ == "b") return stored_ == "0" ? "FALSE" : "TRUE";
        if (type_.empty() || type_ == "n") {
            has_percentages_ = has_percentages_ || format_ == CellFormat::percentage;
            return cell_text(stored_, format_, shared_.counts_from_1904);
        }
        if (type_ != "s") return type_ == "str" ? unescaped(stored_) : stored_;
        const std::size_t index = index_in(stored_, SIZE_MAX);
        require(index < shared_.string_ends.size());
        const std::size_t start = index == 0 ? 0 : shared_.string_ends[index - 1];
        return shared_.strings.substr(start, shared_.string_ends[index] - start);
    }

    void put(std::size_t column, std::string text) {
        if (row_bytes_ += text.size(); row_bytes_ > kMostLineBytes) refuse_long_line(row_);
        if (column >= cells_.size()) cells_.resize(column + 1);
        cells_[column] = std::move(text);
    }

    // A merged cell stands in each of its rows that has anything else.
    void fill_merges() {
        std::erase_if(open_merges_, [&](const auto& entry) { return entry.second.last_row < row_; });
        for (const auto& [column, merge] : open_merges_) put(column, merge.text);
        const auto [first, last] = known_.merges.equal_range(row_);
        for (auto entry = first; entry != last; ++entry) {
            const std::size_t column = entry->second.column;
            if (column < cells_.size()) open_merges_[column] = {column, entry->second.last_row, cells_[column]};
        }
    }

    void write_row() {
        if (!cells_.empty()) fill_merges();
        const auto numbers = std::ranges::count_if(
            cells_, [](Text cell) { return cell == kUncalculated || read_number(cell).is_number(); });
        std::string line;
        // A hidden row without numbers may be the header.
        if (is_hidden_ && numbers > 0 && !with_hidden_rows_) {
            facts_.hidden.add([&] { return concat("on ", line_name(row_)); });
        } else {
            facts_.numbers += static_cast<std::uint64_t>(numbers);
            width_ = std::max(width_, cells_.size());
            for (std::size_t column = 0; column < cells_.size(); ++column) {
                if (column > 0) line += '\t';
                append_tabbed_cell(line, cells_[column]);
            }
        }
        cells_.clear();
        out_.write(line += '\n');
        require_modest_growth(packed_size_, out_.size());
    }

    const SharedParts& shared_;
    const Hindsight& known_;
    bool with_hidden_rows_;
    std::uint64_t packed_size_;
    Spool& out_;

    std::size_t row_ = 0;
    bool is_hidden_ = false;
    std::vector<std::string> cells_;
    std::size_t row_bytes_ = 0;
    std::map<std::size_t, Merge> open_merges_;  // by column

    std::size_t column_ = 0;
    std::size_t next_column_ = 0;
    std::string type_;
    CellFormat format_ = CellFormat::number;
    std::string stored_;
    bool has_formula_ = false;
    RichText rich_text_;

    Hindsight learnt_;
    SheetFacts facts_;
    bool has_percentages_ = false;
    std::size_t hidden_column_ = SIZE_MAX;  // the first, counted from 1
    std::size_t width_ = 0;
};

}  // namespace

void SharedParts::read_strings(ZipArchive& archive, Text part) {
    RichText rich_text;
    walk_xml(archive, part,
             {[&](const XmlElement& element) { rich_text.open(element.name); },
              [&](Text name, Text text) {
                  rich_text.close(name, text, strings);
                  if (name == "si") string_ends.push_back(strings.size());
              }});
}

void SharedParts::read_formats(ZipArchive& archive, Text part) {
    std::map<std::size_t, CellFormat> custom;
    bool in_cell_styles = false;
    walk_xml(archive, part,
             {[&](const XmlElement& element) {
                  const std::size_t id = index_in(element.attribute("numFmtId"), 0);
                  if (element.name == "numFmt") custom.emplace(id, custom_format(element.attribute("formatCode")));
                  if (element.name == "cellXfs") in_cell_styles = true;
                  if (element.name != "xf" || !in_cell_styles) return;
                  formats.push_back(custom.contains(id) ? custom[id] : built_in_format(id));
              },
              [&](Text name, Text) { in_cell_styles = in_cell_styles && name != "cellXfs"; }});
}

SheetFacts write_sheet(ZipArchive& archive, Text part, const SharedParts& shared, bool with_hidden_rows, Spool& out) {
    Hindsight known;
    for (bool is_first = true;; is_first = false) {
        out.clear();
        SheetWriter writer(shared, known, with_hidden_rows, archive.packed_size(), out);
        walk_xml(archive, part,
                 {[&](const XmlElement& element) { writer.open(element); },
                  [&](Text name, Text text) { writer.close(name, text); }});
        known = writer.hindsight();
        if (!is_first || (known.merges.empty() && !known.zeros_are_false(shared))) return writer.facts();
    }
}

}  // namespace orme::cli
