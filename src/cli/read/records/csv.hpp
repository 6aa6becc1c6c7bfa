// From UTF-8 text to records of cells, as RFC 4180 has them, with any line ends.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include "read/bytes/decoder.hpp"
#include "read/records/table.hpp"

namespace orme::cli {

class RecordReader {
public:
    RecordReader(Decoder& decoder, char delimiter);
    RecordReader(Text whole, char delimiter);

    // Skips records whose cells are all empty. It never waits for text past the record's end. False at the end.
    bool next(Record& record);

private:
    bool scan(Record& record);
    const char* scan_quoted(const char* opening, Record& record, std::uint64_t& breaks);
    const char* find_end_between_spaces(const char* field) const;
    const char* find_stop(const char* at) const;
    void unescape(Record& record);
    void refill();
    const char* end() const { return text_.data() + text_.size(); }

    Decoder* decoder_ = nullptr;  // null once the text has ended
    char delimiter_;
    bool spaced_;  // runs of spaces part the fields
    std::array<bool, 256> stops_{};
    std::string text_;
    std::size_t start_ = 0;  // of the next record
    std::uint64_t line_ = 1;
    bool after_return_ = false;         // so a line feed that comes next ends no line
    std::vector<std::size_t> escaped_;  // the cells that hold doubled quotes
};

// For a table that is made from another format, with tabs between its cells and a line for each row.
void append_tabbed_cell(std::string& line, Text text);

[[noreturn]] void refuse_long_line(std::uint64_t line);

}  // namespace orme::cli
