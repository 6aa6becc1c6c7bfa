// 16-bit reports, and reports that come in pieces, against the same values pushed plainly.
#include <doctest/doctest.h>

#include <array>
#include <deque>

#include "support/halves.hpp"
#include "support/methods.hpp"

using namespace support;

namespace {

// Appends the value in this type, and returns what is left of it.
double store(double value, orme_type type, Bytes& out) {
    const auto append = [&](auto stored) {
        out.resize(out.size() + sizeof stored);
        std::memcpy(&out[out.size() - sizeof stored], &stored, sizeof stored);
        return stored;
    };
    if (type == ORME_F64) return append(value);
    if (type == ORME_F32) return append(static_cast<float>(value));
    return value_of(append(bits_of(value, type)), type);
}

void push_singles(const Client& client, const Table& table) {
    const std::vector<float> singles(table.values.begin(), table.values.end());
    check(orme_push_round_f32(client.get(), singles.data(), table.rows, table.dim));
}

// A table cut into unaligned pieces. The table is left with the values that they hold.
struct CutRound {
    std::size_t rows;
    std::vector<std::size_t> sizes;
    std::deque<Bytes> memory;
    std::vector<const void*> pieces;
    std::vector<orme_type> types;

    CutRound(Table& table, const std::vector<orme_type>& choices, Random& random) : rows(table.rows) {
        for (std::size_t left = table.dim; left > 0; left -= sizes.back()) {
            constexpr std::array<std::size_t, 8> some = {0, 1, 1, 5, 32, 47, 200, 1100};
            sizes.push_back(std::min(left, some[random.below(some.size())]));
        }
        double* value = table.values.data();
        for (std::size_t cell = 0; cell < rows * sizes.size(); ++cell) {
            const bool left_out = random.chance(0.1);
            types.push_back(choices[random.below(choices.size())]);
            Bytes& bytes = memory.emplace_back(1);
            for (std::size_t i = 0; i < sizes[cell % sizes.size()]; ++i, ++value) {
                *value = left_out ? kNan : store(*value, types.back(), bytes);
            }
            pieces.push_back(left_out ? nullptr : bytes.data() + 1);
        }
    }

    orme_status push(const Client& client, const char* const* names = nullptr, const double* weights = nullptr) const {
        return orme_push_pieces(client.get(), pieces.data(), types.data(), rows, sizes.data(), sizes.size(), names,
                                weights);
    }
};

template <class Test>
void for_each_case(const Test& test) {
    for (const MethodCase& method : all_methods()) {
        for (const std::size_t dim : {1, 3, 37, 2100}) {
            if (!method.rates_sources() && dim > 3) continue;
            INFO(method.name, " ", dim);
            Random random(dim);
            test(method, dim > 100 ? 11 : 31, dim, random);
        }
    }
}

}  // namespace

TEST_CASE("16-bit reports give the bits of the same values in float32, in every layout") {
    for_each_case([](const MethodCase& method, std::size_t rows, std::size_t dim, Random& random) {
        for (const orme_type type : {ORME_F16, ORME_BF16}) {
            const Client plain(rows, method.options());
            const std::array<Client, 3> clients = {plain.clone(), plain.clone(), plain.clone()};
            for (int round = 0; round < 2; ++round) {
                Table table = method.round(random, rows, dim);
                table(rows - 1, 0) = HUGE_VAL;
                Bytes by_row(1);
                for (double& value : table.values) value = store(value, type, by_row);
                Bytes by_column(2 * rows * dim);
                for (std::size_t i = 0; i < rows * dim; ++i) {
                    std::memcpy(&by_column[2 * (i % dim * rows + i / dim)], &by_row[1 + 2 * i], 2);
                }
                std::vector<const void*> pointers(rows);
                for (std::size_t row = 0; row < rows; ++row) pointers[row] = &by_row[1 + 2 * row * dim];

                const auto width = static_cast<std::ptrdiff_t>(dim);
                const auto height = static_cast<std::ptrdiff_t>(rows);
                push_singles(plain, table);
                check(orme_push_strided(clients[0].get(), &by_row[1], type, rows, dim, width, 1, nullptr, nullptr));
                check(orme_push_strided(clients[1].get(), by_column.data(), type, rows, dim, 1, height, nullptr,
                                        nullptr));
                check(orme_push_rows(clients[2].get(), pointers.data(), type, rows, dim, nullptr, nullptr));
            }
            CHECK(plain.warns(ORME_WARN_INVALID_VALUE));
            for (const Client& client : clients) CHECK(client.save() == plain.save());
        }
    });
}

TEST_CASE("pieces of any sizes and types give the bits of the joined reports") {
    for_each_case([](const MethodCase& method, std::size_t rows, std::size_t dim, Random& random) {
        for (const bool doubles : {false, true}) {
            const Client joined(rows, method.options());
            const Client cut(rows, method.options());
            for (int round = 0; round < 2; ++round) {
                Table table = method.round(random, rows, dim);
                check(CutRound(table, {doubles ? ORME_F64 : ORME_F32, ORME_F16, ORME_BF16}, random).push(cut));
                doubles ? static_cast<void>(joined.push(table)) : push_singles(joined, table);
            }
            CHECK(cut.save() == joined.save());
        }
    });
}

TEST_CASE("pieces go with names and weights, and a source that leaves out all of its own is absent") {
    Random random(5);
    const Client joined(0);
    const Client cut(0);
    Table table = random.round(6, 90);
    CutRound round(table, {ORME_F64}, random);
    std::fill_n(round.pieces.begin(), round.sizes.size(), nullptr);
    std::fill_n(table.values.begin(), table.dim, kNan);
    const std::array names = {"f", "e", "d", "c", "b", "a"};
    const Values weights = {1, 2, 0, 1, 3, 1};
    check(round.push(cut, names.data(), weights.data()));
    joined.push(table, {names.begin(), names.end()}, weights);
    CHECK(cut.save() == joined.save());
    CHECK(cut.round_weights()[cut.index_of("f")] == 0);
}

TEST_CASE("bad pieces are refused with their cause, and change nothing") {
    const Client client(2);
    client.push({{1, 2}, {3, 4}});
    const Bytes before = client.save();
    const float value = 1;
    const std::array<const void*, 4> pieces = {&value, &value, &value, &value};
    const std::array<const void*, 4> none{};
    const std::array types = {ORME_F32, ORME_F32, ORME_F32, ORME_F32};
    const std::array<std::size_t, 2> sizes = {1, 1};
    const auto fails = [&](const void* const* given, const orme_type* kinds, const std::size_t* lengths,
                           std::size_t count, orme_status status, const char* cause) {
        return orme_push_pieces(client.get(), given, kinds, 2, lengths, count, nullptr, nullptr) == status &&
               error_mentions(cause);
    };
    CHECK(fails(nullptr, types.data(), sizes.data(), 2, ORME_ERROR_ARGUMENT, "NULL"));
    CHECK(fails(pieces.data(), nullptr, sizes.data(), 2, ORME_ERROR_ARGUMENT, "types is NULL"));
    CHECK(fails(pieces.data(), types.data(), nullptr, 2, ORME_ERROR_ARGUMENT, "sizes is NULL"));
    CHECK(fails(pieces.data(), types.data(), sizes.data(), 0, ORME_ERROR_NO_DATA, "empty"));
    CHECK(fails(none.data(), types.data(), sizes.data(), 2, ORME_ERROR_NO_DATA, "missing"));

    const std::array<std::size_t, 2> wrapping = {2, SIZE_MAX};
    CHECK(fails(pieces.data(), types.data(), wrapping.data(), 2, ORME_ERROR_LIMIT, "piece 1"));
    std::array unknown = types;
    const int seven = 7;
    std::memcpy(&unknown[2], &seven, sizeof seven);
    CHECK(fails(pieces.data(), unknown.data(), sizes.data(), 2, ORME_ERROR_ARGUMENT, "piece 0 of row 1 is 7"));
    CHECK(orme_last_error_row() == 1);
    CHECK(client.save() == before);
}
