// Products with the history. Every row meets the same operations in the same order, in a vector or in the remainder,
// so sources with equal pasts get equal results to the bit.

using LevelTag = hn::ScalableTag<Level>;
using SumTag = hn::ScalableTag<std::int32_t>;

// A running sum of products of levels.
struct ProductSum {
    // GCC would compile an implicit constructor without this instruction set, and then refuse to inline NEON's into it.
    HWY_INLINE ProductSum() {}
    HWY_INLINE explicit ProductSum(hn::Vec<SumTag> start) : even(start), odd(start) {}

    hn::Vec<SumTag> even;
    hn::Vec<SumTag> odd;  // only some processors use it
};

HWY_INLINE ProductSum empty_sum() { return ProductSum(hn::Zero(SumTag())); }

// Holds a vector in a register. Left alone, GCC loads each operand of the Gram kernel twice and copies every sum.
template <class V>
HWY_INLINE V pinned(V vector) {
#if HWY_ARCH_X86_64 && HWY_TARGET != HWY_SCALAR
    asm("" : "+v"(vector.raw));
#endif
    return vector;
}

HWY_INLINE void add_products(ProductSum& sum, hn::Vec<LevelTag> a, hn::Vec<LevelTag> b) {
    sum.even = pinned(hn::ReorderWidenMulAccumulate(SumTag(), a, b, sum.even, sum.odd));
}

HWY_INLINE std::int32_t total_of(const ProductSum& sum) {
    return hn::GetLane(hn::SumOfLanes(SumTag(), hn::Add(sum.even, sum.odd)));
}

// The totals of four sums, which share most of their shuffles.
HWY_INLINE std::array<std::int32_t, 4> totals_of(const ProductSum* sums) {
#if HWY_TARGET == HWY_SCALAR
    return {total_of(sums[0]), total_of(sums[1]), total_of(sums[2]), total_of(sums[3])};
#else
    const SumTag d;
    const hn::Repartition<std::uint64_t, SumTag> pairs;
    hn::Vec<decltype(pairs)> halves[2];
    for (std::size_t k = 0; k < 2; ++k) {
        const auto a = hn::Add(sums[2 * k].even, sums[2 * k].odd);
        const auto b = hn::Add(sums[2 * k + 1].even, sums[2 * k + 1].odd);
        halves[k] = hn::BitCast(pairs, hn::Add(hn::InterleaveLower(d, a, b), hn::InterleaveUpper(d, a, b)));
    }
    const auto blocks = hn::Add(hn::BitCast(d, hn::InterleaveLower(pairs, halves[0], halves[1])),
                                hn::BitCast(d, hn::InterleaveUpper(pairs, halves[0], halves[1])));
    std::array<std::int32_t, hn::MaxLanes(SumTag())> lanes;
    hn::StoreU(blocks, d, lanes.data());
    const hn::Full128<std::int32_t> block;
    auto total = hn::LoadU(block, lanes.data());
    for (std::size_t at = 4; at < lanes.size(); at += 4) total = hn::Add(total, hn::LoadU(block, &lanes[at]));
    std::array<std::int32_t, 4> totals;
    hn::StoreU(total, block, totals.data());
    return totals;
#endif
}

constexpr std::size_t kTileRows = 2;
constexpr std::size_t kTileColumns = 4;

// The tile of the Gram matrix whose corner is (top, left). Rows past the last repeat it, and are dropped.
HWY_INLINE void add_gram_tile(const Level* levels, std::size_t rows, std::size_t pitch, std::size_t width,
                              std::size_t top, std::size_t left, std::int64_t* gram) {
    const LevelTag d;
    const Level* down[kTileRows];
    const Level* across[kTileColumns];
    ProductSum sums[kTileRows * kTileColumns];
    for (std::size_t i = 0; i < kTileRows; ++i) down[i] = levels + std::min(top + i, rows - 1) * pitch;
    for (std::size_t j = 0; j < kTileColumns; ++j) across[j] = levels + std::min(left + j, rows - 1) * pitch;
#pragma GCC unroll 8
    for (ProductSum& sum : sums) sum = empty_sum();
    for (std::size_t i = top; i < std::min(top + kTileRows, rows); ++i) __builtin_prefetch(gram + i * rows + left, 1);
    for (std::size_t start = 0; start < width; start += kStrip) {
#pragma GCC unroll 2
        for (std::size_t lane = 0; lane < kStrip; lane += hn::Lanes(d)) {
            const std::size_t at = start + lane;
            const auto first = pinned(hn::LoadU(d, down[0] + at));
            const auto second = pinned(hn::LoadU(d, down[1] + at));
#pragma GCC unroll 4
            for (std::size_t j = 0; j < kTileColumns; ++j) {
                const auto column = pinned(hn::LoadU(d, across[j] + at));
                add_products(sums[j], column, first);
                add_products(sums[kTileColumns + j], column, second);
            }
        }
    }
#pragma GCC unroll 2
    for (std::size_t i = 0; i < kTileRows; ++i) {
        const auto totals = totals_of(sums + i * kTileColumns);
        if (top + i >= rows) break;
        std::int64_t* entries = gram + (top + i) * rows + left;
        if (left + kTileColumns <= top + i + 1) {
            const hn::CappedTag<std::int64_t, kTileColumns> longs;
            const hn::Rebind<std::int32_t, decltype(longs)> ints;
            for (std::size_t j = 0; j < kTileColumns; j += hn::Lanes(longs)) {
                const auto added = hn::PromoteTo(longs, hn::LoadU(ints, &totals[j]));
                hn::StoreU(hn::Add(hn::LoadU(longs, entries + j), added), longs, entries + j);
            }
        } else {
            for (std::size_t j = 0; left + j <= top + i; ++j) entries[j] += totals[j];
        }
    }
}

void add_gram(const Level* levels, std::size_t rows, std::size_t pitch, std::size_t width, int peak,
              std::int64_t* gram) {
    if (peak == 0) return;
    // As many columns at once as keep a sum within 32 bits, and a band of rows that stays in a near cache.
    const std::size_t span = static_cast<std::size_t>(INT32_MAX / (peak * peak)) / kStrip * kStrip;
    const std::size_t band = rows <= 128 ? 8 : 32;
    for (std::size_t at = 0; at < width; at += span) {
        for (std::size_t first = 0; first < rows; first += band) {
            for (std::size_t top = first; top < rows; top += kTileRows) {
                const std::size_t end = std::min({first + band, top + kTileRows, rows});
                for (std::size_t left = first; left < end; left += kTileColumns) {
                    add_gram_tile(levels + at, rows, pitch, std::min(span, width - at), top, left, gram);
                }
            }
        }
    }
}

std::int64_t add_masked_energy(const Level* levels, std::size_t rows, std::size_t pitch, std::size_t width,
                               const Level* mask, std::int64_t* energies) {
    const LevelTag d;
    std::int64_t events = 0;
    for (std::size_t row = 0; row < rows; ++row) {
        ProductSum energy = empty_sum();
        auto quiet = hn::Zero(d);  // less than 0 by the count of levels that are
        for (std::size_t at = 0; at < width; at += hn::Lanes(d)) {
            const auto level = hn::And(hn::LoadU(d, levels + row * pitch + at), hn::LoadU(d, mask + at));
            add_products(energy, level, level);
            quiet = hn::Add(quiet, hn::VecFromMask(d, hn::Eq(level, hn::Zero(d))));
        }
        ProductSum count = empty_sum();
        add_products(count, quiet, hn::Set(d, 1));
        energies[row] += total_of(energy);
        events += static_cast<std::int64_t>(width) + total_of(count);
    }
    return events;
}

template <class D>
HWY_INLINE hn::Vec<D> load_levels(D d, const Level* levels) {
    return hn::ConvertTo(d, hn::PromoteTo(hn::RebindToSigned<D>(), hn::LoadU(hn::Rebind<Level, D>(), levels)));
}

// These two work on rows from `row` while whole vectors fit below `end`, and return where they stopped.
template <std::size_t Count, class D>
HWY_INLINE std::size_t project(D d, const Level* columns, std::size_t rows, std::size_t row, std::size_t end,
                               const float* in, double* out) {
    if (row + hn::Lanes(d) > end) return row;
    hn::Vec<D> sums[Count];
#pragma GCC unroll 8
    for (std::size_t k = 0; k < Count; ++k) sums[k] = hn::Zero(d);
    for (; row + hn::Lanes(d) <= end; row += hn::Lanes(d)) {
        const auto given = hn::LoadU(d, in + row);
#pragma GCC unroll 8
        for (std::size_t k = 0; k < Count; ++k)
            sums[k] = hn::MulAdd(load_levels(d, columns + k * rows + row), given, sums[k]);
    }
#pragma GCC unroll 8
    for (std::size_t k = 0; k < Count; ++k) out[k] += hn::GetLane(hn::SumOfLanes(d, sums[k]));
    return row;
}

template <std::size_t Count, class D>
HWY_INLINE std::size_t spread_back(D d, const Level* columns, std::size_t rows, std::size_t row, const float* amounts,
                                   const Level* ahead, float* out) {
    hn::Vec<D> factors[Count];
#pragma GCC unroll 8
    for (std::size_t k = 0; k < Count; ++k) factors[k] = hn::Set(d, amounts[k]);
    for (; row + hn::Lanes(d) <= rows; row += hn::Lanes(d)) {
        for (std::size_t at = 0; ahead != nullptr && at < Count * hn::Lanes(d); at += kCacheLine / sizeof(Level))
            __builtin_prefetch(ahead + Count * row + at);
        hn::Vec<D> sums[2] = {hn::LoadU(d, out + row), hn::Zero(d)};  // two, so that fewer products wait for the last
#pragma GCC unroll 8
        for (std::size_t k = 0; k < Count; ++k)
            sums[k % 2] = hn::MulAdd(load_levels(d, columns + k * rows + row), factors[k], sums[k % 2]);
        hn::StoreU(hn::Add(sums[0], sums[1]), d, out + row);
    }
    return row;
}

// H^T and H in turn on a few columns, so that the second reading finds them in the cache. As many from `ahead`, if
// given, are fetched meanwhile.
template <std::size_t Count>
void multiply_group(const Level* columns, const float* gains, std::size_t rows, const float* in, const Level* ahead,
                    float* out) {
    const hn::ScalableTag<float> d;
    const hn::CappedTag<float, 1> single;
    constexpr std::size_t float_run = 4096;  // rows summed in float before the sum moves to double
    double projections[Count] = {};
    std::size_t row = 0;
    while (row + hn::Lanes(d) <= rows) {
        row = project<Count>(d, columns, rows, row, std::min(rows, row + float_run), in, projections);
    }
    project<Count>(single, columns, rows, row, rows, in, projections);
    float amounts[Count];
    for (std::size_t k = 0; k < Count; ++k) amounts[k] = static_cast<float>(projections[k] * gains[k]);
    row = spread_back<Count>(d, columns, rows, 0, amounts, ahead, out);
    spread_back<Count>(single, columns, rows, row, amounts, nullptr, out);
}

void multiply_columns(const Level* columns, const float* gains, std::size_t rows, std::size_t count, const float* in,
                      float* out) {
    constexpr std::size_t group = 8;
    std::size_t at = 0;
    for (; at + group <= count; at += group) {
        // Short columns end before the processor has guessed that they are being read.
        const Level* ahead = rows <= 1024 && at + 2 * group <= count ? columns + (at + group) * rows : nullptr;
        multiply_group<group>(columns + at * rows, gains + at, rows, in, ahead, out);
    }
    for (; at < count; ++at) multiply_group<1>(columns + at * rows, gains + at, rows, in, nullptr, out);
}

template <std::size_t Count, class D>
HWY_INLINE std::size_t combine_from(D d, const double* matrix, std::size_t pitch, std::size_t at, std::size_t width,
                                    const double* in, double* out) {
    hn::Vec<D> factors[Count];
#pragma GCC unroll 8
    for (std::size_t k = 0; k < Count; ++k) factors[k] = hn::Set(d, in[k]);
    for (; at + hn::Lanes(d) <= width; at += hn::Lanes(d)) {
        auto sum = hn::LoadU(d, out + at);
#pragma GCC unroll 8
        for (std::size_t k = 0; k < Count; ++k)
            sum = hn::MulAdd(hn::LoadU(d, matrix + k * pitch + at), factors[k], sum);
        hn::StoreU(sum, d, out + at);
    }
    return at;
}

template <std::size_t Count>
HWY_INLINE void combine_group(const double* matrix, std::size_t pitch, std::size_t width, const double* in,
                              double* out) {
    const std::size_t at = combine_from<Count>(hn::ScalableTag<double>(), matrix, pitch, 0, width, in, out);
    combine_from<Count>(hn::CappedTag<double, 1>(), matrix, pitch, at, width, in, out);
}

void combine_rows(const double* matrix, std::size_t rows, std::size_t pitch, std::size_t width, const double* in,
                  double* out) {
    constexpr std::size_t group = 4;
    std::size_t row = 0;
    for (; row + group <= rows; row += group) combine_group<group>(matrix + row * pitch, pitch, width, in + row, out);
    for (; row < rows; ++row) combine_group<1>(matrix + row * pitch, pitch, width, in + row, out);
}

double dot(const double* a, const double* b, std::size_t size) {
    const hn::ScalableTag<double> d;
    auto even = hn::Zero(d);
    auto odd = hn::Zero(d);
    std::size_t at = 0;
    for (; at + 2 * hn::Lanes(d) <= size; at += 2 * hn::Lanes(d)) {
        even = hn::MulAdd(hn::LoadU(d, a + at), hn::LoadU(d, b + at), even);
        odd = hn::MulAdd(hn::LoadU(d, a + at + hn::Lanes(d)), hn::LoadU(d, b + at + hn::Lanes(d)), odd);
    }
    double sum = hn::GetLane(hn::SumOfLanes(d, hn::Add(even, odd)));
    for (; at < size; ++at) sum += a[at] * b[at];
    return sum;
}
