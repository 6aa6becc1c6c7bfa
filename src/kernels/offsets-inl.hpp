// One source's offsets, a coordinate in each lane. A row of the table has no padding, so each kernel takes whole
// vectors while they fit and then single values, with the same operations.

template <class T>
using WholeVector = hn::ScalableTag<T>;
template <class T>
using OneValue = hn::CappedTag<T, 1>;

template <class D, class Given>
HWY_INLINE hn::Vec<D> widened(D d, const Given* from) {
    const auto given = hn::LoadU(hn::Rebind<Given, D>(), from);
    if constexpr (std::is_same_v<Given, hn::TFromD<D>>) {
        return given;
    } else if constexpr (std::is_same_v<Given, float>) {
        return hn::PromoteTo(d, given);
    } else if constexpr (std::is_same_v<hn::TFromD<D>, float>) {
        return load_levels(d, from);
    } else {
        return hn::PromoteTo(d, hn::PromoteTo(hn::Rebind<std::int32_t, D>(), given));
    }
}

template <class D>
HWY_INLINE void add_to(D d, hn::TFromD<D>* sums, hn::Vec<D> terms) {
    hn::StoreU(hn::LoadU(d, sums) + terms, d, sums);
}

// The result for NaN differs between processors.
template <class V>
HWY_INLINE V held_within(V value, V most) {
    return hn::Min(hn::Max(value, hn::Neg(most)), most);
}

// The number of gaps in each mean; 0 for a mean past the gate.
template <class D>
HWY_INLINE hn::Vec<D> gaps_seen(D d, OffsetRow row, std::size_t at) {
    return hn::Set(d, row.presence) * hn::Max(widened(d, row.counts + at), hn::Zero(d));
}

template <class D, class T>
HWY_INLINE hn::Vec<D> shrunk_mean(D d, OffsetRow row, hn::Vec<D> seen, const OffsetModel<T>& model, std::size_t at) {
    return widened(d, row.means + at) * (seen / (seen + hn::LoadU(d, &model.prior_gaps[at])));
}

template <class D, class T>
HWY_INLINE hn::Vec<D> shrunk_offset(D d, OffsetRow row, const OffsetModel<T>& model, std::size_t at) {
    const auto seen = gaps_seen(d, row, at);
    const auto offset = shrunk_mean(d, row, seen, model, at) - hn::LoadU(d, &model.centre[at]);
    return hn::IfThenElseZero(seen > hn::Zero(d), offset);
}

template <class D, class T>
HWY_INLINE hn::Vec<D> gap_of(D d, const T* values, const GapFrame<T>& frame, std::size_t at) {
    const auto half_gap =
        hn::MulSub(hn::LoadU(d, values + at), hn::Set(d, T{0.5}), hn::LoadU(d, &frame.half_centre[at]));
    return half_gap * hn::LoadU(d, &frame.inverse_unit[at]);
}

// Each function that ends in `_from` starts at column `at`, and returns where it stopped.
template <class D>
HWY_INLINE std::size_t add_means_from(D d, std::size_t at, OffsetRow row, double weight, MeanSums& out) {
    for (; at + hn::Lanes(d) <= row.width; at += hn::Lanes(d)) {
        const auto seen = gaps_seen(d, row, at);
        const auto mean = widened(d, row.means + at);
        const auto gaps = hn::Set(d, weight) * seen;
        add_to(d, &out.members[at], hn::IfThenElseZero(seen > hn::Zero(d), hn::Set(d, weight * row.presence)));
        add_to(d, &out.gaps[at], gaps);
        add_to(d, &out.squares[at], gaps * mean * mean);
    }
    return at;
}

void add_means(const OffsetRow& row, double weight, MeanSums& out) {
    add_means_from(OneValue<double>(), add_means_from(WholeVector<double>(), 0, row, weight, out), row, weight, out);
}

template <class D, class T>
HWY_INLINE std::size_t add_shrunk_from(D d, std::size_t at, OffsetRow row, T weight, const OffsetModel<T>& model,
                                       ShrunkSums<T>& out) {
    for (; at + hn::Lanes(d) <= row.width; at += hn::Lanes(d)) {
        const auto seen = gaps_seen(d, row, at);
        const auto member = hn::Set(d, weight) * hn::Min(seen, hn::Set(d, T{1}));
        add_to(d, &out.members[at], member);
        add_to(d, &out.means[at], member * shrunk_mean(d, row, seen, model, at));
    }
    return at;
}

template <class T>
void add_shrunk(const OffsetRow& row, T weight, const OffsetModel<T>& model, ShrunkSums<T>& out) {
    add_shrunk_from(OneValue<T>(), add_shrunk_from(WholeVector<T>(), 0, row, weight, model, out), row, weight, model,
                    out);
}

template <class D, class T>
HWY_INLINE std::size_t guess_offsets_from(D d, std::size_t at, OffsetRow row, bool trusted, const OffsetModel<T>& model,
                                          PerColumn<T>& out) {
    for (; at + hn::Lanes(d) <= row.width; at += hn::Lanes(d)) {
        const auto count = hn::Set(d, row.presence) * widened(d, row.counts + at);
        const auto apart = (trusted ? hn::Neg(count) : hn::Abs(count)) > hn::Zero(d);
        const auto whole = widened(d, row.means + at) - hn::LoadU(d, &model.centre[at]);
        hn::StoreU(hn::IfThenElse(apart, whole, shrunk_offset(d, row, model, at)), d, &out[at]);
    }
    return at;
}

template <class T>
void guess_offsets(const OffsetRow& row, bool trusted, const OffsetModel<T>& model, PerColumn<T>& out) {
    const std::size_t at = guess_offsets_from(WholeVector<T>(), 0, row, trusted, model, out);
    guess_offsets_from(OneValue<T>(), at, row, trusted, model, out);
}

template <class D, class T>
HWY_INLINE std::size_t add_gaps_from(D d, std::size_t at, const T* values, OffsetRow row, T weight, T equal_weight,
                                     const OffsetModel<T>& model, const GapFrame<T>& frame, GapSums<T>& out) {
    const auto one = hn::Set(d, T{1});
    for (; at + hn::Lanes(d) <= row.width; at += hn::Lanes(d)) {
        const auto given = gap_of(d, values, frame, at);
        const auto gap = held_within(given, hn::Set(d, T{kMostOffsetGap}));
        const auto slack = hn::Set(d, T{2}) - hn::Abs(gap) * hn::LoadU(d, &frame.inverse_bound[at]);
        const auto counts = hn::And(hn::Eq(given, given), slack > hn::Zero(d));
        const auto taper = hn::IfThenElseZero(counts, hn::Min(slack, one));
        const auto counted_gap = hn::IfThenElseZero(counts, gap);
        const auto offset = shrunk_offset(d, row, model, at);
        const auto share = hn::Set(d, weight) * taper;
        const auto equal_share = hn::Set(d, equal_weight) * taper;
        add_to(d, &out.weights[at], share);
        add_to(d, &out.weighted_offsets[at], share * offset);
        add_to(d, &out.equal_weights[at], equal_share);
        add_to(d, &out.equal_offsets[at], equal_share * offset);
        add_to(d, &out.equal_gaps[at], equal_share * held_within(counted_gap, hn::LoadU(d, &frame.bound[at])));
        add_to(d, &out.counted[at], hn::IfThenElseZero(counts, one));
        hn::StoreU(hn::Min(counted_gap, hn::LoadU(d, &out.lowest[at])), d, &out.lowest[at]);
        hn::StoreU(hn::Max(counted_gap, hn::LoadU(d, &out.highest[at])), d, &out.highest[at]);
    }
    return at;
}

template <class T>
void add_gaps(const T* values, const OffsetRow& row, T weight, T equal_weight, const OffsetModel<T>& model,
              const GapFrame<T>& frame, GapSums<T>& out) {
    const std::size_t at = add_gaps_from(WholeVector<T>(), 0, values, row, weight, equal_weight, model, frame, out);
    add_gaps_from(OneValue<T>(), at, values, row, weight, equal_weight, model, frame, out);
}

template <class D, class T>
HWY_INLINE std::size_t learn_gaps_from(D d, std::size_t at, const T* values, WritableOffsetRow row, T weight,
                                       T most_count, const GapFrame<T>& frame, StepSums<T>& out) {
    const auto zero = hn::Zero(d);
    const auto half = hn::Set(d, T{0.5});
    const auto one = hn::Set(d, T{1});
    for (; at + hn::Lanes(d) <= row.width; at += hn::Lanes(d)) {
        const auto given = gap_of(d, values, frame, at) - hn::LoadU(d, &frame.shift[at]);
        const auto gap = held_within(given, hn::Set(d, T{kMostOffsetGap}));
        const auto gate = hn::LoadU(d, &frame.gate[at]);
        const auto old_mean = widened(d, row.means + at);
        const auto old_count = widened(d, row.counts + at);
        const auto was_far = old_count < zero;
        auto learns = hn::Eq(given, given);
        auto seen = hn::Floor(hn::Set(d, row.presence) * hn::Abs(old_count) + half);
        if (!hn::AllFalse(d, was_far)) {
            const auto inside = hn::And(hn::Le(hn::Abs(gap), gate), hn::Abs(gap - old_mean) > gate);
            const auto back = hn::And(hn::And(learns, was_far), inside);
            seen = hn::IfThenElse(back, hn::Floor(seen * half), seen);
            learns = hn::AndNot(hn::And(back, seen > zero), learns);
        }
        const auto first = hn::Eq(seen, zero);
        const auto count = hn::Min(seen + one, hn::Set(d, most_count));
        const auto step = held_within(gap - old_mean, gate + gate);
        const auto move = step / count;
        const auto mean = hn::IfThenElse(first, gap, old_mean + move);
        const auto new_count =
            hn::IfThenElse(learns, hn::CopySignToAbs(count, gate - hn::Abs(mean)), hn::CopySignToAbs(seen, old_count));
        const hn::Rebind<float, D> floats;
        const hn::Rebind<std::int16_t, D> shorts;
        hn::StoreU(as_floats(d, hn::IfThenElse(learns, mean, old_mean)), floats, row.means + at);
        hn::StoreU(hn::DemoteTo(shorts, truncated(d, new_count)), shorts, row.counts + at);

        const auto measures = hn::AndNot(hn::Or(first, was_far), learns);
        add_to(d, &out.steps[at], hn::IfThenElseZero(measures, hn::Set(d, weight)));
        add_to(d, &out.squares[at], hn::IfThenElseZero(measures, hn::Set(d, weight) * step * (step - move)));
    }
    return at;
}

template <class T>
void learn_gaps(const T* values, const WritableOffsetRow& row, T weight, T most_count, const GapFrame<T>& frame,
                StepSums<T>& out) {
    const std::size_t at = learn_gaps_from(WholeVector<T>(), 0, values, row, weight, most_count, frame, out);
    learn_gaps_from(OneValue<T>(), at, values, row, weight, most_count, frame, out);
}
