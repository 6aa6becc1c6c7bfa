// Rows of unequal length, which a caller's language may allow and a push cannot see.
#include <doctest/doctest.h>

#include "support/client.hpp"

using namespace support;

namespace {

std::ptrdiff_t row_blamed(const std::vector<std::size_t>& lengths, const char* const* names = nullptr) {
    REQUIRE(orme_check_lengths(lengths.data(), lengths.size(), names) == ORME_ERROR_SHAPE);
    return orme_last_error_row();
}

}  // namespace

TEST_CASE("rows of one length pass, and so do none") {
    const std::vector<std::size_t> lengths = {4, 4, 4};
    CHECK(orme_check_lengths(lengths.data(), 3, nullptr) == ORME_OK);
    CHECK(orme_check_lengths(nullptr, 0, nullptr) == ORME_OK);
    CHECK(orme_check_lengths(nullptr, 1, nullptr) == ORME_ERROR_ARGUMENT);
}

TEST_CASE("the first row that differs from most is blamed, even if it leads the round") {
    CHECK(row_blamed({1, 2, 2}) == 0);
    CHECK(row_blamed({2, 2, 0, 2, 3}) == 2);
    CHECK(row_blamed({5, 1, 1, 5}) == 1);
    CHECK(error_mentions("row 1 has 1 value, but this round has 5"));

    const std::vector<const char*> names = {"roof", nullptr, "gate"};
    CHECK(row_blamed({4, 4, 2}, names.data()) == 2);
    CHECK(error_mentions("row 2 (source \"gate\") has 2 values, but this round has 4"));
    CHECK(row_blamed({4, 2, 4}, names.data()) == 1);
}
