// Numbers as people write them, and the question of which mark is the decimal one.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "common/lines.hpp"
#include "common/text.hpp"
#include "read/options.hpp"
#include "read/records/table.hpp"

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
// Stands for a formula that a workbook holds no result of. It has the form of an error, so it too counts as missing.
constexpr Text kUncalculated = "#UNCALCULATED!";

// A file has one decimal mark: the user's, or that of the first number which shows one. Of several files each has its
// own, and the user's serves those that show none.
class DecimalMark {
public:
    DecimalMark(Decimal given, const Head& head);

    // Refuses a number that contradicts its file's mark, or that needs a mark when none is known.
    double value(const Number& number, Text cell, std::uint64_t line) {
        if (number.form == Number::Form::plain) return number.with_point;
        const File& file = files_[current_];
        return number.form == file.proven && is_same_file(line, file.line_base) ? number.with_point
                                                                                : weigh(number, cell, line);
    }
    // Of all files. It is automatic if none is known, or if they differ.
    Decimal mark() const { return differ_ ? Decimal::automatic : common_; }
    // What was taken for granted, for the summary. Usually empty.
    std::string assumption() const;

private:
    struct File {
        std::uint64_t line_base = 0;
        char delimiter = ',';
        bool has_exact_numbers = false;
        Decimal mark = Decimal::automatic;
        Number::Form proven = Number::Form::plain;  // the form that has shown the mark, if one has
        std::string witness = {};                   // says where the mark is known from
        bool assumed = false;
    };
    double weigh(const Number& number, Text cell, std::uint64_t line);
    void adopt(File& file, Decimal mark, std::string witness);
    Decimal mark_of_files_like(const File& file) const;

    Decimal given_;
    std::vector<File> files_;
    std::size_t current_ = 0;
    Decimal common_ = Decimal::automatic;
    bool differ_ = false;
};

}  // namespace orme::cli
