// What the user has said about a file. Whatever is left unsaid, the reader works out or asks for.
#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numbers>
#include <optional>
#include <string>
#include <vector>

#include "common/duration.hpp"

namespace orme::cli {

// Past one of these, reading stops at once.
constexpr std::size_t kMostFieldBytes = std::size_t{64} << 10U;
constexpr std::size_t kMostLineBytes = std::size_t{32} << 20U;
constexpr std::size_t kMostColumns = std::size_t{1} << 20U;
constexpr std::size_t kDeepestNesting = 32;  // of JSON and XML

// As a delimiter, it stands for any run of spaces and tabs.
constexpr char kSpaces = '\v';
// Likewise, but a date and the time after it stay one field.
constexpr char kSpacesOutsideDates = '\f';

enum class Layout { automatic, long_form, wide_form, by_source };
enum class Files { automatic, sources, parts };
enum class SourceFrom { column, file, folder };
enum class Decimal { automatic, point, comma };
enum class DateOrder { automatic, dmy, mdy, ymd };
enum class Order { automatic, value, appearance };
enum class Seen { automatic, skip, refuse, use };  // rounds that the saved state has had
enum class Duplicates { error, first, last, mean };

// NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): there is one, and its fields are grouped by meaning
struct ReadOptions {
    Files files = Files::automatic;
    SourceFrom source_from = SourceFrom::column;
    std::string sheet;
    bool hidden_rows = false;
    std::string encoding;
    std::optional<char> delimiter;
    std::optional<std::uint64_t> header_line;  // 0 if there is none
    std::vector<std::string> column_names;     // each is one, or several with commas between

    Layout layout = Layout::automatic;
    // Each is a column's name or number, or several with commas between.
    std::vector<std::string> round;
    std::vector<std::string> values;
    std::vector<std::string> ignore;
    std::vector<std::string> variable;
    std::vector<std::string> by;
    std::vector<std::string> angles;
    std::vector<std::string> radians;
    bool signed_angles = false;
    std::string source;
    std::string weights;
    bool number_rows = false;

    std::vector<std::string> where;  // each is COLUMN=TEXT or COLUMN!=TEXT
    bool skip_bad_rows = false;

    Decimal decimal = Decimal::automatic;
    std::vector<std::string> missing;
    std::vector<std::string> units;

    DateOrder dates = DateOrder::automatic;
    Order order = Order::automatic;
    Duplicates duplicates = Duplicates::error;
    Seen seen = Seen::automatic;

    Nanos every = 0;  // 0 if rounds are told by their labels
    Nanos hold = 0;
    std::optional<Nanos> late;
    std::optional<Nanos> silence;
    std::optional<Nanos> time_unit;
    std::string zone;
    // The library's limits. A value past them must not enter an average that is taken before the library sees it.
    double minimum = -HUGE_VAL;
    double maximum = HUGE_VAL;

    // A full turn, in the unit of the angles.
    double turn() const { return radians.empty() ? 360 : 2 * std::numbers::pi; }
};

}  // namespace orme::cli
