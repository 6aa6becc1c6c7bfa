// Several files as one table.
#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "read/bytes/input.hpp"
#include "read/options.hpp"
#include "read/records/column_names.hpp"

namespace orme::cli {

// The name of the column that says which file a row is from.
constexpr Text kFileColumn = "(file)";

// A name for each file: the shortest end of its path, or of its folder's, that tells it from the others.
std::vector<std::string> source_names(const std::vector<FilePart>& files, SourceFrom from);

// Whether the files lie in several folders, of which some have more than one.
bool share_folders(const std::vector<FilePart>& files);

// Columns are matched by name, and each file has its own encoding, delimiter and header.
class JoinedTable : public Table {
public:
    // The inputs and the options must outlive the table.
    JoinedTable(std::span<Input> inputs, const ReadOptions& options);

    std::size_t file_count() const { return files_.size(); }
    // The file that the latest row came from.
    std::size_t current_file() const { return current_; }
    const Head& head_of(std::size_t file) const { return files_[file].table->head(); }
    const std::string& path_of(std::size_t file) const { return files_[file].path; }
    // Where the file's columns stand in the joined table.
    const ColumnList& places_of(std::size_t file) const { return files_[file].places; }
    // Takes a column for the same as another, whatever their names.
    void rename(std::size_t file, Column own, const std::string& name);
    // Joins the files again. With `add_source` a last column has each file's name.
    void join(bool add_source);

    bool is_stream() const override { return false; }
    std::unique_ptr<Rows> rows(Pass pass) override;
    std::string format() const override;
    std::vector<std::string> notes() const override;

private:
    class JoinedRows;
    struct File {
        std::string path;
        std::uint64_t line_base = 0;
        std::unique_ptr<Table> table;
        std::vector<std::string> names;
        ColumnList places;
        std::string source;
    };
    void take_sample();

    std::vector<File> files_;
    std::vector<std::string> empty_files_;
    SourceFrom source_from_;
    bool has_source_ = false;
    std::size_t current_ = 0;
};

}  // namespace orme::cli
