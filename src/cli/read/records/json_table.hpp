// A table in JSON: an object for each row, and a column for each key.
#pragma once

#include "read/bytes/input.hpp"
#include "read/options.hpp"
#include "read/records/table.hpp"

namespace orme::cli {

// The columns are all the keys of a file. Those of a stream are the keys of its first rows, and any that a flag names.
class JsonTable : public Table {
public:
    // Both must outlive the table.
    JsonTable(Input& input, const ReadOptions& options);

    bool is_stream() const override { return input_.is_stream(); }
    std::unique_ptr<Rows> rows(Pass pass) override;
    std::string format() const override { return "JSON"; }
    std::vector<std::string> notes() const override { return {}; }

private:
    class ObjectRows;
    std::uint64_t find_keys();
    void add_column(Text key);
    void add_columns_named_by_flags();

    Input& input_;
    const ReadOptions& options_;
    TextMap<std::size_t> columns_;
    std::size_t name_bytes_ = 0;
};

}  // namespace orme::cli
