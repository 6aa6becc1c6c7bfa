// What treats a row of a strip as a whole. Each row's result is kept as a vector, whose lanes the caller joins.

template <class D>
HWY_INLINE auto truncated(D /*d*/, hn::Vec<D> values) {
    const hn::Rebind<std::int32_t, D> whole;
    if constexpr (std::is_same_v<hn::TFromD<D>, float>) {
        return hn::ConvertTo(whole, values);
    } else {
        return hn::DemoteTo(whole, values);
    }
}

template <class T>
void add_residuals(Strip<T> strip, const Frame<T>& frame, int limit, const std::uint8_t* chosen,
                   std::int32_t* energies) {
    using D = hn::ScalableTag<T>;
    const D d;
    const hn::Rebind<std::int32_t, D> whole;
    const auto [values, rows, pitch, width] = strip;
    const auto one = hn::Set(d, T{1});
    const auto most = hn::Set(d, static_cast<T>(limit));
    for (std::size_t at = 0; at < width; at += hn::Lanes(d)) {
        const auto centre = hn::LoadU(d, &frame.centre[at]);
        const auto inverse = hn::LoadU(d, &frame.inverse[at]);
        auto sum = hn::Zero(d);
        auto count = hn::Zero(d);
        for (std::size_t row = 0; row < rows; ++row) {
            const auto size = hn::Mul(hn::Sub(hn::LoadU(d, values + row * pitch + at), centre), inverse);
            const auto present = hn::Eq(size, size);
            const auto held = hn::Min(hn::Max(size, hn::Neg(most)), most);
            hn::StoreU(hn::IfThenElse(present, held, size), d, values + row * pitch + at);
            if (chosen[row] == 0) continue;
            sum = hn::Add(sum, hn::IfThenElseZero(present, held));
            count = hn::Add(count, hn::IfThenElseZero(present, one));
        }
        const auto mean = hn::Div(sum, hn::Max(count, one));
        for (std::size_t row = 0; row < rows; ++row) {
            const auto gap = hn::Sub(hn::LoadU(d, values + row * pitch + at), mean);
            const auto square = hn::IfThenElseZero(hn::Eq(gap, gap), hn::Min(hn::Mul(gap, gap), hn::Mul(most, most)));
            std::int32_t* energy = energies + row * hn::Lanes(d);
            hn::StoreU(hn::Add(hn::LoadU(whole, energy), truncated(d, square)), whole, energy);
        }
    }
}

template <class T>
void raise_extremes(Strip<T> strip, const Frame<T>& frame, T* sizes, T* half_distances) {
    const hn::ScalableTag<T> d;
    const auto [values, rows, pitch, width] = strip;
    const auto half = hn::Set(d, T{0.5});
    PerColumn<T> half_centres;
    for (std::size_t i = 0; i < kStrip; ++i) half_centres[i] = frame.centre[i] / 2;
    for (std::size_t row = 0; row < rows; ++row) {
        auto size = hn::LoadU(d, sizes + row * hn::Lanes(d));
        auto furthest = hn::LoadU(d, half_distances + row * hn::Lanes(d));
        for (std::size_t at = 0; at < width; at += hn::Lanes(d)) {
            const auto distance =
                hn::Abs(hn::MulSub(hn::LoadU(d, values + row * pitch + at), half, hn::LoadU(d, &half_centres[at])));
            size = hn::Max(size, hn::Mul(distance, hn::LoadU(d, &frame.inverse[at])));
            furthest = hn::Max(furthest, distance);
        }
        hn::StoreU(size, d, sizes + row * hn::Lanes(d));
        hn::StoreU(furthest, d, half_distances + row * hn::Lanes(d));
    }
}

template <class T>
HWY_INLINE Lanes<double> load_doubles(const T* from) {
    const hn::ScalableTag<double> d;
    if constexpr (std::is_same_v<T, float>) {
        return hn::PromoteTo(d, hn::LoadU(hn::Rebind<float, decltype(d)>(), from));
    } else {
        return hn::LoadU(d, from);
    }
}

// Every column meets the same operations, each of which keeps order. So columns that are ordered in every row stay so.
template <class T>
void combine(Strip<T> strip, const double* weights, PerColumn<double>& means, PerColumn<double>& deviations) {
    const hn::ScalableTag<double> d;
    const auto half = hn::Set(d, 0.5);
    // Two vectors at a time where the strip has them, so that no sum waits for the last.
    for (std::size_t first = 0; first < strip.width; first += 2 * hn::Lanes(d)) {
        const std::size_t at[2] = {first, first + hn::Lanes(d) < strip.width ? first + hn::Lanes(d) : first};
        Lanes<double> mean[2] = {hn::Zero(d), hn::Zero(d)};
        Lanes<double> lowest[2] = {hn::Set(d, HUGE_VAL), hn::Set(d, HUGE_VAL)};
        Lanes<double> highest[2] = {hn::Set(d, -HUGE_VAL), hn::Set(d, -HUGE_VAL)};
        for (std::size_t row = 0; row < strip.rows; ++row) {
            if (weights[row] == 0) continue;
#pragma GCC unroll 2
            for (std::size_t k = 0; k < 2; ++k) {
                const auto value = load_doubles(strip.row(row) + at[k]);
                mean[k] = hn::MulAdd(hn::Set(d, weights[row]), value, mean[k]);
                lowest[k] = hn::Min(lowest[k], value);
                highest[k] = hn::Max(highest[k], value);
            }
        }
        Lanes<double> unit[2];
        Lanes<double> inverse[2];
        Lanes<double> half_mean[2];
        Lanes<double> scatter[2] = {hn::Zero(d), hn::Zero(d)};
#pragma GCC unroll 2
        for (std::size_t k = 0; k < 2; ++k) {
            mean[k] = hn::Min(hn::Max(mean[k], lowest[k]), highest[k]);
            half_mean[k] = hn::Mul(mean[k], half);
            unit[k] = hn::Max(hn::MulSub(highest[k], half, hn::Mul(lowest[k], half)), hn::Set(d, 0x1p-1020));
            inverse[k] = hn::Div(hn::Set(d, 1.0), unit[k]);
        }
        for (std::size_t row = 0; row < strip.rows; ++row) {
            if (weights[row] == 0) continue;
#pragma GCC unroll 2
            for (std::size_t k = 0; k < 2; ++k) {
                const auto size = size_of<double>(load_doubles(strip.row(row) + at[k]), half_mean[k], inverse[k]);
                const auto pull = hn::Mul(hn::Set(d, weights[row]), size);
                scatter[k] = hn::MulAdd(pull, pull, scatter[k]);
            }
        }
#pragma GCC unroll 2
        for (std::size_t k = 0; k < 2; ++k) {
            hn::StoreU(mean[k], d, &means[at[k]]);
            hn::StoreU(hn::Div(hn::Mul(hn::Sqrt(scatter[k]), unit[k]), half), d, &deviations[at[k]]);
        }
    }
}
