// Cuts JSON text into its objects, and each object into named cells.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "read/bytes/decoder.hpp"
#include "read/options.hpp"

namespace orme::cli {

// Whether a text that starts so holds JSON objects, or an array of arrays. Empty if more is needed.
std::optional<bool> starts_like_json(Text start);

struct JsonNode {
    enum class Kind : std::uint8_t { scalar, array, object };
    Kind kind = Kind::scalar;
    std::string key;   // in its parent, if that is an object
    std::string text;  // of a scalar
    std::vector<JsonNode> children;
};

class JsonObjects {
public:
    // A nested key is named by its path: payload.level, or levels.1 in an array.
    using Take = std::function<void(Text key, Text value)>;

    JsonObjects(Input& input, const ReadOptions& options);

    // Hands over the next object's cells, and returns its line; 0 at the end. It never waits for text past the object.
    // After a BadRow it can be called again.
    std::uint64_t next(const Take& take);
    // In place of next(): the whole text, if it is one sound object, or one array of arrays.
    std::optional<JsonNode> only_value();

private:
    bool starts_with_two_arrays();
    // The next object, or the next line if that holds something else.
    Text next_text();
    bool has_text();
    bool find_start();
    std::size_t find_end();

    Input& input_;
    std::optional<Decoder> decoder_;
    std::string text_;
    std::size_t start_ = 0;
    std::uint64_t line_ = 1;
    bool ended_ = false;
    // Then an object that is cut short spoils only its own line. The first object decides.
    std::optional<bool> one_to_a_line_;
};

}  // namespace orme::cli
