// Every kernel against a plain reference, on every instruction set that this machine runs, at awkward sizes.
#include "kernels/kernels.hpp"

#include <doctest/doctest.h>

#include <numeric>

#include "base/storage.hpp"
#include "support/halves.hpp"
#include "support/methods.hpp"

using namespace orme;
using support::kNan;
using support::Random;

namespace {

const std::vector<std::size_t> kRows = {1, 2, 3, 15, 17, 33, 67, 259};

template <class T>
struct Sample {
    std::vector<T> values;
    std::vector<std::uint8_t> trusted;
    Frame<T> frame{};
    Strip<T> strip;

    // Odd columns are tied, and every seventh has no trusted majority.
    Sample(const StripKernels<T>& kernel, std::size_t rows, std::size_t width, bool gaps, Random& random)
        : values(rows * round_up(width, kernel.lanes)),
          trusted(rows),
          strip{values.data(), rows, values.size() / rows, width} {
        for (std::uint8_t& flag : trusted) flag = random.chance(0.8) ? 1 : 0;
        for (std::size_t column = 0; column < width; ++column) {
            frame.centre[column] = static_cast<T>(random.below(2));
            frame.inverse[column] = static_cast<T>(0.5 + random.uniform());
            for (std::size_t row = 0; row < rows; ++row) {
                const double value = column % 2 == 1 ? std::round(0.8 * random.normal()) : 3 * random.normal();
                const bool missing = gaps && random.chance(column % 7 == 0 && trusted[row] != 0 ? 0.9 : 0.2);
                at(row, column) = static_cast<T>(missing ? kNan : value);
            }
        }
    }
    T& at(std::size_t row, std::size_t column) { return values[row * strip.pitch + column]; }
    T size(std::size_t row, std::size_t column) {
        return (at(row, column) - frame.centre[column]) * frame.inverse[column];
    }
};

template <class T, class Test>
void for_each_sample(const Test& test) {
    Random random(1);
    for (const Kernels* table : available_kernels()) {
        for (const std::size_t rows : kRows) {
            for (const std::size_t width : {1, 5, 19, 32}) {
                for (const bool gaps : {false, true}) {
                    INFO(std::string(table->name), " ", rows, " x ", width, " ", gaps);
                    Sample<T> sample(table->strips<T>(), rows, width, gaps, random);
                    test(table->strips<T>(), sample, gaps);
                }
            }
        }
    }
}

template <class Test>
void for_each_size(const Test& test) {
    Random random(2);
    for (const Kernels* table : available_kernels()) {
        for (const std::size_t rows : kRows) {
            INFO(std::string(table->name), " ", rows);
            test(*table, rows, random);
        }
    }
}

template <class T>
std::vector<T> drawn(std::size_t size, int least, int most, Random& random) {
    std::vector<T> values(size);
    for (T& value : values) value = static_cast<T>(least + static_cast<int>(random.below(most - least + 1)));
    return values;
}

}  // namespace

TEST_CASE_TEMPLATE("gather copies any layout into strips", T, float, double) {
    for_each_size([](const Kernels& table, std::size_t rows, Random& random) {
        constexpr std::size_t dim = 80;
        const std::vector<T> values = drawn<T>(rows * dim, -99, 99, random);
        const std::vector<std::size_t> order = random.permutation(rows);
        const std::vector<std::uint32_t> picks(order.begin(), order.end());
        for (const bool by_row : {true, false}) {
            PickedRows round;
            round.reports = {values.data(),
                             nullptr,
                             sizeof(T) == 4 ? ORME_F32 : ORME_F64,
                             rows,
                             dim,
                             by_row ? std::ptrdiff_t{dim} : 1,
                             by_row ? 1 : static_cast<std::ptrdiff_t>(rows)};
            round.picks = picks;
            std::vector<T> strips(3 * rows * kStrip, 1000);
            table.strips<T>().gather(round, 3, 71, kStrip, strips.data());
            for (std::size_t i = 0; i < strips.size(); ++i) {
                const std::size_t column = i / (rows * kStrip) * kStrip + i % kStrip;
                REQUIRE(strips[i] == (column < 71 ? round.at(i / kStrip % rows, 3 + column) : 0));
            }
        }
    });
}

TEST_CASE_TEMPLATE("gather's bound is never below a magnitude, and no bound holds NaN", T, float, double) {
    for_each_size([](const Kernels& table, std::size_t rows, Random& random) {
        constexpr std::size_t dim = 2 * kStrip;
        std::vector<std::uint32_t> picks(rows);
        std::iota(picks.begin(), picks.end(), 0U);
        constexpr T largest = std::numeric_limits<T>::max();
        constexpr T infinity = std::numeric_limits<T>::infinity();
        for (const T odd : {T{-100.1F}, -largest, infinity, static_cast<T>(kNan), static_cast<T>(-kNan)}) {
            std::vector<T> values = drawn<T>(rows * dim, -99, 99, random);
            values[random.below(values.size())] = odd;
            const PickedRows round{{values.data(), nullptr, kTypeOf<T>, rows, dim, dim}, picks};
            std::vector<T> strips(values.size());
            // The same values, as a piece for each strip.
            std::vector<const void*> pointers;
            for (std::size_t at = 0; at < values.size(); at += kStrip) pointers.push_back(&values[at]);
            const std::vector<orme_type> types(pointers.size(), static_cast<orme_type>(kTypeOf<T>));
            const std::array<std::size_t, 2> sizes = {kStrip, kStrip};
            const std::array<std::size_t, 2> ends = {kStrip, dim};
            PickedRows in_pieces = round;
            in_pieces.reports.pointers = pointers.data();
            in_pieces.reports.pieces = {2, sizes.data(), types.data(), ends.data()};
            for (const PickedRows& given : {round, in_pieces}) {
                const T bound = table.strips<T>().gather(given, 0, dim, kStrip, strips.data());
                const bool bounded = std::isfinite(odd) && table.f32.lanes > 1;
                CHECK((bounded ? bound >= -odd && bound / -odd < 1.001 : !std::isfinite(bound)));
            }
            pointers.back() = nullptr;
            CHECK(!std::isfinite(table.strips<T>().gather(in_pieces, 0, dim, kStrip, strips.data())));
        }
    });
}

TEST_CASE_TEMPLATE("gather reads every 16-bit value exactly", T, float, double) {
    constexpr std::size_t dim = 1U << 16U;
    std::vector<std::uint16_t> all(dim);
    std::iota(all.begin(), all.end(), 0);
    const std::uint32_t pick = 0;
    for (const Kernels* table : available_kernels()) {
        for (const orme_type type : {ORME_F16, ORME_BF16}) {
            INFO(table->name, " ", type);
            const PickedRows round{{all.data(), nullptr, type, 1, dim}, {&pick, 1}};
            std::vector<T> strips(dim);
            table->strips<T>().gather(round, 0, dim, kStrip, strips.data());
            std::size_t wrong = 0;
            for (const std::uint16_t bits : all) {
                const double expected = support::value_of(bits, type);
                for (const double value : {static_cast<double>(strips[bits]), round.at(0, bits)}) {
                    const bool same = value == expected && std::signbit(value) == std::signbit(expected);
                    wrong += same || (std::isnan(value) && std::isnan(expected)) ? 0 : 1;
                }
            }
            CHECK(wrong == 0);
        }
    }
}

TEST_CASE_TEMPLATE("screen marks and counts what is unusable", T, float, double) {
    for_each_sample<T>([](const StripKernels<T>& kernel, Sample<T>& sample, bool) {
        const std::vector<T> before = sample.values;
        std::vector<std::uint32_t> missing(sample.strip.rows);
        const Screening found = kernel.screen(sample.strip, -7, 8, missing.data());
        Screening expected;
        for (std::size_t i = 0; i < before.size(); ++i) {
            const bool usable = before[i] >= -7 && before[i] <= 8;
            REQUIRE((usable ? sample.values[i] == before[i] : std::isnan(sample.values[i])));
            missing[i / sample.strip.pitch] -= usable ? 0 : 1;
            expected = {expected.complete && usable, expected.invalid || (!usable && !std::isnan(before[i]))};
        }
        CHECK(missing == std::vector<std::uint32_t>(missing.size()));
        CHECK((found.complete == expected.complete && found.invalid == expected.invalid));
    });
}

TEST_CASE_TEMPLATE("the network sorts any number of rows", T, float, double) {
    Random random(3);
    for (const Kernels* table : available_kernels()) {
        for (std::size_t rows = 1; rows < 1100; rows += 1 + rows / 140 * 97) {
            Sample<T> sample(table->strips<T>(), rows, rows % 3 == 1 ? kStrip : 3, false, random);
            std::vector<T> expected(rows);
            for (std::size_t row = 0; row < rows; ++row) expected[row] = sample.at(row, 2);
            std::sort(expected.begin(), expected.end());
            table->strips<T>().sort(sample.strip, true, nullptr, sample.strip.values);
            for (std::size_t row = 0; row < rows; ++row) REQUIRE(sample.at(row, 2) == expected[row]);
        }
    }
}

TEST_CASE_TEMPLATE("count and sort take the chosen rows, and missing values sink", T, float, double) {
    for_each_sample<T>([](const StripKernels<T>& kernel, Sample<T>& sample, bool gaps) {
        std::vector<T> scratch(sample.values.size());
        PerColumn<std::uint32_t> counts;
        kernel.count(sample.strip, sample.trusted.data(), counts);
        const Strip<T> sorted = kernel.sort(sample.strip, !gaps, sample.trusted.data(), scratch.data());
        for (std::size_t column = 0; column < sample.strip.width; ++column) {
            std::vector<T> used;
            for (std::size_t row = 0; row < sample.strip.rows; ++row) {
                if (sample.trusted[row] != 0 && !std::isnan(sample.at(row, column)))
                    used.push_back(sample.at(row, column));
            }
            std::sort(used.begin(), used.end());
            REQUIRE(counts[column] == used.size());
            used.resize(sorted.rows, std::numeric_limits<T>::infinity());
            for (std::size_t row = 0; row < sorted.rows; ++row) REQUIRE(sorted.row(row)[column] == used[row]);
        }
    });
}

TEST_CASE_TEMPLATE("read_ranks gives the median, two distances from it, and the ties near it", T, float, double) {
    for_each_sample<T>([](const StripKernels<T>& kernel, Sample<T>& sample, bool gaps) {
        if (gaps) return;
        const std::size_t rows = sample.strip.rows;
        const Ranks ranks = {rows / 2 + 1, rows - rows / 5, std::max<std::size_t>(2, (rows + 2) / 3)};
        OrderStatistics<T> found;
        kernel.read_ranks(kernel.sort(sample.strip, true, nullptr, sample.strip.values), ranks, found);
        for (std::size_t column = 0; column < sample.strip.width; ++column) {
            std::vector<T> values(rows);
            for (std::size_t row = 0; row < rows; ++row) values[row] = sample.at(row, column);
            const T median = values[(rows - 1) / 2] / 2 + values[rows / 2] / 2;
            std::vector<T> distances = values;
            for (T& value : distances) value = std::abs(value - median);
            std::sort(distances.begin(), distances.end());
            const T narrow = distances[ranks.inner - 1];
            const auto ties = [&](T value) {
                return std::size_t(std::ranges::count(values, value)) >= ranks.tie &&
                       std::abs(value - median) <= narrow;
            };
            REQUIRE(found.median[column] == median);
            REQUIRE((found.inner[column] == narrow && found.outer[column] == distances[ranks.outer - 1]));
            REQUIRE(((found.tied >> column & 1U) != 0) == std::ranges::any_of(values, ties));
        }
    });
}

TEST_CASE_TEMPLATE("levels and codes are the rounded sizes and their logarithms", T, float, double) {
    for_each_sample<T>([](const StripKernels<T>& kernel, Sample<T>& sample, bool gaps) {
        std::vector<Level> levels(sample.strip.rows * kStrip);
        std::vector<Code> codes(levels.size());
        int peak = kernel.standardise(sample.strip, !gaps, sample.frame, 6, levels.data(), kStrip);
        kernel.encode(sample.strip, sample.frame, codes.data());
        int expected_peak = 0;
        for (std::size_t i = 0; i < levels.size(); ++i) {
            const T given = i % kStrip < sample.strip.width ? sample.size(i / kStrip, i % kStrip) : 0;
            const double size = std::isnan(given) ? 0 : given;
            REQUIRE(levels[i] == std::nearbyint(std::clamp(size, -6.0, 6.0)));
            expected_peak = std::max(expected_peak, std::abs(levels[i]));
            const double code = size == 0 ? 0 : std::max(1.0, kUnitCode + kCodesPerOctave * std::log2(std::abs(size)));
            REQUIRE(std::abs(codes[i] - code) <= (size == 0 ? 0 : 1.1));
        }
        CHECK(peak == expected_peak);
    });
}

TEST_CASE_TEMPLATE("average sums the clipped and tapered values, and conclude scales them back", T, float, double) {
    for_each_sample<T>([](const StripKernels<T>& kernel, Sample<T>& sample, bool gaps) {
        const std::size_t rows = sample.strip.rows;
        const bool taper = gaps == (rows % 2 == 0);
        std::vector<T> row_weights(rows);
        for (std::size_t row = 0; row < rows; ++row) row_weights[row] = 1 / static_cast<T>(1 + row % 5);
        const RowWeights<T> weights = {
            row_weights.data(), sample.trusted.data(), std::accumulate(row_weights.begin(), row_weights.end(), T{0}),
            std::inner_product(row_weights.begin(), row_weights.end(), row_weights.begin(), T{0}), taper};
        // Nothing in the first columns is out of bounds.
        for (std::size_t column = 0; column < 16; ++column) sample.frame.inverse[column] /= rows % 3 == 0 ? 20 : 1;
        std::vector<T> strip = sample.values;
        std::vector<T> lanes(rows * kernel.lanes);
        Moments<T> found;
        kernel.average({strip.data(), rows, sample.strip.pitch, sample.strip.width}, !gaps, sample.frame, weights,
                       rows != 15, found, lanes.data());
        support::Values shares(rows);
        for (std::size_t column = 0; column < sample.strip.width; ++column) {
            support::Values expected = {0, 0, 0, 0, 0, sample.frame.centre[column], sample.frame.centre[column]};
            support::Values given(rows);
            double furthest = 0;
            for (std::size_t row = 0; row < rows; ++row) {
                const double raw = sample.size(row, column) / 2;
                if (std::isnan(raw)) continue;
                const double size = std::clamp(raw, -1.0, 1.0);
                const double weight = given[row] =
                    row_weights[row] * (taper ? std::clamp(2 - std::abs(raw), 0.0, 1.0) : 1);
                const support::Values terms = {weight, weight * size, weight * weight, weight * weight * size,
                                               weight * weight * size * size};
                for (std::size_t k = 0; k < terms.size(); ++k) expected[k] += terms[k];
                expected[5] = std::min<double>(expected[5], sample.at(row, column));
                expected[6] = std::max<double>(expected[6], sample.at(row, column));
                if (sample.trusted[row] != 0) furthest = std::max(furthest, std::abs(raw));
            }
            if (furthest > 1)
                REQUIRE(found.half_furthest[column] * sample.frame.inverse[column] == doctest::Approx(furthest));
            for (std::size_t row = 0; row < rows && expected[0] > 0; ++row) shares[row] += given[row] / expected[0];
            REQUIRE(support::largest_gap({found.weight[column], found.weight_size[column], found.weight2[column],
                                          found.weight2_size[column], found.weight2_size2[column], found.lowest[column],
                                          found.highest[column]},
                                         expected) < 1e-3);
        }
        for (std::size_t row = 0; row < rows; ++row)
            shares[row] -= static_cast<T>(found.plain_columns) * row_weights[row] / weights.total;
        for (std::size_t i = 0; i < lanes.size(); ++i) shares[i / kernel.lanes] -= lanes[i];
        CHECK(support::largest_gap(shares, support::Values(rows)) < 1e-3);

        Limits limits{};
        PerColumn<double> estimates;
        PerColumn<double> errors;
        limits.half_bound.fill(1);
        limits.half_shift.fill(0.2);
        kernel.conclude(found, sample.frame, limits, sample.strip.width, estimates.data(), errors.data());
        for (std::size_t i = 0; i < sample.strip.width; ++i) {
            const double weight = found.weight[i];
            const double freedom = weight * weight - found.weight2[i];
            if (freedom < 0.01) continue;
            const double unit = 2.0 / sample.frame.inverse[i];
            const double mean = found.weight_size[i] / weight;
            const double scatter =
                found.weight2_size2[i] - mean * (2 * found.weight2_size[i] - mean * found.weight2[i]);
            const double estimate = std::clamp<double>(sample.frame.centre[i] + std::clamp(unit * mean, -0.4, 0.4),
                                                       found.lowest[i], found.highest[i]);
            REQUIRE(support::largest_gap({estimates[i], errors[i]},
                                         {estimate, unit * std::sqrt(std::abs(scatter) / freedom)}) < 1e-6);
        }
    });
}

TEST_CASE_TEMPLATE("offsets are shrunk, averaged and learnt column by column", T, float, double) {
    Random random(4);
    for_each_sample<T>([&](const StripKernels<T>& kernel, Sample<T>& sample, bool /*gaps*/) {
        const std::size_t width = sample.strip.width;
        std::vector<float> means = drawn<float>(width, -3, 3, random);
        std::vector<std::int16_t> counts = drawn<std::int16_t>(width, random.chance(0.5) ? 1 : -4, 9, random);
        const auto [old_means, old_counts] = std::pair(means, counts);
        OffsetModel<T> model;
        model.prior_gaps.fill(2);
        model.centre.fill(0.25);
        GapFrame<T> frame{};
        for (auto* column : {&frame.inverse_unit, &frame.bound, &frame.gate}) column->fill(2);
        frame.inverse_bound.fill(0.5);
        GapSums<T> sums;
        StepSums<T> steps;
        const OffsetRow row = {means.data(), counts.data(), 1, 1, 3, 1, 0};
        kernel.add_gaps(sample.strip, {{&row, 1}, 0, width}, model, frame, sums);
        kernel.learn_gaps(sample.strip, {{&row, 1}, 0, width}, 8, frame, steps);
        for (std::size_t i = 0; i < width; ++i) {
            const double gap = sample.at(0, i);
            const double seen = std::max<int>(old_counts[i], 0);
            const double taper = std::isnan(gap) ? 0 : std::clamp(2 - std::abs(gap) / 2, 0.0, 1.0);
            const double offset = seen > 0 ? old_means[i] * seen / (seen + 2) - 0.25 : 0;
            CHECK(sums.weighted_offsets[i] == doctest::Approx(3 * taper * offset));

            const bool back = old_counts[i] < 0 && std::abs(gap) <= 2 && std::abs(gap - old_means[i]) > 2;
            const int kept = std::abs(old_counts[i]) / (back ? 2 : 1);
            if (std::isnan(gap) || (back && kept > 0)) {
                CHECK((means[i] == old_means[i] && counts[i] == old_counts[i] / (back ? 2 : 1)));
                continue;
            }
            const int count = std::min(kept + 1, 8);
            const double mean = kept == 0 ? gap : old_means[i] + std::clamp(gap - old_means[i], -4.0, 4.0) / count;
            CHECK(means[i] == doctest::Approx(mean));
            CHECK(counts[i] == (std::abs(mean) > 2 ? -count : count));
        }
    });
}

TEST_CASE("Gram sums and masked energies are exact, even at the highest level") {
    for_each_size([](const Kernels& table, std::size_t rows, Random& random) {
        constexpr std::size_t pitch = 130;
        constexpr std::size_t width = 96;
        for (const int peak : {1448, kHighestLevel}) {
            std::vector<Level> levels = drawn<Level>(rows * pitch, -peak, peak, random);
            std::fill_n(levels.begin(), width, static_cast<Level>(-peak));
            std::vector<std::int64_t> gram(rows * rows, 5);
            table.add_gram(levels.data(), rows, pitch, width, peak, gram.data());
            for (std::size_t i = 0; i < gram.size(); ++i) {
                std::int64_t sum = 5;
                for (std::size_t k = 0; k < width && i % rows <= i / rows; ++k) {
                    sum += levels[i / rows * pitch + k] * levels[i % rows * pitch + k];
                }
                REQUIRE(gram[i] == sum);
            }
        }
        const std::vector<Level> levels = drawn<Level>(rows * pitch, -3, 3, random);
        const std::vector<Level> mask = drawn<Level>(width, -1, 0, random);
        std::vector<std::int64_t> energies(rows);
        std::int64_t events = table.add_masked_energy(levels.data(), rows, pitch, width, mask.data(), energies.data());
        for (std::size_t i = 0; i < levels.size(); ++i) {
            if (i % pitch >= width || mask[i % pitch] == 0) continue;
            energies[i / pitch] -= levels[i] * levels[i];
            events -= levels[i] != 0 ? 1 : 0;
        }
        CHECK(events == 0);
        CHECK(energies == std::vector<std::int64_t>(rows));
    });
}

// Small whole numbers, so that float and double are exact in any order.
TEST_CASE("products with the history are the plain ones") {
    for_each_size([](const Kernels& table, std::size_t size, Random& random) {
        constexpr std::size_t count = 19;
        const std::size_t rows = size == 259 ? 9001 : size;
        const std::vector<Level> columns = drawn<Level>(rows * count, -3, 3, random);
        const std::vector<float> gains = drawn<float>(count, 1, 2, random);
        const std::vector<float> in = drawn<float>(rows, -2, 2, random);
        const std::vector<double> matrix(columns.begin(), columns.end());
        const std::vector<double> in_doubles(in.begin(), in.end());
        std::vector<double> amounts(count);
        std::vector<double> expected(rows, 1);
        for (std::size_t k = 0; k < count; ++k) {
            amounts[k] = std::inner_product(in_doubles.begin(), in_doubles.end(), &matrix[k * rows], 0.0);
            REQUIRE(table.dot(in_doubles.data(), &matrix[k * rows], rows) == amounts[k]);
            amounts[k] *= gains[k];
            for (std::size_t row = 0; row < rows; ++row) expected[row] += amounts[k] * matrix[k * rows + row];
        }
        std::vector<float> out(rows, 1);
        table.multiply_columns(columns.data(), gains.data(), rows, count, in.data(), out.data());
        CHECK(std::vector<double>(out.begin(), out.end()) == expected);
        std::vector<double> combined(rows, 1);
        table.combine_rows(matrix.data(), count, rows, rows, amounts.data(), combined.data());
        CHECK(combined == expected);
    });
}

TEST_CASE("rank_codes finds the code with each column's rank, within the span") {
    for_each_size([](const Kernels& table, std::size_t rows, Random& random) {
        const std::vector<Code> codes = drawn<Code>(rows * kStrip, 0, 255, random);
        PerColumn<std::uint32_t> ranks;
        for (std::uint32_t& rank : ranks) rank = static_cast<std::uint32_t>(1 + random.below(rows + 1));
        ranks[0] = 256 + 1;
        for (const auto& [least, span] : {std::pair(0, 256), std::pair(123, 16)}) {
            PerColumn<Code> found;
            table.rank_codes(codes.data(), rows, ranks, static_cast<Code>(least), span, found);
            for (std::size_t i = 0; i < kStrip; ++i) {
                std::vector<int> column(std::max<std::size_t>(rows, ranks[i]));
                for (std::size_t row = 0; row < rows; ++row) column[row] = codes[row * kStrip + i];
                std::ranges::sort(column, std::greater<>());
                REQUIRE(found[i] == std::clamp(column[ranks[i] - 1], least, least + span - 1));
            }
        }
    });
}

TEST_CASE("codes are counted, raised and shifted column by column") {
    for_each_size([](const Kernels& table, std::size_t rows, Random& random) {
        std::vector<Code> codes = drawn<Code>(rows * kStrip, 0, 255, random);
        PerColumn<Code> floor;
        PerColumn<int> shifts;
        for (std::size_t i = 0; i < kStrip; ++i) {
            floor[i] = static_cast<Code>(8 * i);
            shifts[i] = static_cast<int>(i % 11) - 5;
        }
        PerColumn<std::uint32_t> counts;
        table.count_codes(codes.data(), rows, floor, counts);
        for (std::size_t i = 0; i < codes.size(); ++i) counts[i % kStrip] -= codes[i] > floor[i % kStrip] ? 1 : 0;
        CHECK(counts == PerColumn<std::uint32_t>{});

        const std::vector<Code> fresh = drawn<Code>(kStrip, 0, 255, random);
        const auto place = static_cast<std::uint32_t>(rows / 2);
        std::vector<Code> expected = codes;
        for (std::size_t i = 0; i < codes.size(); ++i) {
            const int raised = std::max(codes[i] - 40, i / kStrip == place ? fresh[i % kStrip] : 0);
            expected[i] = static_cast<Code>(raised == 0 ? 0 : std::clamp(raised + shifts[i % kStrip], 0, 255));
        }
        table.raise_codes(codes.data(), rows, 40, fresh.data(), &place, 1);
        table.shift_codes(codes.data(), rows, shifts);
        CHECK(codes == expected);
    });
}
