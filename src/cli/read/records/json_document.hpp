// A whole table in one JSON value: by column or by row, in any of the forms that pandas writes.
#pragma once

#include <optional>
#include <string>

#include "read/records/json_objects.hpp"

namespace orme::cli {

struct JsonDocument {
    std::string text;  // a line for each row, with tabs between the cells
    bool has_header = true;
    std::string note = {};  // what was assumed or passed over
};

// Empty if the value is a single row.
std::optional<JsonDocument> table_in(const JsonNode& value);

}  // namespace orme::cli
