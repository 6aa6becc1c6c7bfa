// A table in delimited text.
#pragma once

#include "read/bytes/input.hpp"
#include "read/options.hpp"
#include "read/records/table.hpp"

namespace orme::cli {

class CsvTable : public Table {
public:
    // The input must outlive the table, which has at least `narrowest` columns.
    CsvTable(Input& input, ReadOptions options, std::size_t narrowest, bool is_sheet);

    bool is_stream() const override { return input_.is_stream(); }
    std::unique_ptr<Rows> rows(Pass pass) override;
    std::string format() const override;
    std::vector<std::string> notes() const override;

private:
    class DataRows;
    void add_later_columns();
    void name_columns();

    Input& input_;
    ReadOptions options_;
    std::vector<std::string> own_names_;  // as the file has them, whatever --columns says
    std::string encoding_ = "UTF-8";
    bool encoding_assumed_ = false;
};

}  // namespace orme::cli
