// A strip's way from the caller's memory to its levels, codes and averages.

constexpr std::size_t kCacheLine = 64;

// Where a panel's value goes among its strips.
HWY_INLINE std::size_t place_of(std::size_t row, std::size_t column, std::size_t rows, std::size_t pitch) {
    return (column / kStrip * rows + row) * pitch + column % kStrip;
}

// Rows lie far apart, so the processor cannot guess the next one: it is fetched while this one is copied.
template <class T>
void gather_runs(const Round& round, std::size_t first, std::size_t width, T* strips) {
    const hn::ScalableTag<std::uint8_t> d;
    constexpr std::size_t run = kStrip * sizeof(T);
    const std::size_t rows = round.rows();
    for (std::size_t row = 0; row < rows; ++row) {
        const auto* from = reinterpret_cast<const std::uint8_t*>(round.reports.address(round.picks[row], first));
        const std::byte* ahead = round.reports.address(round.picks[std::min(row + 2, rows - 1)], first);
        for (std::size_t strip = 0; strip < width / kStrip; ++strip) {
            auto* to = reinterpret_cast<std::uint8_t*>(strips + (strip * rows + row) * kStrip);
            for (std::size_t at = 0; at < run; at += kCacheLine) __builtin_prefetch(ahead + strip * run + at);
            if constexpr (hn::MaxLanes(d) == 1) {
                std::memcpy(to, from + strip * run, run);
            } else {
                for (std::size_t at = 0; at < run; at += hn::Lanes(d)) {
                    hn::StoreU(hn::LoadU(d, from + strip * run + at), d, to + at);
                }
            }
        }
    }
}

template <class Given, class T>
void gather_strided(const Round& round, std::size_t first, std::size_t width, std::size_t pitch, T* strip) {
    const std::ptrdiff_t step = width > 1 ? round.reports.column_stride * round.reports.element_size() : 0;
    for (std::size_t row = 0; row < round.rows(); ++row) {
        const std::byte* from = round.reports.address(round.picks[row], first);
        T* to = strip + row * pitch;
        for (std::size_t column = 0; column < width; ++column) {
            Given value;
            std::memcpy(&value, from + static_cast<std::ptrdiff_t>(column) * step, sizeof value);
            to[column] = static_cast<T>(value);
        }
    }
}

template <class T>
void gather(const Round& round, std::size_t first, std::size_t width, std::size_t pitch, T* strips) {
    const Reports& reports = round.reports;
    const bool runs = reports.column_stride == 1 && reports.element_size() == sizeof(T);
    const std::size_t whole = runs ? width / kStrip * kStrip : 0;
    if (whole > 0) gather_runs(round, first, whole, strips);
    for (std::size_t column = whole; column < width; column += kStrip) {
        T* strip = strips + place_of(0, column, round.rows(), pitch);
        const std::size_t count = std::min(kStrip, width - column);
        if (count < pitch) std::memset(strip, 0, round.rows() * pitch * sizeof(T));
        const auto copy = reports.type == ORME_F32 ? gather_strided<float, T> : gather_strided<double, T>;
        copy(round, first + column, count, pitch, strip);
    }
}

template <class T>
Screening screen(Strip<T> strip, T minimum, T maximum, std::uint32_t* missing) {
    const hn::ScalableTag<T> d;
    const auto [values, rows, pitch, width] = strip;
    const auto least = hn::Set(d, minimum);
    const auto most = hn::Set(d, maximum);
    Screening result;
    for (std::size_t at = 0; at < width; at += hn::Lanes(d)) {
        const auto real = hn::FirstN(d, std::min(width - at, hn::Lanes(d)));
        auto sound = real;
        for (std::size_t row = 0; row < rows; ++row) {
            const auto value = hn::LoadU(d, values + row * pitch + at);
            sound = hn::And(sound, hn::And(hn::Ge(value, least), hn::Le(value, most)));
        }
        if (hn::AllFalse(d, hn::AndNot(sound, real))) continue;

        result.complete = false;
        auto invalid = hn::FirstN(d, 0);
        for (std::size_t row = 0; row < rows; ++row) {
            const auto value = hn::LoadU(d, values + row * pitch + at);
            const auto unusable = hn::AndNot(hn::And(hn::Ge(value, least), hn::Le(value, most)), real);
            invalid = hn::Or(invalid, hn::And(unusable, hn::Eq(value, value)));
            hn::StoreU(hn::IfThenElse(unusable, hn::NaN(d), value), d, values + row * pitch + at);
            if (missing != nullptr) missing[row] += static_cast<std::uint32_t>(hn::CountTrue(d, unusable));
        }
        result.invalid = result.invalid || !hn::AllFalse(d, invalid);
    }
    return result;
}

template <class D>
HWY_INLINE auto as_floats(D /*d*/, hn::Vec<D> values) {
    if constexpr (std::is_same_v<hn::TFromD<D>, float>) {
        return values;
    } else {
        return hn::DemoteTo(hn::Rebind<float, D>(), values);
    }
}

template <class D>
HWY_INLINE hn::TFromD<D> largest_lane(D d, hn::Vec<D> values) {
    return hn::GetLane(hn::MaxOfLanes(d, values));
}

template <class T>
int standardise(Strip<T> strip, const Frame<T>& frame, int limit, Level* out, std::size_t out_pitch) {
    using D = hn::ScalableTag<T>;
    const D d;
    const hn::Rebind<std::int32_t, D> whole;
    const hn::Rebind<Level, D> levels;
    const auto [values, rows, pitch, width] = strip;
    const auto most = hn::Set(d, static_cast<T>(limit));
    auto peak = hn::Zero(d);
    for (std::size_t at = 0; at < pitch; at += hn::Lanes(d)) {
        const auto centre = hn::LoadU(d, &frame.centre[at]);
        const auto inverse = hn::LoadU(d, &frame.inverse[at]);
        for (std::size_t row = 0; row < rows; ++row) {
            const auto size = hn::Mul(hn::Sub(hn::LoadU(d, values + row * pitch + at), centre), inverse);
            const auto held = hn::Min(hn::Max(hn::IfThenElseZero(hn::Eq(size, size), size), hn::Neg(most)), most);
            const auto level = hn::Round(held);
            peak = hn::Max(peak, hn::Abs(level));
            hn::StoreU(hn::DemoteTo(levels, hn::ConvertTo(whole, as_floats(d, level))), levels,
                       out + row * out_pitch + at);
        }
    }
    return static_cast<int>(largest_lane(d, peak));
}

// A float's leading bits are its logarithm, to within 0.7 of a code.
template <class T>
void encode(Strip<T> strip, const Frame<T>& frame, Code* out) {
    using D = hn::ScalableTag<T>;
    const D d;
    const hn::Rebind<std::int32_t, D> whole;
    const hn::Rebind<Code, D> codes;
    const auto [values, rows, pitch, width] = strip;
    constexpr int code_shift = 20;  // keeps the exponent and three bits more
    constexpr int bits_of_one = 0x3F800000;
    // A little over half a code rounds to the nearest, and keeps simple ratios off the borders between codes.
    constexpr int rounding = 0x9E377;
    const auto offset = hn::Set(whole, (kUnitCode << code_shift) + rounding - bits_of_one);
    const auto smallest = hn::Set(d, static_cast<T>(0x1.2p-16));  // code 1
    const auto largest = hn::Set(d, static_cast<T>(0x1.Ep15));    // code 255
    for (std::size_t at = 0; at < pitch; at += hn::Lanes(d)) {
        const auto centre = hn::LoadU(d, &frame.centre[at]);
        const auto inverse = hn::LoadU(d, &frame.inverse[at]);
        for (std::size_t row = 0; row < rows; ++row) {
            const auto size = hn::Mul(hn::Abs(hn::Sub(hn::LoadU(d, values + row * pitch + at), centre)), inverse);
            const auto held = hn::IfThenElseZero(hn::Gt(size, hn::Zero(d)), hn::Min(hn::Max(size, smallest), largest));
            const auto code = hn::ShiftRight<code_shift>(hn::Add(hn::BitCast(whole, as_floats(d, held)), offset));
            hn::StoreU(hn::DemoteTo(codes, code), codes, out + row * kStrip + at);  // negative saturates at 0
        }
    }
}

template <class T>
void average(Strip<T> strip, const Frame<T>& frame, const double* says, const std::uint8_t* trusted, bool taper,
             Moments<T>& out, T* shares) {
    const hn::ScalableTag<T> d;
    const auto [values, rows, pitch, width] = strip;
    const auto half = hn::Set(d, T{0.5});
    const auto one = hn::Set(d, T{1});
    const auto two = hn::Set(d, T{2});
    const auto end_of_say = hn::Set(d, taper ? T{2} : T{3});
    auto peak = hn::Zero(d);
    for (std::size_t at = 0; at < width; at += hn::Lanes(d)) {
        const auto centre = hn::LoadU(d, &frame.centre[at]);
        const auto half_centre = hn::Mul(centre, half);
        const auto inverse = hn::LoadU(d, &frame.inverse[at]);
        auto lowest = centre;
        auto highest = centre;
        hn::Vec<decltype(d)> sums[5] = {hn::Zero(d), hn::Zero(d), hn::Zero(d), hn::Zero(d), hn::Zero(d)};
        for (std::size_t row = 0; row < rows; ++row) {
            const auto given = hn::LoadU(d, values + row * pitch + at);
            const auto present = hn::Eq(given, given);
            const auto value = hn::IfThenElse(present, given, centre);
            lowest = hn::Min(lowest, value);
            highest = hn::Max(highest, value);
            const auto raw = hn::Mul(hn::MulSub(value, half, half_centre), inverse);
            const auto reach = hn::Min(hn::Abs(raw), two);
            if (trusted[row] != 0) peak = hn::Max(peak, reach);
            const auto full_say = hn::IfThenElseZero(present, hn::Set(d, static_cast<T>(says[row])));
            const auto say = hn::Mul(full_say, hn::Min(hn::Sub(end_of_say, reach), one));
            const auto pull = hn::Mul(say, hn::CopySignToAbs(hn::Min(reach, one), raw));
            sums[0] = hn::Add(sums[0], say);
            sums[1] = hn::Add(sums[1], pull);
            sums[2] = hn::MulAdd(say, say, sums[2]);
            sums[3] = hn::MulAdd(say, pull, sums[3]);
            sums[4] = hn::MulAdd(pull, pull, sums[4]);
            hn::StoreU(say, d, values + row * pitch + at);
        }
        hn::StoreU(sums[0], d, &out.say[at]);
        hn::StoreU(sums[1], d, &out.say_size[at]);
        hn::StoreU(sums[2], d, &out.say2[at]);
        hn::StoreU(sums[3], d, &out.say2_size[at]);
        hn::StoreU(sums[4], d, &out.say2_size2[at]);
        hn::StoreU(lowest, d, &out.lowest[at]);
        hn::StoreU(highest, d, &out.highest[at]);

        const auto real = hn::FirstN(d, std::min(width - at, hn::Lanes(d)));
        const auto counted = hn::And(real, hn::Ge(sums[0], hn::Set(d, std::numeric_limits<T>::min())));
        const auto unit = hn::IfThenElseZero(counted, hn::Div(one, sums[0]));
        for (std::size_t row = 0; row < rows; ++row) {
            T* share = shares + row * hn::Lanes(d);
            hn::StoreU(hn::MulAdd(hn::LoadU(d, values + row * pitch + at), unit, hn::LoadU(d, share)), d, share);
        }
    }
    out.cut = largest_lane(d, peak) > 1;
}
