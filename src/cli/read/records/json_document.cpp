#include "read/records/json_document.hpp"

#include <algorithm>
#include <span>
#include <vector>

#include "common/failure.hpp"
#include "read/cells/labels.hpp"
#include "read/cells/numbers.hpp"
#include "read/cells/vocabulary.hpp"
#include "read/records/csv.hpp"

namespace orme::cli {
namespace {

using Kind = JsonNode::Kind;
using Nodes = std::span<const JsonNode>;

// Keys that few rows share could make a huge table from a small file.
constexpr std::size_t kMostCells = std::size_t{1} << 25U;

bool all_are(Nodes nodes, Kind kind) {
    return !nodes.empty() && std::ranges::all_of(nodes, [kind](const JsonNode& node) { return node.kind == kind; });
}

// Whether there are several nodes, each of this kind and with only scalars in it.
bool are_flat(Nodes nodes, Kind kind) {
    return nodes.size() > 1 && all_are(nodes, kind) &&
           std::ranges::all_of(nodes, [](const JsonNode& node) { return all_are(node.children, Kind::scalar); });
}

const JsonNode* member(const JsonNode& object, Text key) {
    const auto found = std::ranges::find(object.children, key, &JsonNode::key);
    return found == object.children.end() ? nullptr : &*found;
}

// A label with several levels is an array of them.
std::string label_of(const JsonNode& node) {
    std::string label = node.text;
    for (const JsonNode& part : node.children) label += concat(label.empty() ? "" : " ", part.text);
    return label;
}

class Grid {
public:
    std::size_t column(const std::string& name) {
        const auto [entry, is_new] = places_.emplace(name, names_.size());
        return is_new ? add_column(name) : entry->second;
    }
    std::size_t add_column(std::string name) {
        names_.push_back(std::move(name));
        return names_.size() - 1;
    }
    void put(std::size_t row, std::size_t column, std::string text) {
        if (row >= rows_.size()) rows_.resize(row + 1);
        if (rows_.size() * std::max(names_.size(), column) > kMostCells) {
            refuse("the JSON makes a table of more than the limit of ", counted(kMostCells, "cell"));
        }
        if (column >= rows_[row].size()) rows_[row].resize(column + 1);
        rows_[row][column] = std::move(text);
    }
    // A nested key is named by its path, as in an object that has a line of its own.
    void put_members(std::size_t row, const JsonNode& node, const std::string& path) {
        if (node.kind == Kind::scalar) put(row, column(path), node.text);
        for (std::size_t i = 0; i < node.children.size(); ++i) {
            const std::string own = node.kind == Kind::array ? concat(i + 1) : node.children[i].key;
            put_members(row, node.children[i], path.empty() ? own : concat(path, ".", own));
        }
    }

    JsonDocument document() const {
        JsonDocument out{"", !names_.empty()};
        const auto write = [&](const std::vector<std::string>& cells) {
            for (std::size_t i = 0; i < cells.size(); ++i) {
                if (i > 0) out.text += '\t';
                append_tabbed_cell(out.text, cells[i]);
            }
            out.text += '\n';
        };
        if (out.has_header) write(names_);
        std::ranges::for_each(rows_, write);
        return out;
    }

private:
    std::vector<std::string> names_;
    TextMap<std::size_t> places_;
    std::vector<std::vector<std::string>> rows_;
};

// [[1, 2], [3, 4]], perhaps with names for the columns and labels for the rows.
JsonDocument from_arrays(Nodes rows, const JsonNode* columns, const JsonNode* index) {
    Grid grid;
    const bool is_labelled = index != nullptr && index->children.size() == rows.size();
    if (is_labelled) grid.add_column("");
    for (const JsonNode& name : columns != nullptr ? Nodes(columns->children) : Nodes())
        grid.add_column(label_of(name));
    for (std::size_t row = 0; row < rows.size(); ++row) {
        std::size_t column = 0;
        if (is_labelled) grid.put(row, column++, label_of(index->children[row]));
        for (const JsonNode& cell : rows[row].children) grid.put(row, column++, label_of(cell));
    }
    return grid.document();
}

// [{"a": 1}, {"a": 2}]
JsonDocument from_objects(Nodes rows) {
    Grid grid;
    for (std::size_t row = 0; row < rows.size(); ++row) grid.put_members(row, rows[row], "");
    return grid.document();
}

// {"a": [1, 2], "b": [3, 4]}
JsonDocument from_lists(Nodes columns) {
    Grid grid;
    for (const JsonNode& list : columns) {
        if (list.children.size() != columns[0].children.size()) {
            refuse("the lists ", quote(columns[0].key), " and ", quote(list.key), " differ in length, so their rows ",
                   "cannot be matched; write null for a missing value");
        }
        const std::size_t column = grid.add_column(list.key);
        for (std::size_t row = 0; row < list.children.size(); ++row) grid.put(row, column, list.children[row].text);
    }
    return grid.document();
}

// How plainly these keys label rows, and not columns: 0 if they do not.
int look_like_rows(Nodes nodes) {
    constexpr double earliest_unix_time = 1e8;
    const auto all = [&](auto test) { return std::ranges::all_of(nodes, test); };
    if (std::ranges::any_of(nodes, [](const JsonNode& node) { return round_hint(node.key) == Hint::certain; }))
        return 0;
    if (all([](const JsonNode& node) { return read_label(node.key).kind == Label::Kind::text; })) {
        return std::ranges::none_of(nodes,
                                    [](const JsonNode& node) {
                                        return round_hint(node.key) != Hint::none ||
                                               source_hint(node.key) != Hint::none;
                                    })
                   ? 1
                   : 0;
    }
    const Label first = read_label(nodes[0].key);
    return first.is_time() || first.key().major > earliest_unix_time ? 4 : nodes[0].key == "0" ? 3 : 2;
}

// {"a": {"0": 1, "1": 2}}, or the other way round.
JsonDocument from_nested_keys(Nodes outer) {
    const int lead = look_like_rows(outer) - look_like_rows(outer[0].children);
    Grid grid;
    grid.add_column("");
    TextMap<std::size_t> rows;
    for (const JsonNode& parent : outer) {
        for (const JsonNode& cell : parent.children) {
            const auto [entry, is_new] = rows.emplace(lead > 0 ? parent.key : cell.key, rows.size());
            if (is_new) grid.put(entry->second, 0, entry->first);
            grid.put(entry->second, grid.column(lead > 0 ? cell.key : parent.key), cell.text);
        }
    }
    JsonDocument out = grid.document();
    if (lead == 0) {
        out.note = concat("the outer keys, such as ", quote(outer[0].key), ", were taken as columns; if they are the ",
                          "rounds, give --layout by-source");
    }
    return out;
}

std::optional<JsonDocument> table_in_object(const JsonNode& object) {
    const JsonNode* const columns = member(object, "columns");
    const JsonNode* const data = member(object, "data");
    if (columns != nullptr && data != nullptr && all_are(data->children, Kind::array)) {
        return from_arrays(data->children, columns, member(object, "index"));
    }
    if (data != nullptr && member(object, "schema") != nullptr) return table_in(*data);
    // An object that says when it was made is one row, however much it holds.
    const auto is_time = [](const JsonNode& node) {
        return node.kind == Kind::scalar && round_hint(node.key) != Hint::none;
    };
    if (std::ranges::any_of(object.children, is_time)) return std::nullopt;
    if (are_flat(object.children, Kind::array)) return from_lists(object.children);
    if (are_flat(object.children, Kind::object)) return from_nested_keys(object.children);

    std::optional<JsonDocument> found;
    for (const JsonNode& child : object.children) {
        std::optional<JsonDocument> inner = table_in(child);
        if (!inner) continue;
        if (found) return std::nullopt;
        found = std::move(inner);
        if (found->note.empty() && object.children.size() > 1)
            found->note = concat("only the table under the key ", quote(child.key), " was read");
    }
    return found;
}

}  // namespace

std::optional<JsonDocument> table_in(const JsonNode& value) {
    if (value.kind == Kind::object) return table_in_object(value);
    if (all_are(value.children, Kind::array)) return from_arrays(value.children, nullptr, nullptr);
    if (all_are(value.children, Kind::object)) return from_objects(value.children);
    return std::nullopt;
}

}  // namespace orme::cli
