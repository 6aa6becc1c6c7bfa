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

// Sorts `count` rows, `step` values apart. The rest of the piece counts as infinite.
template <std::size_t SortedRun, class T>
HWY_NOINLINE void sort_piece(T* first, std::size_t step, std::size_t count, std::size_t pitch) {
    const hn::ScalableTag<T> d;
    for (T* top = first; top < first + pitch; top += hn::Lanes(d)) {
        hn::Vec<decltype(d)> piece[kPiece];
#pragma GCC unroll 16
        for (std::size_t i = 0; i < kPiece; ++i) {
            piece[i] = i < count ? hn::LoadU(d, top + i * step) : hn::Set(d, std::numeric_limits<T>::infinity());
        }
        apply_network<SortedRun>(piece, std::make_index_sequence<kNetwork<SortedRun>.size>());
#pragma GCC unroll 16
        for (std::size_t i = 0; i < kPiece; ++i) {
            if (i < count) hn::StoreU(piece[i], d, top + i * step);
        }
    }
}

// Merges a sorted run of rows with the sorted rows that follow it; there are `count` in all.
template <class T>
void merge_runs(T* values, std::size_t run, std::size_t count, std::size_t pitch) {
    const hn::ScalableTag<T> d;
    const std::size_t stride = 2 * run / kPiece;
    for (std::size_t i = 0; i < stride; ++i) {
        sort_piece<kPiece / 2>(values + i * pitch, stride * pitch, (count - i + stride - 1) / stride, pitch);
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

template <class T>
void sort(Strip<T> strip) {
    const auto [values, rows, pitch, width] = strip;
    for (std::size_t row = 0; row < rows; row += kPiece) sort_piece<1>(values + row * pitch, pitch, rows - row, pitch);
    for (std::size_t run = kPiece; run < rows; run *= 2) {
        for (std::size_t row = 0; row + run < rows; row += 2 * run) {
            merge_runs(values + row * pitch, run, std::min(2 * run, rows - row), pitch);
        }
    }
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

// Fills in the spreads of up to a vector of columns, which each have `count` sorted values.
template <class D, class T>
HWY_INLINE void read_spreads(D d, const T* sorted, std::size_t pitch, std::size_t count, const Ranks& ranks,
                             std::size_t columns, Spread* out) {
    const auto half = hn::Set(d, T{0.5});
    const auto low = hn::LoadU(d, sorted + (count - 1) / 2 * pitch);
    const auto high = hn::LoadU(d, sorted + count / 2 * pitch);
    const auto centre = hn::Min(hn::Max(hn::Add(hn::Mul(low, half), hn::Mul(high, half)), low), high);
    auto closest = hn::Set(d, T{1});
    for (std::size_t i = 0; i + ranks.tie <= count; ++i) {
        const auto last = hn::LoadU(d, sorted + (i + ranks.tie - 1) * pitch);
        closest = hn::Min(closest, hn::Sub(last, hn::LoadU(d, sorted + i * pitch)));
    }
    T fields[4][hn::MaxLanes(D())];
    hn::StoreU(centre, d, fields[0]);
    hn::StoreU(distance_at(d, sorted, pitch, count, centre, ranks.narrow), d, fields[1]);
    hn::StoreU(distance_at(d, sorted, pitch, count, centre, ranks.wide), d, fields[2]);
    hn::StoreU(closest, d, fields[3]);
    for (std::size_t lane = 0; lane < std::min(columns, hn::MaxLanes(d)); ++lane) {
        out[lane].centre = fields[0][lane];
        out[lane].narrow = fields[1][lane];
        out[lane].wide = fields[2][lane];
        out[lane].tied = fields[3][lane] == 0;
    }
}

template <class T>
void spreads_of_complete(Strip<T> strip, const std::uint8_t* trusted, double epsilon, T* sorted, Spread* out) {
    const hn::ScalableTag<T> d;
    const auto [values, rows, pitch, width] = strip;
    std::size_t votes = 0;
    for (std::size_t row = 0; row < rows; ++row) votes += trusted[row];
    std::size_t used = 0;
    for (std::size_t row = 0; row < rows; ++row) {
        if (trusted[row] == 0 && 2 * votes > rows) continue;
        for (std::size_t at = 0; at < pitch; at += hn::Lanes(d)) {
            hn::StoreU(hn::LoadU(d, values + row * pitch + at), d, sorted + used * pitch + at);
        }
        ++used;
    }
    sort<T>({sorted, used, pitch, width});
    const Ranks ranks(used, epsilon);
    for (std::size_t at = 0; at < width; at += hn::Lanes(d)) {
        read_spreads(d, sorted + at, pitch, used, ranks, width - at, out + at);
    }
    for (std::size_t column = 0; column < width; ++column) {
        out[column].present = static_cast<std::uint32_t>(rows);
        out[column].used = static_cast<std::uint32_t>(used);
    }
}

// The values that do not count become infinite and sink to the end, so each column has ranks of its own.
template <class T>
void spreads_with_gaps(Strip<T> strip, const std::uint8_t* trusted, double epsilon, T* sorted, Spread* out) {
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
        const auto used = static_cast<std::uint32_t>(used_counts[column]);
        out[column] = {0, 0, 0, static_cast<std::uint32_t>(present_counts[column]), used, false};
        if (used == 0) continue;
        read_spreads(hn::CappedTag<T, 1>(), sorted + column, pitch, used, Ranks(used, epsilon), 1, out + column);
    }
}

template <class T>
void spreads(Strip<T> strip, bool complete, const std::uint8_t* trusted, double epsilon, T* sorted, Spread* out) {
    (complete ? spreads_of_complete<T> : spreads_with_gaps<T>)(strip, trusted, epsilon, sorted, out);
}
