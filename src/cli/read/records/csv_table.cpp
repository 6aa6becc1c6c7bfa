#include "read/records/csv_table.hpp"

#include <utility>

#include "read/cells/numbers.hpp"
#include "read/records/csv.hpp"
#include "read/records/header.hpp"
#include "read/records/later_headers.hpp"

namespace orme::cli {
namespace {

constexpr std::size_t kFewestLines = 3;  // a header and two rows

// Whole lines from the top, read only as far as asked.
class TopLines {
public:
    TopLines(Input& input, const ReadOptions& options) : decoder_(input, options.encoding) {}

    // False if the text has ended.
    bool add() {
        for (std::size_t seen = end_;;) {
            if (end_ > 0 && seen == end_ && Text(text_).substr(end_ - 1).starts_with("\r\n")) seen = ++end_;
            const std::size_t stop = text_.find_first_of("\r\n", seen);
            seen = text_.size();
            if (std::min(stop, seen) - end_ > kMostLineBytes) refuse_long_line(count_ + 1);
            if (stop == Text::npos && decoder_.read(text_)) continue;
            if (stop == Text::npos && !decoder_.fault().empty()) refuse_line(count_ + 1, decoder_.fault());
            if (end_ == text_.size()) return false;
            end_ = stop == Text::npos ? seen : stop + 1;
            ++count_;
            return true;
        }
    }
    Text text() const { return Text(text_).substr(0, end_); }
    std::size_t count() const { return count_; }

private:
    Decoder decoder_;
    std::string text_;
    std::size_t end_ = 0;
    std::size_t count_ = 0;
};

// Of a stream it waits for no more than it must, which is usually the header and two rows.
Head read_head(Input& input, const ReadOptions& options, std::size_t narrowest) {
    input.rewind();
    TopLines lines(input, options);
    const std::uint64_t skipped = options.header_line.value_or(0);
    bool more = true;
    while (more && lines.count() < skipped + kFewestLines - (skipped > 0 ? 1 : 0)) more = lines.add();
    const std::size_t at_hand = input.is_stream() ? input.lines_at_hand(kSampleBytes) : SIZE_MAX;
    while (more && lines.count() < std::min<std::uint64_t>(at_hand, skipped + kSampleRows) &&
           lines.text().size() < kSampleBytes) {
        more = lines.add();
    }
    if (!more && trimmed(lines.text()).empty()) throw NoRows("it is empty");
    for (;;) {
        const bool last_chance =
            !more || lines.count() > skipped + kMostTitleLines || lines.text().size() > kMostLineBytes;
        TopRows rows = split_top_rows(lines.text(), options);
        if (std::optional<Head> head = find_head(rows, options, narrowest, last_chance)) return std::move(*head);
        // A large head grows by a share of its size, so that it is split only a few times.
        const std::size_t size = lines.text().size();
        do {
            more = lines.add();
        } while (more && size > kSampleBytes / 16 && lines.text().size() < size + size / 4);
    }
}

std::string delimiter_name(char delimiter) {
    if (delimiter == kSpaces || delimiter == kSpacesOutsideDates) return "spaces";
    constexpr std::array names = {"commas", "semicolons", "tabs", "bars"};
    const std::size_t known = Text(",;\t|").find(delimiter);
    return known == Text::npos ? quote({&delimiter, 1}) : names.at(known);
}

// This is several times as fast as cutting the text into cells.
bool comes_twice(Text word, Decoder decoder) {
    bool has_come = false;
    for (std::string text; decoder.read(text); text.erase(0, text.size() - std::min(text.size(), word.size() - 1))) {
        for (std::size_t at = 0; (at = text.find(word, at)) != Text::npos; at += word.size()) {
            if (std::exchange(has_come, true)) return true;
        }
    }
    return false;
}

}  // namespace

// It leaves out comments, and the header where it stands again.
class CsvTable::DataRows : public Rows {
public:
    explicit DataRows(CsvTable& table)
        : table_(table),
          head_(table.head_),
          decoder_(table.input_, table.options_.encoding),
          records_(decoder_, head_.delimiter),
          headers_(table.own_names_, head_.header_width) {}

    bool next(Record& record, Omissions& omissions) override {
        while (records_.next(record)) {
            if (record.line < head_.first_data_line) {
                if (head_.header_line > 0 && record.line >= head_.header_line) continue;
                ++omissions.rows_read;
                ++omissions.titles.count;
                continue;
            }
            ++omissions.rows_read;
            if (headers_.is_header(record.cells)) {
                headers_.follow(record.cells, false);
                under_header_ = true;
            } else if (!is_comment(record.cells, headers_.width()) && !is_under_header(record)) {
                if (record.cells.size() != headers_.width()) fit(record);
                if (headers_.needs_arranging()) arrange(record, omissions);
                if (!repeats(record, table_.own_names_) && !repeats(record, head_.units)) return true;
            }
            ++omissions.comments.count;
        }
        table_.encoding_ = decoder_.encoding();
        table_.encoding_assumed_ = decoder_.assumed();
        return false;
    }

private:
    static bool repeats(const Record& record, const std::vector<std::string>& header) {
        return std::ranges::equal(record.cells, header, [](Text a, const std::string& b) { return a == b; });
    }

    // A header that comes again brings its rows of units along.
    bool is_under_header(const Record& record) {
        const auto is_number = [](Text cell) { return read_number(cell).is_number(); };
        under_header_ = under_header_ && head_.units_line > 0 && std::ranges::none_of(record.cells, is_number);
        return under_header_;
    }

    void fit(Record& record) const {
        const std::size_t width = headers_.width();
        if (head_.has_ragged_rows && record.cells.size() < width) record.cells.resize(width);
        for (std::size_t column = width; column < record.cells.size(); ++column) {
            if (record.cells[column].empty()) continue;
            refuse_row(
                record.line, "the row has ", column + 1, " cells or more, but the header has ", width,
                "; a cell that holds the delimiter must be quoted, and --header names another line as the header");
        }
    }

    void arrange(Record& record, Omissions& omissions) {
        // A row that was cut short must not pass for one with gaps. A remark is short too.
        if (record.cells.size() < headers_.width()) {
            if (std::ranges::none_of(record.cells, [](Text cell) { return read_number(cell).is_number(); })) return;
            refuse_row(record.line, "the row has ", counted(record.cells.size(), "cell"), ", but its header has ",
                       headers_.width(), "; a missing value is an empty cell or NA");
        }
        omissions.new_columns.add([&] { return concat(quote(headers_.lost_name()), " on ", line_name(record.line)); },
                                  headers_.arrange(record.cells));
    }

    CsvTable& table_;
    const Head& head_;
    Decoder decoder_;
    RecordReader records_;
    LaterHeaders headers_;
    bool under_header_ = false;
};

CsvTable::CsvTable(Input& input, ReadOptions options, std::size_t narrowest, bool is_sheet)
    : input_(input), options_(std::move(options)) {
    if (is_sheet) {
        options_.delimiter = '\t';
        options_.encoding = "UTF-8";
    }
    head_ = read_head(input_, options_, narrowest);
    head_.has_exact_numbers = head_.has_ragged_rows = is_sheet;
    if (!input_.is_stream() && head_.header_line > 0) add_later_columns();
    own_names_ = head_.names;
    name_columns();
    input_.rewind();
}

void CsvTable::add_later_columns() {
    LaterHeaders headers(head_.names, head_.header_width);
    try {
        input_.rewind();
        if (headers.key().empty() || !comes_twice(headers.key(), Decoder(input_, options_.encoding))) return;
        input_.rewind();
        Decoder decoder(input_, options_.encoding);
        RecordReader records(decoder, head_.delimiter);
        for (Record record; records.next(record);) {
            if (record.line > head_.first_data_line && headers.is_header(record.cells))
                headers.follow(record.cells, true);
        }
    } catch (const Failure& failure) {
        // The next pass meets the fault too, and first tells of any that stands above it.
        if (failure.status() != kBadInput) throw;
    }
    for (SampleRow& row : head_.sample) row.resize(head_.names.size());
    if (!head_.units.empty()) head_.units.resize(head_.names.size());
}

void CsvTable::name_columns() {
    std::vector<Text> names;
    for (const Text list : options_.column_names) std::ranges::copy(comma_parts(list), std::back_inserter(names));
    if (names.size() > head_.names.size()) {
        refuse_line(top_line(head_), "--columns has ", counted(names.size(), "name"), ", but the table has ",
                    counted(head_.names.size(), "column"), ", parted by ", delimiter_name(head_.delimiter));
    }
    std::ranges::copy(names, head_.names.begin());
}

std::unique_ptr<Rows> CsvTable::rows(Pass pass) {
    pass == Pass::last ? input_.rewind_for_last_pass() : input_.rewind();
    return std::make_unique<DataRows>(*this);
}

std::string CsvTable::format() const { return concat(encoding_, ", ", delimiter_name(head_.delimiter)); }

std::vector<std::string> CsvTable::notes() const {
    std::vector<std::string> notes;
    if (encoding_assumed_) {
        notes.push_back(
            concat("the text is not UTF-8 and was taken as ", encoding_, "; if names look wrong, give --encoding"));
    }
    if (head_.line_of_numbers_above > 0) {
        notes.push_back(concat(line_name(head_.line_of_numbers_above),
                               " looks like data, but stands above the header, so it ",
                               "was left out; if it is data, move the header to the top"));
    }
    return notes;
}

}  // namespace orme::cli
