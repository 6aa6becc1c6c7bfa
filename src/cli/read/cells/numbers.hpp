// Numbers as people write them, and the question of which mark is the decimal one.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "common/text.hpp"
#include "read/options.hpp"

namespace orme::cli {

struct Number {
    enum class Form : std::uint8_t {
        missing,
        text,
        plain,     // 12: the same under either mark
        point,     // 1.5 or 1,234,567: a number only if the point is the decimal mark
        comma,     // 1,5 or 1.234.567
        doubtful,  // 1,234: two numbers
    };
    Form form = Form::text;
    double with_point = 0;
    double with_comma = 0;

    bool is_number() const { return form >= Form::plain; }
    bool settles_mark() const { return form == Form::point || form == Form::comma; }
};

Number read_number(Text cell);
// The "%" of "44%" or the "kg" of "3 kg". Empty if the cell is no number with a unit.
std::string unit_of(Text cell);

// read_number, with the user's own words for a missing value and units.
class CellReader {
public:
    explicit CellReader(const ReadOptions& options);
    Number read(Text cell) const { return has_rules_ ? read_by_rules(cell) : read_number(cell); }

private:
    Number read_by_rules(Text cell) const;

    const ReadOptions& options_;
    bool has_rules_;
    std::vector<double> missing_codes_;
};

// A file has one decimal mark: the user's, or that of the first number which shows one.
class DecimalMark {
public:
    DecimalMark(Decimal given, char delimiter);

    // Refuses a number that contradicts the mark, or that needs a mark when none is known.
    double value(const Number& number, Text cell, std::uint64_t line) {
        if (number.form == Number::Form::plain || number.form == proven_) return number.with_point;
        return weigh(number, cell, line);
    }
    Decimal mark() const { return mark_; }
    // What was taken for granted, for the summary. Usually empty.
    std::string assumption() const;

private:
    double weigh(const Number& number, Text cell, std::uint64_t line);

    Decimal mark_;
    bool point_is_usual_;
    Number::Form proven_ = Number::Form::plain;  // the form that has shown the mark, if one has
    std::string witness_;                        // says where the mark is known from
    bool assumed_ = false;
};

}  // namespace orme::cli
