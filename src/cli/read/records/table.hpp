// What every kind of input becomes: named columns, and rows of text that can be passed over again.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "common/text.hpp"
#include "read/omissions.hpp"

namespace orme::cli {

// The sample is at most this large.
constexpr std::size_t kSampleRows = 1000;
constexpr std::size_t kSampleBytes = std::size_t{128} << 10U;

struct Record {
    std::uint64_t line = 0;   // where it starts, counted from 1
    std::vector<Text> cells;  // unquoted and trimmed; they hold until the next record is read

    Text at(std::size_t column) const { return column < cells.size() ? cells[column] : Text(); }
};

using SampleRow = std::vector<std::string>;

// One of several files that are read as one table.
struct FilePart {
    std::string path;
    std::uint64_t line_base = 0;
    char delimiter = ',';
    bool has_exact_numbers = false;
};

struct Head {
    char delimiter = ',';
    bool has_exact_numbers = false;  // as JSON and workbooks have, whose decimal mark is no guess
    bool has_ragged_rows = false;    // so a row that ends early is not cut short
    std::uint64_t header_line = 0;   // 0 if there is none
    std::uint64_t units_line = 0;    // likewise
    std::uint64_t first_data_line = 0;
    std::uint64_t line_of_numbers_above = 0;  // the first above the header that looks like data; 0 if none does
    std::size_t header_width = 0;             // the columns after so many come from later headers
    std::vector<std::string> names;           // one for each column; empty if it has none
    std::vector<std::string> units;           // from the row under the names, if there is one
    std::vector<SampleRow> sample;            // the first rows, each as long as `names`
    std::vector<std::uint64_t> sample_lines;
    std::vector<FilePart> files;  // if the table joins several

    // Its name, or "column 3".
    std::string title(std::size_t column) const {
        return names[column].empty() ? concat("column ", column + 1) : quote(names[column]);
    }
    // False if the sample is full.
    bool add_to_sample(const Record& record) {
        if (sample.size() == kSampleRows || (sample.size() > 1 && sample.size() * names.size() > kSampleBytes)) {
            return false;
        }
        sample.emplace_back(record.cells.begin(), record.cells.end()).resize(names.size());
        sample_lines.push_back(record.line);
        return true;
    }
    void clear_sample() {
        sample.clear();
        sample_lines.clear();
    }
};

class Rows {
public:
    virtual ~Rows() = default;
    // False at the end. After a BadRow it can be called again. It counts the rows that it reads, and those of them that
    // it passes over.
    virtual bool next(Record& record, Omissions& omissions) = 0;
    // For a pass that keeps no account.
    bool next(Record& record) { return next(record, uncounted_); }

private:
    Omissions uncounted_;
};

// A stream keeps in memory whatever an early pass has read.
enum class Pass { early, last };

class Table {
public:
    virtual ~Table() = default;

    const Head& head() const { return head_; }
    virtual bool is_stream() const = 0;
    // One pass at a time.
    virtual std::unique_ptr<Rows> rows(Pass pass) = 0;
    // After reading: "UTF-8, commas", and what the user should check.
    virtual std::string format() const = 0;
    virtual std::vector<std::string> notes() const = 0;

protected:
    Head head_;
};

}  // namespace orme::cli
