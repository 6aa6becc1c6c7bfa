// Work on rows that each lie in a run of memory. Every width is a multiple of kStrip.

template <class T>
bool subtract(const T* values, const T* origin, std::size_t width, T minimum, T maximum, const T* ahead, T* gaps) {
    const hn::ScalableTag<T> d;
    const auto least = hn::Set(d, minimum);
    const auto most = hn::Set(d, maximum);
    constexpr std::size_t line = kCacheLine / sizeof(T);
    auto usable = hn::FirstN(d, hn::Lanes(d));
    for (std::size_t start = 0; start < width; start += line) {
        __builtin_prefetch(ahead + start);
        for (std::size_t at = start; at < start + line; at += hn::Lanes(d)) {
            const auto value = hn::LoadU(d, values + at);
            usable = hn::And(usable, hn::And(hn::Ge(value, least), hn::Le(value, most)));
            hn::StoreU(hn::Sub(value, hn::LoadU(d, origin + at)), d, gaps + at);
        }
    }
    return hn::AllTrue(d, usable);
}

// Twelve sums and four operands fill the sixteen registers of AVX2.
constexpr std::size_t kBlockRows = 4;
constexpr std::size_t kBlockColumns = 3;

// The block of inner products whose corner is (top, left). Rows past the last repeat it, and are dropped.
template <class T>
HWY_INLINE void add_block(Strip<T> matrix, std::size_t top, std::size_t left, double* triangle) {
    const hn::ScalableTag<T> d;
    const T* down[kBlockRows];
    const T* across[kBlockColumns];
    Lanes<T> sums[kBlockRows * kBlockColumns];
    for (std::size_t i = 0; i < kBlockRows; ++i) down[i] = matrix.row(std::min(top + i, matrix.rows - 1));
    for (std::size_t j = 0; j < kBlockColumns; ++j) across[j] = matrix.row(std::min(left + j, matrix.rows - 1));
#pragma GCC unroll 12
    for (Lanes<T>& sum : sums) sum = hn::Zero(d);
    for (std::size_t at = 0; at < matrix.width; at += hn::Lanes(d)) {
        const auto first = pinned(hn::LoadU(d, across[0] + at));
        const auto second = pinned(hn::LoadU(d, across[1] + at));
        const auto third = pinned(hn::LoadU(d, across[2] + at));
#pragma GCC unroll 4
        for (std::size_t i = 0; i < kBlockRows; ++i) {
            const auto row = pinned(hn::LoadU(d, down[i] + at));
            Lanes<T>* sum = &sums[kBlockColumns * i];
            sum[0] = hn::MulAdd(row, first, sum[0]);
            sum[1] = hn::MulAdd(row, second, sum[1]);
            sum[2] = hn::MulAdd(row, third, sum[2]);
        }
    }
#pragma GCC unroll 12
    for (std::size_t k = 0; k < kBlockRows * kBlockColumns; ++k) {
        const std::size_t i = top + k / kBlockColumns;
        const std::size_t j = left + k % kBlockColumns;
        if (i < matrix.rows && j <= i) triangle[i * (i + 1) / 2 + j] += hn::GetLane(hn::SumOfLanes(d, sums[k]));
    }
}

template <class T>
void add_inner_products(Strip<T> matrix, double* triangle) {
    for (std::size_t top = 0; top < matrix.rows; top += kBlockRows) {
        const std::size_t end = std::min(top + kBlockRows, matrix.rows);
        for (std::size_t left = 0; left < end; left += kBlockColumns) add_block(matrix, top, left, triangle);
    }
}

// `ahead` has as many rows, which are fetched meanwhile.
template <std::size_t Count, class T>
HWY_INLINE void add_pulls_of(const T* const* rows, const T* const* ahead, const double* shares, const T* origin,
                             std::size_t width, const Pulls& out) {
    const hn::ScalableTag<double> d;
    constexpr std::size_t line = kCacheLine / sizeof(T);
    const auto [pulls, weighted_pulls, squared_pulls] = out;
    const T* values[Count];
    Lanes<double> factors[Count];
#pragma GCC unroll 4
    for (std::size_t k = 0; k < Count; ++k) {
        values[k] = rows[k];
        factors[k] = hn::Set(d, shares[k]);
    }
    for (std::size_t start = 0; start < width; start += line) {
#pragma GCC unroll 4
        for (std::size_t k = 0; k < Count; ++k) __builtin_prefetch(ahead[k] + start, 0, 2);
        for (std::size_t at = start; at < start + line; at += hn::Lanes(d)) {
            const auto centre = load_doubles(origin + at);
            auto sum = hn::LoadU(d, pulls + at);
            auto weighted = hn::LoadU(d, weighted_pulls + at);
            auto squared = hn::LoadU(d, squared_pulls + at);
#pragma GCC unroll 4
            for (std::size_t k = 0; k < Count; ++k) {
                const auto pull = hn::Mul(factors[k], hn::Sub(load_doubles(values[k] + at), centre));
                sum = hn::Add(sum, pull);
                weighted = hn::MulAdd(factors[k], pull, weighted);
                squared = hn::MulAdd(pull, pull, squared);
            }
            hn::StoreU(sum, d, pulls + at);
            hn::StoreU(weighted, d, weighted_pulls + at);
            hn::StoreU(squared, d, squared_pulls + at);
        }
    }
}

template <class T>
void add_pulls(std::span<const T* const> rows, const double* shares, const T* origin, std::size_t width,
               const Pulls& out) {
    constexpr std::size_t group = 4;
    std::size_t row = 0;
    for (; row + group <= rows.size(); row += group) {
        const std::size_t next = std::min(row + group, rows.size() - group);
        add_pulls_of<group>(&rows[row], &rows[next], shares + row, origin, width, out);
    }
    for (; row < rows.size(); ++row) add_pulls_of<1>(&rows[row], &rows[row], shares + row, origin, width, out);
}
