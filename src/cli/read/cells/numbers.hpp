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
    std::uint32_t unit = 0;  // which --unit it is in, counted from 1

    bool is_number() const { return form >= Form::plain; }
    bool settles_mark() const { return form == Form::point || form == Form::comma; }
};

Number read_number(Text cell);
// These count as missing. A gap is how a table says that it has nothing here: empty, NA, null.
bool is_formula_error(Text cell);
bool is_gap(Text cell);

// A file has one decimal mark: the user's, or that of the first number which shows one.
class DecimalMark {
public:
    DecimalMark(Decimal given, char delimiter, bool has_exact_numbers);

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
    bool has_exact_numbers_;
    Number::Form proven_ = Number::Form::plain;  // the form that has shown the mark, if one has
    std::string witness_;                        // says where the mark is known from
    bool assumed_ = false;
};

}  // namespace orme::cli
