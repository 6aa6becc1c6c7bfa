// Which column is the round and which the source: by the user's word, by name, and then by contents.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "read/records/head.hpp"

namespace orme::cli {

struct Columns {
    std::vector<std::size_t> round;     // several are joined, as a date and a time; none if rows are numbered
    std::optional<std::size_t> source;  // none in a wide file
    std::optional<std::size_t> weights;
    std::vector<std::size_t> rest;  // those that may hold values
    bool rest_is_chosen = false;    // by --values, so all of them do

    bool is_wide() const { return !source; }
};

// It may pass over a file once, to see whether rounds return.
Columns choose_columns(Input& input, const ReadOptions& options, const Head& head);

// Gives each row's round label, and says when it changes.
class LabelCursor {
public:
    explicit LabelCursor(const Columns& columns) : columns_(columns.round) {}

    // True if this row's label differs from the last one's.
    bool moves(const Record& record) {
        if (columns_.size() == 1 && rows_ > 0 && record.at(columns_[0]) == label_) return false;
        return moves_slowly(record);
    }
    Text label() const { return label_; }

private:
    bool moves_slowly(const Record& record);

    std::vector<std::size_t> columns_;
    std::string label_;
    std::string next_;
    std::uint64_t rows_ = 0;
};

}  // namespace orme::cli
