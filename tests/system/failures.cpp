// One exception means one status, to the caller and to the other shards.
#include <doctest/doctest.h>

#include <stdexcept>

#include "api/boundary.hpp"

TEST_CASE("other shards are told the status that the failing shard's caller gets") {
    int told = -1;
    // The message starts with a count of the shards at each status.
    const auto listen = [](double* values, std::size_t count, void* out) {
        *static_cast<int*>(out) = static_cast<int>(std::find(values, values + count, 1.0) - values);
        return 0;
    };
    const orme::Shards shards(listen, &told);
    const auto status_after = [&](const auto& exception) {
        const orme_status status = orme::guarded([&] { shards.together([&]() -> orme::Digest { throw exception; }); });
        CHECK(told == status);
        return status;
    };
    CHECK(status_after(std::length_error("too long")) == ORME_ERROR_MEMORY);
    CHECK(status_after(std::bad_alloc()) == ORME_ERROR_MEMORY);
    CHECK(status_after(std::logic_error("a fault")) == ORME_ERROR_INTERNAL);
    CHECK(status_after(orme::Error(ORME_ERROR_SHAPE, "a size")) == ORME_ERROR_SHAPE);
}
