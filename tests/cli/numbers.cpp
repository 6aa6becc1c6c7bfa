// Numbers and text, cell by cell, on the way in and on the way out.
#include <bit>
#include <cmath>
#include <random>

#include "cli/reading.hpp"
#include "common/csv.hpp"

using namespace reading;

TEST_CASE("a printed number reads back to the same bits") {
    std::mt19937_64 engine(1);
    for (int i = 0; i < 5000; ++i) {
        const auto value = std::bit_cast<double>(engine());
        if (std::isnan(value)) continue;
        CHECK(std::strtod(concat(value).c_str(), nullptr) == value);
        CHECK(read_number(concat(value)).with_point == value);
    }
}

TEST_CASE("short decimals are rounded as strtod rounds them, under either mark") {
    std::mt19937_64 engine(2);
    for (int i = 0; i < 20000; ++i) {
        std::string digits = concat(engine()).substr(0, 1 + engine() % 18);
        const std::size_t mark = engine() % (digits.size() + 1);
        const double value = std::strtod(digits.insert(mark, 1, '.').c_str(), nullptr);
        CHECK(read_number(digits).with_point == value);
        digits[mark] = ',';
        CHECK(read_number(concat("-", digits)).with_comma == -value);
    }
}

TEST_CASE("only whole groups of thousands count") {
    for (const Text cell : {"1,23,4", "1,2345.6", "0,123.4", "1.2.3", "1 2", "1,234 567.5", "--1", "1e", "0x10", "1-2",
                            "-", ".", "e5", "- -1"}) {
        CHECK_MESSAGE(read_number(cell).form == Number::Form::text, std::string(cell));
    }
    CHECK(read_number("12,34,567.5").with_point == 1234567.5);
    CHECK(read_number("0,123").form == Number::Form::comma);
    CHECK(read_number("1234,567").form == Number::Form::comma);
    CHECK(read_number("-1e999").with_point == -HUGE_VAL);
    CHECK(read_number("1e-999").with_point == 0);
}

TEST_CASE("text that a spreadsheet would run is written as text") {
    const auto written = [](Text text) {
        std::string out;
        append_cell(out, text);
        return out;
    };
    for (const Text formula : {"=1+1", "+1+1", "-2+3", "@SUM(A1)", "-A1", "-e1", "-1+e1", "-"})
        CHECK(written(formula) == concat("'", formula));
    for (const Text plain : {"-1", "+2.5", "-1e-3", "a=b", "2024-01-01"}) CHECK(written(plain) == std::string(plain));
    CHECK(written("=\"a\",b") == R"("'=""a"",b")");
    CHECK(written("a;=1+1") == "\"a;=1+1\"");
}

TEST_CASE("a name cannot steer the terminal") { CHECK(printable("a\x1B[2J\n\u202Eb") == R"(a\x1b[2J\x0a\u202eb)"); }
