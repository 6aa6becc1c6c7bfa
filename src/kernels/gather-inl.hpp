// From the caller's memory, of any type and layout, into strips.

// Where a tile's value goes among its strips.
HWY_INLINE std::size_t place_of(std::size_t row, std::size_t column, std::size_t rows, std::size_t pitch) {
    return (column / kStrip * rows + row) * pitch + column % kStrip;
}

// Copies kStrip values that lie in a run.
template <class Given, class T>
HWY_INLINE void copy_whole(const std::byte* __restrict from, T* __restrict to) {
    const auto* bytes = reinterpret_cast<const std::uint8_t*>(from);
    if constexpr (HWY_TARGET != HWY_SCALAR && std::is_same_v<Given, T>) {
        const hn::ScalableTag<std::uint8_t> d;
        for (std::size_t at = 0; at < kStrip * sizeof(T); at += hn::Lanes(d)) {
            hn::StoreU(hn::LoadU(d, bytes + at), d, reinterpret_cast<std::uint8_t*>(to) + at);
        }
    } else if constexpr (HWY_TARGET != HWY_SCALAR && HWY_TARGET != HWY_SSE4 && std::is_same_v<Given, Half>) {
        // These have an instruction for it. Highway's stand-in for the others turns infinity and NaN into numbers.
        using D = hn::ScalableTag<T>;
        using Halves = hn::Rebind<hwy::float16_t, D>;
        for (std::size_t at = 0; at < kStrip; at += hn::Lanes(D())) {
            const auto raw = hn::LoadU(hn::Repartition<std::uint8_t, Halves>(), bytes + at * sizeof(Half));
            const auto floats = hn::PromoteTo(hn::Rebind<float, D>(), hn::BitCast(Halves(), raw));
            if constexpr (std::is_same_v<T, float>) {
                hn::StoreU(floats, D(), to + at);
            } else {
                hn::StoreU(hn::PromoteTo(D(), floats), D(), to + at);
            }
        }
    } else {
        for (std::size_t i = 0; i < kStrip; ++i) to[i] = read_as<T, Given>(from + i * sizeof(Given));
    }
}

// The largest magnitude among some values, from the leading 32 bits of each. NaN counts as larger than infinity.
template <class T>
class LargestSize {
public:
#if HWY_TARGET == HWY_SCALAR
    void add(const T* /*values*/) {}
    T bound() const { return std::numeric_limits<T>::infinity(); }
#else
    HWY_INLINE LargestSize() : words_(hn::Zero(Words())) {}

    // Takes kStrip values.
    HWY_INLINE void add(const T* values) {
        const hn::ScalableTag<T> d;
        const auto leading =
            hn::BitCast(Words(), hn::Set(hn::RebindToUnsigned<decltype(d)>(), Bits{INT32_MAX} << kRest));
        for (std::size_t at = 0; at < kStrip; at += hn::Lanes(d))
            words_ = hn::Max(words_, hn::And(hn::BitCast(Words(), hn::LoadU(d, values + at)), leading));
    }
    HWY_INLINE T bound() const {
        const auto most = static_cast<Bits>(hn::GetLane(hn::MaxOfLanes(Words(), words_)));
        return std::bit_cast<T>(((most + 1) << kRest) - 1);
    }

private:
    using Words = hn::ScalableTag<std::int32_t>;
    using Bits = hwy::MakeUnsigned<T>;
    static constexpr unsigned kRest = 8 * sizeof(T) - 32;
    hn::Vec<Words> words_;
#endif
};

// One row's place in a tile's strips.
template <class T>
struct TileRow {
    T* values;
    std::size_t strip_size;

    T* at(std::size_t column) const { return values + column / kStrip * strip_size + column % kStrip; }
};

// Copies a run of values to the columns from `begin` to `end`. Rows lie far apart, so the processor cannot guess the
// next one: as many bytes from `ahead` are fetched meanwhile. `largest` takes the strips that it fills.
template <class Given, class T>
HWY_INLINE void copy_run(const std::byte* from, const std::byte* ahead, std::size_t begin, std::size_t end,
                         TileRow<T> to, LargestSize<T>& largest) {
    constexpr std::size_t whole = kStrip * sizeof(Given);
    const auto copy_part = [&](std::size_t count) {
        T* place = to.at(begin);
        for (std::size_t i = 0; i < count; ++i) place[i] = read_as<T, Given>(from + i * sizeof(Given));
        from += count * sizeof(Given);
        begin += count;
    };
    if (begin % kStrip != 0) copy_part(std::min(end - begin, kStrip - begin % kStrip));
    for (std::size_t strip = begin / kStrip; begin + kStrip <= end; begin += kStrip, from += whole, ahead += whole) {
        for (std::size_t at = 0; at < whole; at += kCacheLine) __builtin_prefetch(ahead + at);
        T* place = to.values + strip++ * to.strip_size;
        copy_whole<Given>(from, place);
        largest.add(place);
    }
    if (begin < end) copy_part(end - begin);
}

// Copies some rows side by side, so that they are written in runs too. The next as many are fetched meanwhile.
template <std::size_t Count, class Given, class T>
HWY_INLINE void copy_rows(const PickedRows& round, std::size_t row, std::size_t first, std::size_t width, T* strips,
                          LargestSize<T>& largest) {
    constexpr std::size_t whole = kStrip * sizeof(Given);
    const std::size_t rows = round.rows();
    const bool has_next_tile = first + 2 * width <= round.dim();
    const std::byte* from[Count];
    const std::byte* ahead[Count];
    for (std::size_t k = 0; k < Count; ++k) {
        const std::size_t later = row + Count + k;
        from[k] = round.reports.address(round.picks[row + k], first);
        ahead[k] = later < rows    ? round.reports.address(round.picks[later], first)
                   : has_next_tile ? round.reports.address(round.picks[later - rows], first + width)
                                   : from[k];
    }
    for (std::size_t strip = 0; strip < width / kStrip; ++strip) {
#pragma GCC unroll 4
        for (std::size_t k = 0; k < Count; ++k) {
            for (std::size_t at = 0; at < whole; at += kCacheLine) __builtin_prefetch(ahead[k] + strip * whole + at);
            T* to = strips + (strip * rows + row + k) * kStrip;
            copy_whole<Given>(from[k] + strip * whole, to);
            largest.add(to);
        }
    }
}

template <class Given, class T>
T gather_runs(const PickedRows& round, std::size_t first, std::size_t width, T* strips) {
    constexpr std::size_t group = 4;
    LargestSize<T> largest;
    std::size_t row = 0;
    for (; row + group <= round.rows(); row += group)
        copy_rows<group, Given>(round, row, first, width, strips, largest);
    for (; row < round.rows(); ++row) copy_rows<1, Given>(round, row, first, width, strips, largest);
    return largest.bound();
}

// A round of one column, each value with the padding of its vector.
template <class Given, class T>
void gather_column(const PickedRows& round, T* strip) {
    const hn::ScalableTag<T> d;
    Reports reports = round.reports;  // likewise
    reports.type = kTypeOf<Given>;
    const std::span<const std::uint32_t> picks = round.picks;
    const auto first = hn::FirstN(d, 1);
    for (std::size_t row = 0; row < picks.size(); ++row) {
        const auto value = hn::Set(d, read_as<T, Given>(reports.address(picks[row], 0)));
        hn::StoreU(hn::IfThenElseZero(first, value), d, strip + row * hn::Lanes(d));
    }
}

template <class Given, class T>
void gather_strided(const PickedRows& round, std::size_t first, std::size_t width, std::size_t pitch, T* strip) {
    Reports reports = round.reports;  // likewise
    reports.type = kTypeOf<Given>;    // so that the compiler knows the size of an element
    const std::span<const std::uint32_t> picks = round.picks;
    const std::ptrdiff_t step = reports.column_stride * reports.element_size();
    for (std::size_t row = 0; row < picks.size(); ++row) {
        const std::byte* from = reports.address(picks[row], first);
        for (std::size_t column = 0; column < width; ++column) {
            strip[row * pitch + column] = read_as<T, Given>(from + static_cast<std::ptrdiff_t>(column) * step);
        }
    }
}

// Copies one piece, from its value `skip`, to the columns from `begin` to `end`. Returns a bound as `gather` does.
template <class T>
T gather_piece(const PickedRows& round, std::size_t piece, std::size_t skip, std::size_t begin, std::size_t end,
               std::size_t pitch, T* strips) {
    const std::size_t rows = round.rows();
    LargestSize<T> largest;
    bool saw_all = begin % kStrip == 0 && end % kStrip == 0;
    for (std::size_t row = 0; row < rows; ++row) {
        const TileRow<T> to{strips + row * pitch, rows * pitch};
        const Piece here = round.reports.piece(round.picks[row], piece);
        if (here.values == nullptr) {
            for (std::size_t column = begin; column < end; ++column) *to.at(column) = static_cast<T>(kMissing);
            saw_all = false;
            continue;
        }
        const Piece later = round.reports.piece(round.picks[std::min(row + 2, rows - 1)], piece);
        const std::byte* ahead = later.values != nullptr && later.type == here.type ? later.values : here.values;
        with_element(here.type, [&]<class Given>(Given) {
            copy_run<Given>(here.values + skip * sizeof(Given), ahead + skip * sizeof(Given), begin, end, to, largest);
        });
    }
    return saw_all ? largest.bound() : std::numeric_limits<T>::infinity();
}

template <class T>
T gather_pieces(const PickedRows& round, std::size_t first, std::size_t width, std::size_t pitch, T* strips) {
    const Pieces& pieces = round.reports.pieces;
    T largest = 0;
    for (std::size_t piece = pieces.holding(first), begin = 0; begin < width; ++piece) {
        const std::size_t end = std::min(width, pieces.ends[piece] - first);
        if (end == begin) continue;
        const T own = gather_piece(round, piece, first + begin - pieces.start(piece), begin, end, pitch, strips);
        largest = std::isnan(own) ? own : std::max(largest, own);  // NaN stays
        begin = end;
    }
    return largest;
}

template <class T>
T gather(const PickedRows& round, std::size_t first, std::size_t width, std::size_t pitch, T* strips) {
    constexpr T unknown = std::numeric_limits<T>::infinity();
    const Reports& reports = round.reports;
    if (reports.dim == 1 && pitch == hn::Lanes(hn::ScalableTag<T>()) && !reports.in_pieces()) {
        with_element(reports.type, [&]<class Given>(Given) { gather_column<Given>(round, strips); });
        return unknown;
    }
    const std::size_t whole = width / kStrip * kStrip;
    if (whole < width && width - whole < pitch) {
        std::memset(strips + place_of(0, whole, round.rows(), pitch), 0, round.rows() * pitch * sizeof(T));
    }
    if (reports.in_pieces()) return gather_pieces(round, first, width, pitch, strips);
    return with_element(reports.type, [&]<class Given>(Given) {
        const std::size_t in_runs = reports.column_stride == 1 ? whole : 0;
        const T largest = in_runs > 0 ? gather_runs<Given>(round, first, in_runs, strips) : unknown;
        for (std::size_t column = in_runs; column < width; column += kStrip) {
            gather_strided<Given>(round, first + column, std::min(kStrip, width - column), pitch,
                                  strips + place_of(0, column, round.rows(), pitch));
        }
        return in_runs == width ? largest : unknown;
    });
}
