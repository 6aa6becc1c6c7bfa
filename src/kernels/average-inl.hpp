// The sums behind a strip's clipped, weighted means. Each function takes the vector of columns from `at`.

template <class T>
using Lanes = hn::Vec<hn::ScalableTag<T>>;

template <class T>
HWY_INLINE Lanes<T> size_of(Lanes<T> value, Lanes<T> half_centre, Lanes<T> inverse) {
    return hn::Mul(hn::MulSub(value, hn::Set(hn::ScalableTag<T>(), T{0.5}), half_centre), inverse);
}

// Nearly always no value is missing or out of bounds, and half of the work falls away. Returns whether that was so.
// It takes `Count` vectors at once, so that no sum waits for the last.
template <std::size_t Count, class T>
HWY_INLINE bool average_plainly(Strip<T> strip, std::size_t first, const Frame<T>& frame, const RowWeights<T>& weights,
                                Moments<T>& out) {
    const hn::ScalableTag<T> d;
    Lanes<T> centre[Count];
    Lanes<T> half_inverse[Count];
    Lanes<T> lowest[Count];
    Lanes<T> highest[Count];
    Lanes<T> sums[Count][3];
#pragma GCC unroll 2
    for (std::size_t k = 0; k < Count; ++k) {
        const std::size_t at = first + k * hn::Lanes(d);
        lowest[k] = highest[k] = centre[k] = hn::LoadU(d, &frame.centre[at]);
        half_inverse[k] = hn::Mul(hn::LoadU(d, &frame.inverse[at]), hn::Set(d, T{0.5}));
        sums[k][0] = sums[k][1] = sums[k][2] = hn::Zero(d);
    }
    for (std::size_t row = 0; row < strip.rows; ++row) {
        const auto weight = hn::Set(d, weights.values[row]);
#pragma GCC unroll 2
        for (std::size_t k = 0; k < Count; ++k) {
            const auto value = hn::LoadU(d, strip.row(row) + first + k * hn::Lanes(d));
            lowest[k] = hn::Min(lowest[k], value);
            highest[k] = hn::Max(highest[k], value);
            const auto pull = hn::Mul(weight, hn::Mul(hn::Sub(value, centre[k]), half_inverse[k]));
            sums[k][0] = hn::Add(sums[k][0], pull);
            sums[k][1] = hn::MulAdd(weight, pull, sums[k][1]);
            sums[k][2] = hn::MulAdd(pull, pull, sums[k][2]);
        }
    }
#pragma GCC unroll 2
    for (std::size_t k = 0; k < Count; ++k) {
        const std::size_t at = first + k * hn::Lanes(d);
        // A difference that overflows is out of bounds here.
        const auto furthest = hn::Max(hn::Sub(highest[k], centre[k]), hn::Sub(centre[k], lowest[k]));
        if (!hn::AllTrue(d, hn::Le(hn::Mul(furthest, half_inverse[k]), hn::Set(d, T{1})))) return false;
        hn::StoreU(hn::Set(d, weights.total), d, &out.weight[at]);
        hn::StoreU(sums[k][0], d, &out.weight_size[at]);
        hn::StoreU(hn::Set(d, weights.total2), d, &out.weight2[at]);
        hn::StoreU(sums[k][1], d, &out.weight2_size[at]);
        hn::StoreU(sums[k][2], d, &out.weight2_size2[at]);
        hn::StoreU(lowest[k], d, &out.lowest[at]);
        hn::StoreU(highest[k], d, &out.highest[at]);
        hn::StoreU(hn::Zero(d), d, &out.half_furthest[at]);
    }
    return true;
}

// These two are for values without a sign. Such floats are in the order of their bits, and more of a
// processor's units compare whole numbers.
template <class D>
HWY_INLINE hn::Vec<D> least_size(D d, hn::Vec<D> a, hn::Vec<D> b) {
    const hn::RebindToSigned<D> bits;
    if constexpr (std::is_same_v<hn::TFromD<D>, double>) return hn::Min(a, b);
    return hn::BitCast(d, hn::Min(hn::BitCast(bits, a), hn::BitCast(bits, b)));
}

template <class D>
HWY_INLINE hn::Vec<D> greatest_size(D d, hn::Vec<D> a, hn::Vec<D> b) {
    const hn::RebindToSigned<D> bits;
    if constexpr (std::is_same_v<hn::TFromD<D>, double>) return hn::Max(a, b);
    return hn::BitCast(d, hn::Max(hn::BitCast(bits, a), hn::BitCast(bits, b)));
}

// Leaves each value's weight in its place.
template <bool Complete, class T>
HWY_INLINE void average_clipping(Strip<T> strip, std::size_t at, const Frame<T>& frame, const RowWeights<T>& weights,
                                 Moments<T>& out) {
    const hn::ScalableTag<T> d;
    const auto one = hn::Set(d, T{1});
    const auto end_of_weight = hn::Set(d, weights.taper ? T{2} : T{3});
    const auto centre = hn::LoadU(d, &frame.centre[at]);
    const auto half_centre = hn::Mul(centre, hn::Set(d, T{0.5}));
    const auto inverse = hn::Abs(hn::LoadU(d, &frame.inverse[at]));  // an empty column's may be NaN, of either sign
    const T* row_weights = weights.values;
    const std::uint8_t* trusted = weights.trusted;
    auto lowest = centre;
    auto highest = centre;
    auto peak = hn::Zero(d);
    Lanes<T> sums[5] = {hn::Zero(d), hn::Zero(d), hn::Zero(d), hn::Zero(d), hn::Zero(d)};
    for (std::size_t row = 0; row < strip.rows; ++row) {
        T* place = strip.values + row * strip.pitch + at;
        auto value = hn::LoadU(d, place);
        auto weight = hn::Set(d, row_weights[row]);
        if constexpr (!Complete) {
            weight = hn::IfThenElseZero(hn::Eq(value, value), weight);
            value = hn::IfThenElse(hn::Eq(value, value), value, centre);
        }
        lowest = hn::Min(lowest, value);
        highest = hn::Max(highest, value);
        const auto half_gap = hn::MulSub(value, hn::Set(d, T{0.5}), half_centre);
        const auto half_distance = hn::Abs(half_gap);
        const auto magnitude = least_size(d, hn::Mul(half_distance, inverse), hn::Set(d, T{2}));
        if (trusted[row] != 0) peak = greatest_size(d, peak, half_distance);
        weight = hn::Mul(weight, least_size(d, hn::Sub(end_of_weight, magnitude), one));
        const auto pull = hn::Mul(weight, hn::CopySignToAbs(least_size(d, magnitude, one), half_gap));
        sums[0] = hn::Add(sums[0], weight);
        sums[1] = hn::Add(sums[1], pull);
        sums[2] = hn::MulAdd(weight, weight, sums[2]);
        sums[3] = hn::MulAdd(weight, pull, sums[3]);
        sums[4] = hn::MulAdd(pull, pull, sums[4]);
        hn::StoreU(weight, d, place);
    }
    hn::StoreU(sums[0], d, &out.weight[at]);
    hn::StoreU(sums[1], d, &out.weight_size[at]);
    hn::StoreU(sums[2], d, &out.weight2[at]);
    hn::StoreU(sums[3], d, &out.weight2_size[at]);
    hn::StoreU(sums[4], d, &out.weight2_size2[at]);
    hn::StoreU(lowest, d, &out.lowest[at]);
    hn::StoreU(highest, d, &out.highest[at]);
    hn::StoreU(peak, d, &out.half_furthest[at]);
}

// For `Count` vectors of columns from `at`.
template <std::size_t Count, class T>
HWY_INLINE void add_shares(Strip<T> row_weights, std::size_t at, const Moments<T>& moments, T* shares) {
    const hn::ScalableTag<T> d;
    Lanes<T> units[Count];
#pragma GCC unroll 4
    for (std::size_t k = 0; k < Count; ++k) {
        const std::size_t first = at + k * hn::Lanes(d);
        const auto total = hn::LoadU(d, &moments.weight[first]);
        const auto real = hn::FirstN(d, std::min(row_weights.width - first, hn::Lanes(d)));
        const auto counted = hn::And(real, hn::Ge(total, hn::Set(d, std::numeric_limits<T>::min())));
        units[k] = hn::IfThenElseZero(counted, hn::Div(hn::Set(d, T{1}), total));
    }
    for (std::size_t row = 0; row < row_weights.rows; ++row) {
        auto share = hn::LoadU(d, shares + row * hn::Lanes(d));
#pragma GCC unroll 4
        for (std::size_t k = 0; k < Count; ++k)
            share = hn::MulAdd(hn::LoadU(d, row_weights.row(row) + at + k * hn::Lanes(d)), units[k], share);
        hn::StoreU(share, d, shares + row * hn::Lanes(d));
    }
}

template <class T>
void average(Strip<T> strip, bool complete, const Frame<T>& frame, const RowWeights<T>& weights, bool hopeful,
             Moments<T>& out, T* shares) {
    constexpr std::size_t lanes = hn::MaxLanes(hn::ScalableTag<T>());
    std::size_t at = 0;
    // Where one vector has wild values, its neighbours mostly do too.
    hopeful = hopeful && complete;
    while (hopeful && at + lanes < strip.width && average_plainly<2>(strip, at, frame, weights, out)) at += 2 * lanes;
    if (hopeful && at < strip.width && at + lanes >= strip.width && average_plainly<1>(strip, at, frame, weights, out))
        at += lanes;
    out.plain_columns = std::min(at, strip.width);
    for (std::size_t next = at; next < strip.width; next += lanes) {
        complete ? average_clipping<true>(strip, next, frame, weights, out)
                 : average_clipping<false>(strip, next, frame, weights, out);
    }
    for (; at + 3 * lanes < strip.width; at += 4 * lanes) add_shares<4>(strip, at, out, shares);
    for (; at < strip.width; at += lanes) add_shares<1>(strip, at, out, shares);
}

// It has no branch, so that the compiler can vectorise it.
template <class T>
bool conclude(const Moments<T>& moments, const Frame<T>& frame, const Limits& limits, std::size_t width,
              double* __restrict estimates, double* __restrict standard_errors) noexcept {
    std::int64_t wild = 0;
    for (std::size_t i = 0; i < width; ++i) {
        const double weight = moments.weight[i];
        const double weight2 = moments.weight2[i];
        const double centre = frame.centre[i];
        const double lowest = moments.lowest[i];
        const double highest = moments.highest[i];
        const double unit = inverse_of<double>(frame.inverse[i]);
        const double half_unit = limits.half_bound[i] > 0 ? unit : 0;
        const double quotient = moments.weight_size[i] / weight;
        const double mean = weight > 0 ? quotient : 0;
        const double half_pull = std::abs(half_unit * mean);
        const double most = limits.half_shift[i];
        const double half_shift = std::copysign(half_pull < most ? half_pull : most, mean);
        wild |= static_cast<std::int64_t>(moments.half_furthest[i] > limits.half_wild_value[i]) |
                static_cast<std::int64_t>(half_pull > limits.half_wild_shift[i]);
        const double direct = centre + 2 * half_shift;
        const double by_halves = centre + half_shift + half_shift;
        const double estimate = std::abs(direct) < HUGE_VAL ? direct : by_halves;
        const double raised = estimate < lowest ? lowest : estimate;
        estimates[i] = raised > highest ? highest : raised;

        // The sandwich variance of a weighted mean, corrected for the one degree of freedom that the mean uses.
        const double scatter = moments.weight2_size2[i] - 2 * mean * moments.weight2_size[i] + mean * mean * weight2;
        const double freedom = weight * weight - weight2;
        const double error = 2 * (half_unit * std::sqrt(std::abs(scatter / freedom)));
        const double least = limits.least_deviation[i] * (std::sqrt(weight2) / weight);
        const double larger = error > least ? error : least;
        standard_errors[i] = freedom > 1e-6 * weight2 ? larger : kMissing;
    }
    return wild != 0;
}
