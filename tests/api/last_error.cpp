// What a thread learns of its last failure.
#include <doctest/doctest.h>

#include <thread>

#include "support/client.hpp"

using namespace support;

namespace {

std::ptrdiff_t row_blamed(const Names& names, const Values& weights = {}) {
    const Client client(0);
    // The sources are known in another order than the rows'.
    client.push({{1}, {2}, {3}}, {"c", "b", "a"});
    REQUIRE(client.try_push({{1}, {2}, {3}}, names, weights) != ORME_OK);
    return orme_last_error_row();
}

}  // namespace

TEST_CASE("a failure gives the caller's row that it blames") {
    CHECK(row_blamed({"", "b", "c"}) == 0);
    CHECK(row_blamed({"a", "\xFF", "c"}) == 1);
    CHECK(row_blamed({"a", "b", std::string(ORME_MAX_NAME_BYTES + 1, 'c')}) == 2);
    CHECK(row_blamed({"a", "a", "c"}) == 1);
    CHECK(row_blamed({"a", "b", "c"}, {1, 1, -1}) == 2);
    CHECK(row_blamed({"a", "b", "c"}, {0, 0, 0}) == -1);

    const double value = 1;
    const std::vector<const void*> rows = {&value, nullptr};
    CHECK(orme_push_rows(Client(2).get(), rows.data(), ORME_F64, 2, 1, nullptr, nullptr) == ORME_ERROR_ARGUMENT);
    CHECK(orme_last_error_row() == 1);
}

TEST_CASE("the row and the message are each thread's own, and outlast a success") {
    CHECK(row_blamed({"a", "b", ""}) == 2);
    std::string fresh_message = "unread";
    std::ptrdiff_t fresh_row = 0;
    std::thread([&] {
        fresh_message = orme_last_error();
        fresh_row = orme_last_error_row();
        orme_set_threads(nullptr, 1);
    }).join();
    CHECK(fresh_message == "");
    CHECK(fresh_row == -1);
    Client(1).push({{1}});
    CHECK(orme_last_error_row() == 2);
    CHECK(error_mentions("row 2"));
}
