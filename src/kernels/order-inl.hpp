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

// Sorts `count` rows, `step` values apart, into as many places. The rest of the piece counts as infinite. A step that
// is a constant goes into the instructions, and so spares the registers for sixteen addresses.
template <std::size_t SortedRun, class T, class Count, class Step>
HWY_NOINLINE void sort_piece(const T* from, T* to, Step step, Count count, std::size_t width) {
    const hn::ScalableTag<T> d;
    for (const T* const end = from + width; from < end; from += hn::Lanes(d), to += hn::Lanes(d)) {
        hn::Vec<decltype(d)> piece[kPiece];
#pragma GCC unroll 16
        for (std::size_t i = 0; i < kPiece; ++i)
            piece[i] = i < count ? hn::LoadU(d, from + i * step) : hn::Set(d, std::numeric_limits<T>::infinity());
        apply_network<SortedRun>(piece, std::make_index_sequence<kNetwork<SortedRun>.size>());
#pragma GCC unroll 16
        for (std::size_t i = 0; i < kPiece; ++i) {
            if (i < count) hn::StoreU(piece[i], d, to + i * step);
        }
    }
}

template <std::size_t Value>
using Fixed = std::integral_constant<std::size_t, Value>;

template <std::size_t SortedRun, class T>
HWY_INLINE void sort_pieces(const T* from, T* to, std::size_t step, std::size_t count, std::size_t width) {
    if (count < kPiece) return sort_piece<SortedRun>(from, to, step, count, width);
    constexpr std::size_t usual = SortedRun == 1 ? kStrip : 2 * kStrip;
    if (step == usual) return sort_piece<SortedRun>(from, to, Fixed<usual>(), Fixed<kPiece>(), width);
    if constexpr (SortedRun > 1) {
        if (step == 2 * usual) return sort_piece<SortedRun>(from, to, Fixed<2 * usual>(), Fixed<kPiece>(), width);
    }
    sort_piece<SortedRun>(from, to, step, Fixed<kPiece>(), width);
}

// One level of a merge. From row `start`, it orders every other block of `gap` rows with the next.
template <class T>
HWY_INLINE void merge_level(T* values, std::size_t start, std::size_t gap, std::size_t count, std::size_t pitch) {
    const hn::ScalableTag<T> d;
    for (; start + gap < count; start += 2 * gap) {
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

// The levels of 2 * gap and of gap in one walk, which stores five vectors where two walks store eight.
template <class T>
HWY_INLINE void merge_two_levels(T* values, std::size_t gap, std::size_t count, std::size_t pitch) {
    const hn::ScalableTag<T> d;
    const std::size_t step = gap * pitch;
    std::size_t start = gap;
    for (; start + 5 * gap <= count; start += 4 * gap) {
        T* const end = values + start * pitch + step;
        for (T* at = values + start * pitch; at < end; at += hn::Lanes(d)) {
            hn::Vec<decltype(d)> blocks[5];
#pragma GCC unroll 5
            for (std::size_t i = 0; i < 5; ++i) blocks[i] = hn::LoadU(d, at + i * step);
            order_pair(blocks[1], blocks[3]);
            order_pair(blocks[2], blocks[4]);
            order_pair(blocks[0], blocks[1]);
            order_pair(blocks[2], blocks[3]);
#pragma GCC unroll 5
            for (std::size_t i = 0; i < 5; ++i) hn::StoreU(blocks[i], d, at + i * step);
        }
    }
    merge_level(values, start + gap, 2 * gap, count, pitch);
    merge_level(values, start, gap, count, pitch);
}

// Merges a sorted run of rows with the sorted rows that follow it; there are `count` in all.
template <class T>
void merge_runs(T* values, std::size_t run, std::size_t count, std::size_t pitch) {
    const std::size_t stride = 2 * run / kPiece;
    // Neighbouring pieces lie side by side, and the first few may be one row longer.
    const std::size_t longer = count % stride;
    T* const shorter = values + longer * pitch;
    if (longer > 0) sort_pieces<kPiece / 2>(values, values, stride * pitch, count / stride + 1, longer * pitch);
    sort_pieces<kPiece / 2>(shorter, shorter, stride * pitch, count / stride, (stride - longer) * pitch);
    std::size_t gap = stride / 2;
    for (; gap >= 2; gap /= 4) merge_two_levels(values, gap / 2, count, pitch);
    if (gap == 1) merge_level(values, 1, 1, count, pitch);
}

// `sorted` may be the strip itself.
template <class T>
void sort_rows(Strip<T> strip, T* sorted) {
    const auto [values, count, pitch, width] = strip;
    for (std::size_t row = 0; row < count; row += kPiece)
        sort_pieces<1>(values + row * pitch, sorted + row * pitch, pitch, count - row, pitch);
    for (std::size_t run = kPiece; run < count; run *= 2) {
        for (std::size_t row = 0; row + run < count; row += 2 * run) {
            merge_runs(sorted + row * pitch, run, std::min(2 * run, count - row), pitch);
        }
    }
}

template <class T>
Strip<T> sort(Strip<T> strip, bool complete, const std::uint8_t* chosen, T* sorted) {
    if (complete && chosen == nullptr) {
        sort_rows(strip, sorted);
        return {sorted, strip.rows, strip.pitch, strip.width};
    }
    const hn::ScalableTag<T> d;
    const auto infinity = hn::Set(d, std::numeric_limits<T>::infinity());
    Strip<T> kept = {sorted, 0, strip.pitch, strip.width};
    for (std::size_t row = 0; row < strip.rows; ++row) {
        if (chosen != nullptr && chosen[row] == 0) continue;
        for (std::size_t at = 0; at < strip.pitch; at += hn::Lanes(d)) {
            const auto value = hn::LoadU(d, strip.row(row) + at);
            hn::StoreU(hn::IfThenElse(hn::Eq(value, value), value, infinity), d, kept.row(kept.rows) + at);
        }
        ++kept.rows;
    }
    sort_rows(kept, sorted);
    return kept;
}

template <class T>
void count(Strip<T> strip, const std::uint8_t* chosen, PerColumn<std::uint32_t>& out) {
    const hn::ScalableTag<T> d;
    PerColumn<T> counts;
    for (std::size_t at = 0; at < strip.width; at += hn::Lanes(d)) {
        auto sum = hn::Zero(d);
        for (std::size_t row = 0; row < strip.rows; ++row) {
            const auto value = hn::LoadU(d, strip.row(row) + at);
            const auto one = hn::Set(d, static_cast<T>(chosen == nullptr ? 1 : chosen[row]));
            sum = hn::Add(sum, hn::IfThenElseZero(hn::Eq(value, value), one));
        }
        hn::StoreU(sum, d, &counts[at]);
    }
    for (std::size_t i = 0; i < strip.width; ++i) out[i] = static_cast<std::uint32_t>(counts[i]);
}

// The values nearest the centre are neighbours once sorted, so the rank-th distance needs no second sort.
template <class D, class T>
HWY_INLINE hn::Vec<D> distance_at(D d, const T* sorted, std::size_t pitch, std::size_t count, hn::Vec<D> centre,
                                  std::size_t rank) {
    auto best = hn::Set(d, std::numeric_limits<T>::max());
    const std::size_t runs = count + 1 - std::min(rank, count + 1);
#pragma GCC unroll 4
    for (std::size_t i = 0; i < runs; ++i) {
        const auto below = hn::Sub(centre, hn::LoadU(d, sorted + i * pitch));
        const auto above = hn::Sub(hn::LoadU(d, sorted + (i + rank - 1) * pitch), centre);
        best = hn::Min(best, hn::Max(below, above));
    }
    return best;
}

template <class D>
HWY_INLINE std::uint32_t bits_of(D d, hn::Mask<D> mask) {
    std::uint8_t bits[8] = {};
    hn::StoreMaskBits(d, mask, bits);
    return bits[0] | std::uint32_t{bits[1]} << 8U;  // no vector has more than 16 lanes
}

// The shortest half is at least the median distance, which is `inner`, and most columns have no gap as long as that.
template <class D, class T>
HWY_INLINE std::uint32_t splits(D d, const T* sorted, std::size_t pitch, std::size_t count, const Ranks& ranks,
                                hn::Vec<D> inner) {
    const auto span = [&](std::size_t first, std::size_t last) {
        return hn::Sub(hn::LoadU(d, sorted + last * pitch), hn::LoadU(d, sorted + first * pitch));
    };
    if (2 * ranks.minority > count) return 0;
    const auto gap = hn::Set(d, static_cast<T>(ranks.gap));
    // In a long column, few spans of several values are that long either.
    const std::size_t stride = count / 32 + 1;
    const std::size_t last = count - ranks.minority;
    auto widest = hn::Zero(d);
    for (std::size_t i = ranks.minority - 1; i < last; i += stride)
        widest = hn::Max(widest, span(i, std::min(i + stride, last)));
    if (hn::AllFalse(d, hn::Gt(widest, hn::Mul(gap, inner)))) return 0;
    widest = hn::Zero(d);
    for (std::size_t i = ranks.minority - 1; i < last; ++i) widest = hn::Max(widest, span(i, i + 1));
    if (hn::AllFalse(d, hn::Gt(widest, hn::Mul(gap, inner)))) return 0;
    auto shortest = span(0, count / 2);
    for (std::size_t i = 1; i + count / 2 < count; ++i) shortest = hn::Min(shortest, span(i, i + count / 2));
    return bits_of(d, hn::And(hn::Gt(widest, hn::Mul(gap, shortest)), hn::Gt(shortest, hn::Zero(d))));
}

template <class D, class T>
HWY_INLINE std::uint32_t ties_within(D d, const T* sorted, std::size_t pitch, std::size_t count, std::size_t tie,
                                     hn::Vec<D> centre, hn::Vec<D> distance) {
    // A run of equal values holds a pair, half its length apart, that starts at a multiple of that. Most columns have
    // no such pair.
    const std::size_t half = tie / 2;
    auto tied = hn::FirstN(d, 0);
    for (std::size_t i = 0; i + half < count; i += half)
        tied = hn::Or(tied, hn::Eq(hn::LoadU(d, sorted + i * pitch), hn::LoadU(d, sorted + (i + half) * pitch)));
    if (hn::AllFalse(d, tied)) return 0;
    // In sparse reports the tie is mostly in the middle.
    const T* middle = sorted + (count - std::min(tie, count)) / 2 * pitch;
    if (tie <= count && hn::AllTrue(d, hn::Eq(hn::LoadU(d, middle), hn::LoadU(d, middle + (tie - 1) * pitch))))
        return bits_of(d, hn::FirstN(d, hn::Lanes(d)));
    tied = hn::FirstN(d, 0);
    for (std::size_t i = 0; i + tie <= count; ++i) {
        const auto value = hn::LoadU(d, sorted + i * pitch);
        const auto equal = hn::Eq(value, hn::LoadU(d, sorted + (i + tie - 1) * pitch));
        tied = hn::Or(tied, hn::And(equal, hn::Le(hn::Abs(hn::Sub(value, centre)), distance)));
    }
    return bits_of(d, tied);
}

template <class T>
void read_ranks(Strip<T> sorted, const Ranks& ranks, OrderStatistics<T>& out) {
    const hn::ScalableTag<T> d;
    const auto [values, count, pitch, width] = sorted;
    const auto half = hn::Set(d, T{0.5});
    out.tied = out.split = 0;
    for (std::size_t at = 0; at < width; at += hn::Lanes(d)) {
        const auto low = hn::LoadU(d, sorted.row((count - 1) / 2) + at);
        const auto high = hn::LoadU(d, sorted.row(count / 2) + at);
        const auto median = hn::Min(hn::Max(hn::Add(hn::Mul(low, half), hn::Mul(high, half)), low), high);
        const auto inner = distance_at(d, values + at, pitch, count, median, ranks.inner);
        hn::StoreU(median, d, &out.median[at]);
        hn::StoreU(inner, d, &out.inner[at]);
        hn::StoreU(distance_at(d, values + at, pitch, count, median, ranks.outer), d, &out.outer[at]);
        out.tied |= ties_within(d, values + at, pitch, count, ranks.tie, median, inner) << at;
        out.split |= splits(d, values + at, pitch, count, ranks, inner) << at;
    }
    out.tied &= UINT32_MAX >> (kStrip - width);
    out.split &= UINT32_MAX >> (kStrip - width);
}
