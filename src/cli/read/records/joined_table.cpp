#include "read/records/joined_table.hpp"

#include <set>

#include "common/failure.hpp"
#include "read/records/header.hpp"
#include "read/records/open_table.hpp"

namespace orme::cli {
namespace {

// Without ".csv" or ".csv.gz".
Text stem_of(Text path) {
    constexpr Text extensions = "gz zip csv tsv txt dat log json jsonl ndjson xlsx xlsm";
    for (std::size_t dot = 0; (dot = path.rfind('.')) != Text::npos && is_among(path.substr(dot + 1), extensions);) {
        path = path.substr(0, dot);
    }
    return path;
}

Text folder_of(Text path) {
    const std::size_t slash = path.find_last_of("/\\");
    return slash == Text::npos ? "." : path.substr(0, slash);
}

std::string last_parts(Text path, std::size_t depth) {
    std::size_t start = path.size();
    for (; start > 0; --start) {
        if ((path[start - 1] == '/' || path[start - 1] == '\\') && --depth == 0) break;
    }
    return printable(path.substr(start), kWholePath);
}

[[noreturn]] void blame(const std::string& path, const Failure& failure) {
    throw Failure(failure.status(), concat(printable(path, kWholePath), ": ", failure.what()));
}

}  // namespace

std::vector<std::string> source_names(const std::vector<FilePart>& files, SourceFrom from) {
    constexpr std::size_t deepest = 8;
    const bool by_folder = from == SourceFrom::folder;
    std::set<Text> wanted;
    for (const FilePart& file : files) wanted.insert(by_folder ? folder_of(file.path) : Text(file.path));
    std::vector<std::string> names;
    for (std::size_t depth = 1; depth <= deepest + 1; ++depth) {
        names.clear();
        for (const FilePart& file : files) {
            const Text path = by_folder ? folder_of(file.path) : depth > deepest ? Text(file.path) : stem_of(file.path);
            names.push_back(last_parts(path, depth > deepest ? SIZE_MAX : depth));
        }
        const std::set<Text> distinct(names.begin(), names.end());
        if (distinct.size() == wanted.size() && !distinct.contains("")) break;
    }
    return names;
}

bool share_folders(const std::vector<FilePart>& files) {
    std::set<Text> folders;
    for (const FilePart& file : files) folders.insert(folder_of(file.path));
    return folders.size() > 1 && folders.size() < files.size();
}

class JoinedTable::JoinedRows : public Rows {
public:
    JoinedRows(JoinedTable& table, Pass pass) : table_(table), pass_(pass) { table_.current_ = 0; }

    bool next(Record& record, Omissions& omissions) override {
        for (; table_.current_ < table_.files_.size(); ++table_.current_, rows_.reset()) {
            const File& file = table_.files_[table_.current_];
            try {
                if (!rows_) rows_ = file.table->rows(pass_);
                if (!rows_->next(own_, omissions)) continue;
            } catch (const BadRow& fault) {
                throw BadRow(concat(printable(file.path, kWholePath), ": ", fault.what()));
            } catch (const Failure& failure) {
                blame(file.path, failure);
            }
            record.line = file.line_base + own_.line;
            record.cells.assign(table_.head_.names.size(), {});
            for (Column own = 0; own < file.places.size(); ++own) record.cells[file.places[own]] = own_.at(own);
            if (table_.has_source_) record.cells.back() = file.source;
            return true;
        }
        return false;
    }

private:
    JoinedTable& table_;
    Pass pass_;
    std::unique_ptr<Rows> rows_;
    Record own_;
};

JoinedTable::JoinedTable(std::span<Input> inputs, const ReadOptions& options) : source_from_(options.source_from) {
    for (Input& input : inputs) {
        try {
            std::unique_ptr<Table> table = open_table(input, options, 2);
            std::vector<std::string> names = table->head().names;
            files_.push_back({input.path(), line_base_for(input.path()), std::move(table), std::move(names), {}, ""});
        } catch (const NoRows&) {
            empty_files_.push_back(quote(input.path(), kWholePath));
        } catch (const Failure& failure) {
            blame(input.path(), failure);
        }
    }
    if (files_.empty()) refuse("none of the files has any rows");
    join(false);
}

void JoinedTable::rename(std::size_t file, Column own, const std::string& name) { files_[file].names[own] = name; }

void JoinedTable::join(bool add_source) {
    has_source_ = add_source;
    head_ = {};
    head_.has_exact_numbers = true;
    TextMap<Column> places;
    for (File& file : files_) {
        const Head& head = file.table->head();
        TextMap<std::size_t> counts;  // a file may have a name twice, or several columns with none
        file.places.clear();
        for (Column own = 0; own < file.names.size(); ++own) {
            const std::string name = folded(file.names[own]);
            const auto [entry, is_new] = places.emplace(concat(++counts[name], " ", name), head_.names.size());
            file.places.push_back(entry->second);
            if (!is_new) continue;
            head_.names.push_back(file.names[own]);
            head_.units.push_back(own < head.units.size() ? head.units[own] : "");
        }
        head_.files.push_back({file.path, file.line_base, head.delimiter, head.has_exact_numbers});
        head_.has_exact_numbers = head_.has_exact_numbers && head.has_exact_numbers;
    }
    head_.first_data_line = files_[0].line_base + head_of(0).first_data_line;
    if (head_of(0).header_line > 0) head_.header_line = files_[0].line_base + head_of(0).header_line;
    if (add_source) {
        head_.names.emplace_back(kFileColumn);
        head_.units.emplace_back();
        const std::vector<std::string> names = source_names(head_.files, source_from_);
        for (std::size_t file = 0; file < files_.size(); ++file) files_[file].source = names[file];
    }
    take_sample();
}

// An even share from each file, or from a hundred that are spread over the list.
void JoinedTable::take_sample() {
    const std::size_t share = std::max<std::size_t>(kSampleRows / files_.size(), 10);
    Record record;
    const std::size_t stride = (files_.size() * share + kSampleRows - 1) / kSampleRows;
    for (std::size_t place = 0; place < files_.size(); place += stride) {
        const File& file = files_[place];
        const Head& head = file.table->head();
        for (std::size_t i = 0; i < std::min(share, head.sample.size()); ++i) {
            const SampleRow& row = head.sample[i];
            record.line = file.line_base + head.sample_lines[i];
            record.cells.assign(head_.names.size(), {});
            for (Column own = 0; own < file.places.size(); ++own) record.cells[file.places[own]] = row[own];
            if (has_source_) record.cells.back() = file.source;
            if (!head_.add_to_sample(record)) return;
        }
    }
}

std::unique_ptr<Rows> JoinedTable::rows(Pass pass) { return std::make_unique<JoinedRows>(*this, pass); }

std::string JoinedTable::format() const {
    const std::string first = files_[0].table->format();
    const bool alike = std::ranges::all_of(files_, [&](const File& file) { return file.table->format() == first; });
    return concat(counted(files_.size(), "file"),
                  !has_source_                         ? " as parts"
                  : source_from_ == SourceFrom::folder ? " in folders"
                                                       : " as sources",
                  alike ? ", " + first : "");
}

std::vector<std::string> JoinedTable::notes() const {
    std::set<std::string> notes;
    for (const File& file : files_) {
        for (const std::string& note : file.table->notes()) notes.insert(note);
    }
    if (has_source_ && source_from_ == SourceFrom::column && share_folders(head_.files)) {
        notes.insert("each file was taken as a source; --source-from can take each folder instead");
    }
    if (!empty_files_.empty()) notes.insert("there are no rows in " + listed(empty_files_));
    return {notes.begin(), notes.end()};
}

}  // namespace orme::cli
