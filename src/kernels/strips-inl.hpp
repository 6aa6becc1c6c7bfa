// A strip's way from its values to its levels and codes.

template <class T>
Screening screen(Strip<T> strip, T minimum, T maximum, std::uint32_t* missing) {
    const hn::ScalableTag<T> d;
    const auto [values, rows, pitch, width] = strip;
    const auto least = hn::Set(d, minimum);
    const auto most = hn::Set(d, maximum);
    Screening result;
    // Most strips are sound, and one walk in the order of memory shows it. The padding can only raise a false doubt.
    auto all_sound = hn::FirstN(d, hn::Lanes(d));
    const std::size_t size = rows * pitch;
#pragma GCC unroll 4
    for (std::size_t at = 0; at < size; at += hn::Lanes(d)) {
        const auto value = hn::LoadU(d, values + at);
        all_sound = hn::And(all_sound, hn::And(hn::Ge(value, least), hn::Le(value, most)));
    }
    if (hn::AllTrue(d, all_sound)) return result;

    for (std::size_t at = 0; at < width; at += hn::Lanes(d)) {
        const auto real = hn::FirstN(d, std::min(width - at, hn::Lanes(d)));
        auto gaps = hn::FirstN(d, 0);
        auto invalid = hn::FirstN(d, 0);
        for (std::size_t row = 0; row < rows; ++row) {
            const auto value = hn::LoadU(d, values + row * pitch + at);
            const auto unusable = hn::AndNot(hn::And(hn::Ge(value, least), hn::Le(value, most)), real);
            gaps = hn::Or(gaps, unusable);
            invalid = hn::Or(invalid, hn::And(unusable, hn::Eq(value, value)));
            hn::StoreU(hn::IfThenElse(unusable, hn::NaN(d), value), d, values + row * pitch + at);
            if (missing != nullptr) missing[row] += static_cast<std::uint32_t>(hn::CountTrue(d, unusable));
        }
        result.complete = result.complete && hn::AllFalse(d, gaps);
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

// The size, held within the limit, and 0 for NaN.
template <class V>
HWY_INLINE V held_size(V value, V centre, V inverse, V most) {
    const auto size = hn::Mul(hn::Sub(value, centre), inverse);
    return hn::Min(hn::Max(hn::IfThenElseZero(hn::Eq(size, size), size), hn::Neg(most)), most);
}

#if HWY_TARGET != HWY_SCALAR
// For whole strips of floats, of which two vectors make one of levels.
int standardise_pairs(Strip<float> strip, const Frame<float>& frame, int limit, Level* out, std::size_t out_pitch) {
    const hn::ScalableTag<float> d;
    const hn::ScalableTag<Level> levels;
    const auto most = hn::Set(d, static_cast<float>(limit));
    const auto shift = hn::Set(d, 1.5F * hwy::MantissaEnd<float>());  // as below
    auto peak = hn::Zero(levels);
    for (std::size_t at = 0; at < kStrip; at += 2 * hn::Lanes(d)) {
        const std::size_t next = at + hn::Lanes(d);
        const Lanes<float> centres[2] = {hn::LoadU(d, &frame.centre[at]), hn::LoadU(d, &frame.centre[next])};
        const Lanes<float> inverses[2] = {hn::LoadU(d, &frame.inverse[at]), hn::LoadU(d, &frame.inverse[next])};
        for (std::size_t row = 0; row < strip.rows; ++row) {
            const float* values = strip.values + row * kStrip;
            const auto low = hn::Add(held_size(hn::LoadU(d, values + at), centres[0], inverses[0], most), shift);
            const auto high = hn::Add(held_size(hn::LoadU(d, values + next), centres[1], inverses[1], most), shift);
            const auto both = hn::ConcatEven(levels, hn::BitCast(levels, high), hn::BitCast(levels, low));
            peak = hn::Max(peak, hn::Abs(both));
            hn::StoreU(both, levels, out + row * out_pitch + at);
        }
    }
    const hn::ScalableTag<std::int32_t> pairs;
    const auto halves = hn::BitCast(pairs, peak);
    const auto larger = hn::Max(hn::ShiftRight<16>(halves), hn::And(halves, hn::Set(pairs, 0xFFFF)));
    return hn::GetLane(hn::MaxOfLanes(pairs, larger));
}
#endif

template <class T>
int standardise(Strip<T> strip, const Frame<T>& frame, int limit, Level* out, std::size_t out_pitch) {
#if HWY_TARGET != HWY_SCALAR
    if constexpr (std::is_same_v<T, float>) {
        if (strip.pitch == kStrip) return standardise_pairs(strip, frame, limit, out, out_pitch);
    }
#endif
    using D = hn::ScalableTag<T>;
    const D d;
    const hn::Rebind<std::int32_t, D> whole;
    const hn::Rebind<Level, D> levels;
    const auto [values, rows, pitch, width] = strip;
    const auto most = hn::Set(d, static_cast<T>(limit));
    // Adding this rounds a small number, and leaves it in the low bits.
    const auto shift = hn::Set(d, T{1.5} * hwy::MantissaEnd<T>());
    auto peak = hn::Zero(d);
    for (std::size_t at = 0; at < pitch; at += hn::Lanes(d)) {
        const auto centre = hn::LoadU(d, &frame.centre[at]);
        const auto inverse = hn::LoadU(d, &frame.inverse[at]);
        for (std::size_t row = 0; row < rows; ++row) {
            const auto held = held_size(hn::LoadU(d, values + row * pitch + at), centre, inverse, most);
            const auto shifted = hn::Add(held, shift);
            peak = hn::Max(peak, hn::Abs(held));
            Level* to = out + row * out_pitch + at;
            if constexpr (std::is_same_v<T, float>) {
                hn::StoreU(hn::DemoteTo(levels, hn::Sub(hn::BitCast(whole, shifted), hn::BitCast(whole, shift))),
                           levels, to);
            } else {
                hn::StoreU(hn::DemoteTo(levels, hn::DemoteTo(whole, hn::Sub(shifted, shift))), levels, to);
            }
        }
    }
    return static_cast<int>(hn::GetLane(hn::MaxOfLanes(d, hn::Round(peak))));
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
