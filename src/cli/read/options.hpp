// What the user has said about a file. Whatever is left unsaid, the reader works out or asks for.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace orme::cli {

// Past one of these, reading stops at once.
constexpr std::size_t kMostFieldBytes = std::size_t{64} << 10U;
constexpr std::size_t kMostLineBytes = std::size_t{32} << 20U;
constexpr std::size_t kMostColumns = std::size_t{1} << 20U;

enum class Layout { automatic, long_form, wide_form };
enum class Decimal { automatic, point, comma };
enum class DateOrder { automatic, dmy, mdy, ymd };
enum class Order { automatic, value, appearance };
enum class Duplicates { error, first, last, mean };

struct ReadOptions {
    std::string encoding;
    std::optional<char> delimiter;
    std::optional<std::uint64_t> header_line;  // 0 if there is none

    Layout layout = Layout::automatic;
    // Each is a column's name or number, or several with commas between.
    std::vector<std::string> round;
    std::vector<std::string> values;
    std::vector<std::string> ignore;
    std::string source;
    std::string weights;
    bool number_rows = false;

    Decimal decimal = Decimal::automatic;
    std::vector<std::string> missing;
    std::vector<std::string> units;

    DateOrder dates = DateOrder::automatic;
    Order order = Order::automatic;
    Duplicates duplicates = Duplicates::error;
};

}  // namespace orme::cli
