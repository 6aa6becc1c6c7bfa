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
template <bool Complete>
int standardise_pairs(Strip<float> strip, const Frame<float>& frame, int limit, Level* out, std::size_t out_pitch) {
    const hn::ScalableTag<float> d;
    const hn::ScalableTag<std::int32_t> whole;
    const hn::ScalableTag<Level> levels;
    constexpr float shift = 1.5F * hwy::MantissaEnd<float>();  // as below
    const auto least = hn::Set(whole, std::bit_cast<std::int32_t>(shift) - limit);
    const auto most = hn::Set(whole, std::bit_cast<std::int32_t>(shift) + limit);
    auto peak = hn::Zero(levels);
    const Frame<float> kept = frame;  // which no store can change, so that it stays in registers
    for (std::size_t row = 0; row < strip.rows; ++row) {
#pragma GCC unroll 4
        for (std::size_t first = 0; first < kStrip; first += 2 * hn::Lanes(d)) {
            Lanes<Level> held[2];
#pragma GCC unroll 2
            for (std::size_t k = 0; k < 2; ++k) {
                const std::size_t at = first + k * hn::Lanes(d);
                const auto gap =
                    hn::Sub(hn::LoadU(d, strip.values + row * kStrip + at), hn::LoadU(d, &kept.centre[at]));
                auto size = hn::Mul(gap, hn::LoadU(d, &kept.inverse[at]));
                if constexpr (!Complete) size = hn::IfThenElseZero(hn::Eq(size, size), size);
                const auto shifted = hn::BitCast(whole, hn::Add(size, hn::Set(d, shift)));
                held[k] = hn::BitCast(levels, hn::Min(hn::Max(shifted, least), most));
            }
            const auto both = hn::ConcatEven(levels, held[1], held[0]);
            peak = hn::Max(peak, hn::Abs(both));
            hn::StoreU(both, levels, out + row * out_pitch + first);
        }
    }
    const auto halves = hn::BitCast(whole, peak);
    const auto larger = hn::Max(hn::ShiftRight<16>(halves), hn::And(halves, hn::Set(whole, 0xFFFF)));
    return hn::GetLane(hn::MaxOfLanes(whole, larger));
}
#endif

template <class T>
int standardise(Strip<T> strip, [[maybe_unused]] bool complete, const Frame<T>& frame, int limit, Level* out,
                std::size_t out_pitch) {
#if HWY_TARGET != HWY_SCALAR
    if constexpr (std::is_same_v<T, float>) {
        if (strip.pitch == kStrip)
            return (complete ? standardise_pairs<true> : standardise_pairs<false>)(strip, frame, limit, out, out_pitch);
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

// A float's leading bits are its logarithm, to within 0.7 of a code. The result is still to be held to a byte.
template <class D>
HWY_INLINE auto code_of(D d, hn::Vec<D> size) {
    const hn::Rebind<std::int32_t, D> whole;
    constexpr int code_shift = 20;  // keeps the exponent and three bits more
    // A little over half a code rounds to the nearest, and keeps simple ratios off the borders between codes.
    constexpr int offset = (kUnitCode << code_shift) + 0x9E377 - std::bit_cast<std::int32_t>(1.0F);
    const auto counts = hn::Gt(size, hn::Zero(d));
    const auto held = hn::IfThenElseZero(counts, greatest_size(d, size, hn::Set(d, 0x1.2p-16F)));  // code 1
    return hn::ShiftRight<code_shift>(hn::Add(hn::BitCast(whole, as_floats(d, held)), hn::Set(whole, offset)));
}

template <class T>
void encode(Strip<T> strip, const Frame<T>& frame, Code* out) {
    const hn::ScalableTag<T> d;
    const auto [values, rows, pitch, width] = strip;
#if HWY_TARGET == HWY_AVX2
    // Highway narrows one vector at a time, which takes longer than all the rest.
    if constexpr (std::is_same_v<T, float>) {
        const Frame<T> kept = frame;
        for (std::size_t row = 0; row < rows && pitch == kStrip; ++row) {
            __m256i codes[4];
#pragma GCC unroll 4
            for (std::size_t k = 0; k < 4; ++k) {
                const auto gap =
                    hn::Sub(hn::LoadU(d, values + row * kStrip + 8 * k), hn::LoadU(d, &kept.centre[8 * k]));
                codes[k] = code_of(d, hn::Mul(hn::Abs(gap), hn::LoadU(d, &kept.inverse[8 * k]))).raw;
            }
            const __m256i bytes =
                _mm256_packus_epi16(_mm256_packs_epi32(codes[0], codes[1]), _mm256_packs_epi32(codes[2], codes[3]));
            const __m256i ordered = _mm256_permutevar8x32_epi32(bytes, _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7));
            std::memcpy(out + row * kStrip, &ordered, kStrip);
        }
        if (pitch == kStrip) return;
    }
#endif
    const hn::Rebind<Code, decltype(d)> codes;
    for (std::size_t at = 0; at < pitch; at += hn::Lanes(d)) {
        const auto centre = hn::LoadU(d, &frame.centre[at]);
        const auto inverse = hn::LoadU(d, &frame.inverse[at]);
        for (std::size_t row = 0; row < rows; ++row) {
            const auto size = hn::Mul(hn::Abs(hn::Sub(hn::LoadU(d, values + row * pitch + at), centre)), inverse);
            hn::StoreU(hn::DemoteTo(codes, code_of(d, size)), codes, out + row * kStrip + at);
        }
    }
}
