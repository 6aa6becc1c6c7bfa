// Order statistics across sources, a coordinate in each lane: Batcher's odd-even merge sort, and what is read from it.

// Sixteen vectors stay in registers, so the network is cut into pieces of that many rows.
constexpr std::size_t kPiece = 16;

struct Network {
    std::array<std::array<std::size_t, 2>, 64> pairs{};
    std::size_t size = 0;
};

// The comparators that finish sorting a piece whose runs of this length are already sorted.
constexpr Network network_from(std::size_t sorted_run) {
    Network network;
    for (std::size_t run = sorted_run; run < kPiece; run *= 2) {
        for (std::size_t gap = run; gap >= 1; gap /= 2) {
            for (std::size_t start = gap % run; start + gap < kPiece; start += 2 * gap) {
                for (std::size_t i = start; i < start + gap; ++i) {
                    if (i / (2 * run) == (i + gap) / (2 * run)) network.pairs[network.size++] = {i, i + gap};
                }
            }
        }
    }
    return network;
}

template <std::size_t SortedRun>
constexpr Network kNetwork = network_from(SortedRun);

template <class V>
HWY_INLINE void order_pair(V& low, V& high) {
    const V least = hn::Min(low, high);
    high = hn::Max(low, high);
    low = least;
}

template <std::size_t SortedRun, class V, std::size_t... Step>
HWY_INLINE void apply_network(V* piece, std::index_sequence<Step...> /*steps*/) {
    (order_pair(piece[kNetwork<SortedRun>.pairs[Step][0]], piece[kNetwork<SortedRun>.pairs[Step][1]]), ...);
}

// Sorts `count` rows into places `step` values apart. The rest of the piece counts as infinite. Sorted runs come from
// those same places, and unsorted rows from `rows`.
template <std::size_t SortedRun, class T>
HWY_NOINLINE void sort_piece(const T* const* rows, T* first, std::size_t step, std::size_t count, std::size_t pitch) {
    const hn::ScalableTag<T> d;
    for (std::size_t at = 0; at < pitch; at += hn::Lanes(d)) {
        hn::Vec<decltype(d)> piece[kPiece];
#pragma GCC unroll 16
        for (std::size_t i = 0; i < kPiece; ++i) {
            piece[i] = i < count ? hn::LoadU(d, (SortedRun > 1 ? first + i * step : rows[i]) + at)
                                 : hn::Set(d, std::numeric_limits<T>::infinity());
        }
        apply_network<SortedRun>(piece, std::make_index_sequence<kNetwork<SortedRun>.size>());
#pragma GCC unroll 16
        for (std::size_t i = 0; i < kPiece; ++i) {
            if (i < count) hn::StoreU(piece[i], d, first + i * step + at);
        }
    }
}

// Merges a sorted run of rows with the sorted rows that follow it; there are `count` in all.
template <class T>
void merge_runs(T* values, std::size_t run, std::size_t count, std::size_t pitch) {
    const hn::ScalableTag<T> d;
    const std::size_t stride = 2 * run / kPiece;
    for (std::size_t i = 0; i < stride; ++i) {
        sort_piece<kPiece / 2, T>(nullptr, values + i * pitch, stride * pitch, (count - i + stride - 1) / stride,
                                  pitch);
    }
    for (std::size_t gap = stride / 2; gap >= 1; gap /= 2) {
        for (std::size_t start = gap; start + gap < count; start += 2 * gap) {
            T* const end = values + std::min(start + gap, count - gap) * pitch;
            for (T* at = values + start * pitch; at < end; at += hn::Lanes(d)) {
                auto low = hn::LoadU(d, at);
                auto high = hn::LoadU(d, at + gap * pitch);
                order_pair(low, high);
                hn::StoreU(low, d, at);
                hn::StoreU(high, d, at + gap * pitch);
            }
        }
    }
}

// Sorts the rows that `chosen` marks, or all, into `sorted`, which may be the strip itself. Returns their number.
template <class T>
std::size_t sort_rows(Strip<T> strip, const std::uint8_t* chosen, T* sorted) {
    const std::size_t pitch = strip.pitch;
    std::size_t count = 0;
    for (std::size_t row = 0; row < strip.rows;) {
        const T* piece[kPiece];
        std::size_t size = 0;
        for (; row < strip.rows && size < kPiece; ++row) {
            piece[size] = strip.values + row * pitch;
            size += chosen == nullptr ? 1 : chosen[row];
        }
        sort_piece<1>(piece, sorted + count * pitch, pitch, size, pitch);
        count += size;
    }
    for (std::size_t run = kPiece; run < count; run *= 2) {
        for (std::size_t row = 0; row + run < count; row += 2 * run) {
            merge_runs(sorted + row * pitch, run, std::min(2 * run, count - row), pitch);
        }
    }
    return count;
}

template <class T>
void sort(Strip<T> strip) {
    sort_rows(strip, nullptr, strip.values);
}

// The values nearest the centre are neighbours once sorted, so the rank-th distance needs no second sort.
template <class D, class T>
HWY_INLINE hn::Vec<D> distance_at(D d, const T* sorted, std::size_t pitch, std::size_t count, hn::Vec<D> centre,
                                  std::size_t rank) {
    auto best = hn::Set(d, std::numeric_limits<T>::max());
    for (std::size_t i = 0; i + rank <= count; ++i) {
        const auto below = hn::Sub(centre, hn::LoadU(d, sorted + i * pitch));
        const auto above = hn::Sub(hn::LoadU(d, sorted + (i + rank - 1) * pitch), centre);
        best = hn::Min(best, hn::Max(below, above));
    }
    return best;
}

// Fills in the spreads of the vector of columns from `at`, which each have `count` sorted values.
template <class D, class T>
HWY_INLINE void read_spreads(D d, const T* strip, std::size_t at, std::size_t pitch, std::size_t count,
                             const Ranks& ranks, Spreads<T>& out) {
    const T* sorted = strip + at;
    const auto half = hn::Set(d, T{0.5});
    const auto low = hn::LoadU(d, sorted + (count - 1) / 2 * pitch);
    const auto high = hn::LoadU(d, sorted + count / 2 * pitch);
    const auto centre = hn::Min(hn::Max(hn::Add(hn::Mul(low, half), hn::Mul(high, half)), low), high);
    hn::StoreU(centre, d, &out.centre[at]);
    hn::StoreU(distance_at(d, sorted, pitch, count, centre, ranks.narrow), d, &out.narrow[at]);
    hn::StoreU(distance_at(d, sorted, pitch, count, centre, ranks.wide), d, &out.wide[at]);

    auto tied = hn::FirstN(d, 0);
    for (std::size_t i = 0; i + ranks.tie <= count; ++i) {
        tied =
            hn::Or(tied, hn::Eq(hn::LoadU(d, sorted + i * pitch), hn::LoadU(d, sorted + (i + ranks.tie - 1) * pitch)));
    }
    std::uint8_t bits[8] = {};
    hn::StoreMaskBits(d, tied, bits);
    out.tied |= (bits[0] | std::uint32_t{bits[1]} << 8U) << at;  // no vector has more than 16 lanes
}

template <class T>
void spreads_of_complete(Strip<T> strip, const std::uint8_t* trusted, double epsilon, T* sorted, Spreads<T>& out) {
    const hn::ScalableTag<T> d;
    std::size_t votes = 0;
    for (std::size_t row = 0; row < strip.rows; ++row) votes += trusted[row];
    const std::size_t used = sort_rows(strip, 2 * votes > strip.rows ? trusted : nullptr, sorted);
    const Ranks ranks(used, epsilon);
    for (std::size_t at = 0; at < strip.width; at += hn::Lanes(d))
        read_spreads(d, sorted, at, strip.pitch, used, ranks, out);
    out.tied &= UINT32_MAX >> (kStrip - strip.width);
    out.present.fill(static_cast<std::uint32_t>(strip.rows));
    out.used.fill(static_cast<std::uint32_t>(used));
}

// The values that do not count become infinite and sink to the end, so each column has ranks of its own.
template <class T>
void spreads_with_gaps(Strip<T> strip, const std::uint8_t* trusted, double epsilon, T* sorted, Spreads<T>& out) {
    const hn::ScalableTag<T> d;
    const auto [values, rows, pitch, width] = strip;
    const auto infinity = hn::Set(d, std::numeric_limits<T>::infinity());
    PerColumn<T> present_counts;
    PerColumn<T> used_counts;
    for (std::size_t at = 0; at < pitch; at += hn::Lanes(d)) {
        auto present = hn::Zero(d);
        auto votes = hn::Zero(d);
        for (std::size_t row = 0; row < rows; ++row) {
            const auto value = hn::LoadU(d, values + row * pitch + at);
            const auto one = hn::IfThenElseZero(hn::Eq(value, value), hn::Set(d, T{1}));
            present = hn::Add(present, one);
            if (trusted[row] != 0) votes = hn::Add(votes, one);
        }
        const auto majority = hn::Gt(hn::Add(votes, votes), present);
        hn::StoreU(present, d, &present_counts[at]);
        hn::StoreU(hn::IfThenElse(majority, votes, present), d, &used_counts[at]);
        for (std::size_t row = 0; row < rows; ++row) {
            const auto value = hn::LoadU(d, values + row * pitch + at);
            const auto kept = hn::IfThenElse(hn::Eq(value, value), value, infinity);
            hn::StoreU(trusted[row] != 0 ? kept : hn::IfThenElse(majority, infinity, kept), d,
                       sorted + row * pitch + at);
        }
    }
    sort<T>({sorted, rows, pitch, width});
    for (std::size_t column = 0; column < width; ++column) {
        out.present[column] = static_cast<std::uint32_t>(present_counts[column]);
        const std::uint32_t used = out.used[column] = static_cast<std::uint32_t>(used_counts[column]);
        out.centre[column] = out.narrow[column] = out.wide[column] = 0;
        if (used > 0) read_spreads(hn::CappedTag<T, 1>(), sorted, column, pitch, used, Ranks(used, epsilon), out);
    }
}

template <class T>
void spreads(Strip<T> strip, bool complete, const std::uint8_t* trusted, double epsilon, T* sorted, Spreads<T>& out) {
    out.tied = 0;
    (complete ? spreads_of_complete<T> : spreads_with_gaps<T>)(strip, trusted, epsilon, sorted, out);
}
