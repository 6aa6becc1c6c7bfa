#include "read/records/json_table.hpp"

#include "common/failure.hpp"
#include "read/cells/numbers.hpp"
#include "read/records/json_objects.hpp"

namespace orme::cli {
namespace {

constexpr std::size_t kMostKeys = std::size_t{1} << 16U;

}  // namespace

class JsonTable::ObjectRows : public Rows {
public:
    explicit ObjectRows(JsonTable& table)
        : table_(table), objects_(table.input_, table.options_), cells_(table.head_.names.size()) {}

    bool next(Record& record, Omissions& omissions) override {
        const JsonObjects::Take take = [this](Text key, Text value) { put(key, value); };
        for (;; ++omissions.no_value.count) {
            for (std::string& cell : cells_) cell.clear();
            column_ = new_values_ = 0;
            try {
                if (record.line = objects_.next(take); record.line == 0) return false;
            } catch (const BadRow&) {
                ++omissions.rows_read;
                throw;
            }
            ++omissions.rows_read;
            omissions.new_columns.add([&] { return concat(quote(new_key_), " on ", line_name(record.line)); },
                                      new_values_);
            record.cells.assign(cells_.begin(), cells_.end());
            if (column_ > 0) return true;
        }
    }

private:
    void put(Text key, Text value) {
        // Keys mostly come in the same order, so one comparison spares a look-up.
        if (column_ >= cells_.size() || table_.head_.names[column_] != key) {
            const auto found = table_.columns_.find(key);
            if (found == table_.columns_.end()) {
                const bool is_wanted = table_.options_.values.empty() && read_number(value).is_number();
                if (is_wanted && new_values_++ == 0) new_key_ = key;
                return;
            }
            column_ = found->second;
        }
        cells_[column_++] = value;
    }

    JsonTable& table_;
    JsonObjects objects_;
    std::vector<std::string> cells_;
    std::size_t column_ = 0;      // after the last that was filled
    std::size_t new_values_ = 0;  // in this object, under keys that are no columns
    std::string new_key_;
};

JsonTable::JsonTable(Input& input, const ReadOptions& options) : input_(input), options_(options) {
    head_.has_exact_numbers = true;
    const std::uint64_t count = find_keys();
    if (count == 0) refuse("it holds no JSON object with anything in it");
    const auto listed_rows = std::ranges::find_if(head_.names, [](Text key) { return key.find(".2.") != Text::npos; });
    if (count == 1 && listed_rows != head_.names.end()) {
        const std::string path = concat(".", listed_rows->substr(0, listed_rows->find(".2.")), "[]");
        refuse("the rows are in a list inside one JSON object; take them out with: jq -c ", shell_word(path));
    }
    if (input_.is_stream()) add_columns_named_by_flags();

    input_.rewind();
    ObjectRows objects(*this);
    Rows& rows = objects;
    for (Record record; head_.sample.size() < count;) {
        try {
            if (!rows.next(record) || !head_.add_to_sample(record)) break;
            if (head_.first_data_line == 0) head_.first_data_line = record.line;
        } catch (const BadRow&) {
            if (!options_.skip_bad_rows) throw;
        }
    }
    input_.rewind();
}

// Returns how many rows it has seen.
std::uint64_t JsonTable::find_keys() {
    input_.rewind();
    JsonObjects objects(input_, options_);
    std::uint64_t count = 0;
    std::optional<std::size_t> at_hand;
    std::vector<std::string> fresh;
    bool filled = false;
    const JsonObjects::Take take = [&](Text key, Text) {
        filled = true;
        if (columns_.contains(key)) return;
        name_bytes_ += fresh.emplace_back(key).size();
        if (columns_.size() + fresh.size() > kMostKeys || name_bytes_ > kMostLineBytes) {
            refuse("the JSON has more keys than the limit of ", counted(kMostKeys, "key"), " or 32 MiB");
        }
    };
    for (std::uint64_t line = 0;; fresh.clear(), filled = false) {
        if (input_.is_stream() && count >= 2) {
            if (!at_hand) at_hand = input_.lines_at_hand(kSampleBytes);
            if (line >= *at_hand || count == kSampleRows) break;
        }
        try {
            if (line = objects.next(take); line == 0) break;
        } catch (const BadRow&) {
            if (!options_.skip_bad_rows) throw;
            ++line;
            continue;
        }
        for (const std::string& key : fresh) add_column(key);
        count += filled ? 1 : 0;
    }
    return count;
}

void JsonTable::add_column(Text key) {
    if (columns_.emplace(key, head_.names.size()).second) head_.names.emplace_back(key);
}

void JsonTable::add_columns_named_by_flags() {
    const auto is_known = [&](Text wish) {
        const auto matches = [&](Text name) { return squashed(name) == squashed(wish); };
        return std::ranges::all_of(wish, is_digit) || std::ranges::any_of(head_.names, matches);
    };
    for (const auto* wishes : {&options_.values, &options_.ignore}) {
        for (const Text wish : *wishes) {
            if (is_known(wish)) continue;
            for (const Text part : comma_parts(wish)) {
                if (!is_known(part)) add_column(part);
            }
        }
    }
}

std::unique_ptr<Rows> JsonTable::rows(Pass pass) {
    pass == Pass::last ? input_.rewind_for_last_pass() : input_.rewind();
    return std::make_unique<ObjectRows>(*this);
}

}  // namespace orme::cli
