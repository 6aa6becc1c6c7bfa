// The sums behind a strip's clipped, weighted means. Each function takes the vector of columns from `at`.

template <class T>
using Lanes = hn::Vec<hn::ScalableTag<T>>;

template <class T>
HWY_INLINE Lanes<T> size_of(Lanes<T> value, Lanes<T> half_centre, Lanes<T> inverse) {
    return hn::Mul(hn::MulSub(value, hn::Set(hn::ScalableTag<T>(), T{0.5}), half_centre), inverse);
}

// Nearly always no value is missing or out of bounds, and half of the work falls away. Returns whether that was so.
template <class T>
HWY_INLINE bool average_plainly(Strip<T> strip, std::size_t at, const Frame<T>& frame, const RowWeights<T>& weights,
                                Moments<T>& out) {
    const hn::ScalableTag<T> d;
    const auto centre = hn::LoadU(d, &frame.centre[at]);
    const auto half_centre = hn::Mul(centre, hn::Set(d, T{0.5}));
    const auto inverse = hn::LoadU(d, &frame.inverse[at]);
    auto lowest = centre;
    auto highest = centre;
    Lanes<T> sums[3] = {hn::Zero(d), hn::Zero(d), hn::Zero(d)};
    for (std::size_t row = 0; row < strip.rows; ++row) {
        const auto value = hn::LoadU(d, strip.values + row * strip.pitch + at);
        lowest = hn::Min(lowest, value);
        highest = hn::Max(highest, value);
        const auto weight = hn::Set(d, weights.values[row]);
        const auto pull = hn::Mul(weight, size_of<T>(value, half_centre, inverse));
        sums[0] = hn::Add(sums[0], pull);
        sums[1] = hn::MulAdd(weight, pull, sums[1]);
        sums[2] = hn::MulAdd(pull, pull, sums[2]);
    }
    const auto furthest =
        hn::Max(size_of<T>(highest, half_centre, inverse), hn::Neg(size_of<T>(lowest, half_centre, inverse)));
    if (!hn::AllTrue(d, hn::Le(furthest, hn::Set(d, T{1})))) return false;
    hn::StoreU(hn::Set(d, weights.total), d, &out.weight[at]);
    hn::StoreU(sums[0], d, &out.weight_size[at]);
    hn::StoreU(hn::Set(d, weights.total2), d, &out.weight2[at]);
    hn::StoreU(sums[1], d, &out.weight2_size[at]);
    hn::StoreU(sums[2], d, &out.weight2_size2[at]);
    hn::StoreU(lowest, d, &out.lowest[at]);
    hn::StoreU(highest, d, &out.highest[at]);
    hn::StoreU(hn::Zero(d), d, &out.half_furthest[at]);
    return true;
}

// Leaves each value's weight in its place.
template <class T>
HWY_INLINE void average_clipping(Strip<T> strip, std::size_t at, const Frame<T>& frame, const RowWeights<T>& weights,
                                 Moments<T>& out) {
    const hn::ScalableTag<T> d;
    const auto one = hn::Set(d, T{1});
    const auto end_of_weight = hn::Set(d, weights.taper ? T{2} : T{3});
    const auto centre = hn::LoadU(d, &frame.centre[at]);
    const auto half_centre = hn::Mul(centre, hn::Set(d, T{0.5}));
    const auto inverse = hn::LoadU(d, &frame.inverse[at]);
    const T* row_weights = weights.values;
    const std::uint8_t* trusted = weights.trusted;
    auto lowest = centre;
    auto highest = centre;
    auto peak = hn::Zero(d);
    Lanes<T> sums[5] = {hn::Zero(d), hn::Zero(d), hn::Zero(d), hn::Zero(d), hn::Zero(d)};
    for (std::size_t row = 0; row < strip.rows; ++row) {
        T* place = strip.values + row * strip.pitch + at;
        const auto given = hn::LoadU(d, place);
        const auto present = hn::Eq(given, given);
        const auto value = hn::IfThenElse(present, given, centre);
        lowest = hn::Min(lowest, value);
        highest = hn::Max(highest, value);
        const auto half_gap = hn::MulSub(value, hn::Set(d, T{0.5}), half_centre);
        const auto size = hn::Mul(half_gap, inverse);
        const auto magnitude = hn::Min(hn::Abs(size), hn::Set(d, T{2}));
        if (trusted[row] != 0) peak = hn::Max(peak, hn::Abs(half_gap));
        const auto weight = hn::Mul(hn::IfThenElseZero(present, hn::Set(d, row_weights[row])),
                                    hn::Min(hn::Sub(end_of_weight, magnitude), one));
        const auto pull = hn::Mul(weight, hn::CopySignToAbs(hn::Min(magnitude, one), size));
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

template <class T>
HWY_INLINE void add_shares(Strip<T> row_weights, std::size_t at, std::size_t columns, const Moments<T>& moments,
                           T* shares) {
    const hn::ScalableTag<T> d;
    const auto total = hn::LoadU(d, &moments.weight[at]);
    const auto counted = hn::And(hn::FirstN(d, columns), hn::Ge(total, hn::Set(d, std::numeric_limits<T>::min())));
    const auto unit = hn::IfThenElseZero(counted, hn::Div(hn::Set(d, T{1}), total));
    for (std::size_t row = 0; row < row_weights.rows; ++row) {
        T* share = shares + row * hn::Lanes(d);
        hn::StoreU(
            hn::MulAdd(hn::LoadU(d, row_weights.values + row * row_weights.pitch + at), unit, hn::LoadU(d, share)), d,
            share);
    }
}

template <class T>
void average(Strip<T> strip, bool complete, const Frame<T>& frame, const RowWeights<T>& weights, Moments<T>& out,
             T* shares) {
    constexpr std::size_t lanes = hn::MaxLanes(hn::ScalableTag<T>());
    out.plain_columns = 0;
    bool hopeful = complete;  // where one vector has wild values, its neighbours mostly do too
    for (std::size_t at = 0; at < strip.width; at += lanes) {
        const std::size_t columns = std::min(strip.width - at, lanes);
        hopeful = hopeful && average_plainly(strip, at, frame, weights, out);
        if (hopeful) {
            out.plain_columns += columns;
        } else {
            average_clipping(strip, at, frame, weights, out);
            add_shares(strip, at, columns, out, shares);
        }
    }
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
