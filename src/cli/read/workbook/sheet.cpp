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
        constexpr Text escaped_return = "_x000D_";
        for (std::size_t at = 0; (at = text.find(escaped_return)) != Text::npos;) {
            out += text.substr(0, at);
            text.remove_prefix(at + escaped_return.size());
        }
        out += text;
        if (out.size() > kMostStringBytes) refuse("the workbook has more text than the limit of 256 MiB");
    }

private:
    bool in_pronunciation_ = false;
};

class SheetWriter {
public:
    SheetWriter(const SharedParts& shared, std::uint64_t packed_size, Spool& out)
        : shared_(shared), packed_size_(packed_size), out_(out) {}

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
            line_.assign(row - row_ - 1, '\n');
            row_ = row;
            next_column_ = tabs_ = 0;
        }
        rich_text_.open(element.name);
    }

    void close(Text name, Text text) {
        if (name == "v") {
            stored_ = text;
        } else if (name == "f") {
            has_formula_ = true;
        } else if (name == "c") {
            add_cell(shown());
        } else if (name == "row") {
            out_.write(line_ += '\n');
            line_.clear();
            require_modest_growth(packed_size_, out_.size());
        } else {
            rich_text_.close(name, text, stored_);
        }
    }

    std::uint64_t numbers() const { return numbers_; }

private:
    void require(bool sound) const {
        if (!sound) refuse("the workbook is damaged, near row ", row_, " of the sheet");
    }

    std::string shown() const {
        if (stored_.empty() && has_formula_ && type_ != "str") return "#CALC!";  // saved without its result
        if (stored_.empty()) return "";
        if (type_ == "b") return stored_ == "0" ? "FALSE" : "TRUE";
        if (type_.empty() || type_ == "n") return cell_text(stored_, format_, shared_.counts_from_1904);
        if (type_ != "s") return stored_;
        const std::size_t index = index_in(stored_, SIZE_MAX);
        require(index < shared_.string_ends.size());
        const std::size_t start = index == 0 ? 0 : shared_.string_ends[index - 1];
        return shared_.strings.substr(start, shared_.string_ends[index] - start);
    }

    void add_cell(const std::string& text) {
        if (text.empty()) return;
        numbers_ += read_number(text).is_number() ? 1 : 0;
        line_.append(column_ - std::min(tabs_, column_), '\t');
        tabs_ = column_;
        const bool quoted = text.find('"') != Text::npos;
        if (quoted) line_ += '"';
        for (const char c : text) line_.append(c == '"' ? 2 : 1, c == '\t' || c == '\n' || c == '\r' ? ' ' : c);
        if (quoted) line_ += '"';
        if (line_.size() > kMostLineBytes) refuse_long_line(row_);
    }

    const SharedParts& shared_;
    std::uint64_t packed_size_;
    Spool& out_;
    std::string line_;
    std::size_t row_ = 0;
    std::size_t tabs_ = 0;
    std::size_t column_ = 0;
    std::size_t next_column_ = 0;
    std::string type_;
    CellFormat format_ = CellFormat::number;
    std::string stored_;
    bool has_formula_ = false;
    RichText rich_text_;
    std::uint64_t numbers_ = 0;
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

std::uint64_t write_sheet(ZipArchive& archive, Text part, const SharedParts& shared, Spool& out) {
    SheetWriter writer(shared, archive.packed_size(), out);
    walk_xml(archive, part,
             {[&](const XmlElement& element) { writer.open(element); },
              [&](Text name, Text text) { writer.close(name, text); }});
    return writer.numbers();
}

}  // namespace orme::cli
