// The top of a file: its delimiter, its header, and a sample of its rows.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "read/bytes/input.hpp"
#include "read/options.hpp"
#include "read/records/csv.hpp"

namespace orme::cli {

struct Head {
    char delimiter = ',';
    std::uint64_t header_line = 0;  // 0 if there is none
    std::uint64_t units_line = 0;   // likewise
    std::uint64_t first_data_line = 0;
    std::vector<std::string> names;                // one for each column; empty if it has none
    std::vector<std::vector<std::string>> sample;  // the first rows, each as long as `names`

    // Its name, or "column 3".
    std::string title(std::size_t column) const;
};

// Of a stream it reads no more than it must, which is usually the header and two rows.
Head read_head(Input& input, const ReadOptions& options);

// One pass over the rows under the header. It leaves out comments, and the header where it stands again.
class DataRows {
public:
    DataRows(Input& input, const ReadOptions& options, const Head& head);

    // Refuses a row that has something past the last column. False at the end.
    bool next(Record& record);
    const Decoder& decoder() const { return decoder_; }

private:
    bool repeats_header(const Record& record) const;

    const Head& head_;
    Decoder decoder_;
    RecordReader records_;
};

}  // namespace orme::cli
