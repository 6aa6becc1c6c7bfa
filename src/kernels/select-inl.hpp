// The scan behind a selection from one long list.

template <bool Distances>
Sifted sift_all(std::span<const double> values, const Band band, double* out) {
    const hn::ScalableTag<double> d;
    constexpr double largest = std::numeric_limits<double>::max();
    constexpr std::size_t run = 64;  // values, which have a bit each in a word
    const auto value_at = [&](std::size_t at) {
        return Distances ? std::min(std::abs(values[at] - band.centre), largest) : values[at];
    };
    Sifted sifted{};
    std::size_t first = 0;
    for (; first + run <= values.size(); first += run) {
        std::uint64_t inside = 0;
#pragma GCC unroll 16
        for (std::size_t at = 0; at < run; at += hn::Lanes(d)) {
            auto value = hn::LoadU(d, &values[first + at]);
            if constexpr (Distances)
                value = hn::Min(hn::Abs(hn::Sub(value, hn::Set(d, band.centre))), hn::Set(d, largest));
            const auto under = hn::Lt(value, hn::Set(d, band.low));
            sifted.below += hn::CountTrue(d, under);
            std::uint8_t bits[8] = {};
            hn::StoreMaskBits(d, hn::AndNot(under, hn::Le(value, hn::Set(d, band.high))), bits);
            inside |= std::uint64_t{bits[0]} << at;  // no vector has more than 8 lanes
        }
        for (; inside != 0; inside &= inside - 1)
            out[sifted.within++] = value_at(first + hwy::Num0BitsBelowLS1Bit_Nonzero64(inside));
    }
    for (; first < values.size(); ++first) {
        const double value = value_at(first);
        sifted.below += value < band.low ? 1 : 0;
        if (value >= band.low && value <= band.high) out[sifted.within++] = value;
    }
    return sifted;
}

Sifted sift(std::span<const double> values, const Band& band, double* out) {
    return band.of_distances ? sift_all<true>(values, band, out) : sift_all<false>(values, band, out);
}
