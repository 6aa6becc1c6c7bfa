// Sources' offsets, a coordinate in each lane. A row of the table has no padding, so each kernel takes whole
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

// Rows lie far apart, so the processor cannot guess that their next strip will be wanted. It may lie past the end.
template <class Cell>
HWY_INLINE void prefetch_next_strip(const Cell* cell) {
    const auto address = reinterpret_cast<std::uintptr_t>(cell) + kStrip * sizeof(Cell);
    __builtin_prefetch(reinterpret_cast<const void*>(address));  // NOLINT(performance-no-int-to-ptr)
}

// The result for NaN differs between processors.
template <class V>
HWY_INLINE V held_within(V value, V most) {
    return hn::Min(hn::Max(value, hn::Neg(most)), most);
}

// The number of gaps in each mean; 0 for a mean past the gate.
template <class D>
HWY_INLINE hn::Vec<D> gaps_seen(D d, const OffsetRow& row, std::size_t column) {
    return hn::Set(d, row.presence) * hn::Max(widened(d, row.counts + column), hn::Zero(d));
}

template <class D>
HWY_INLINE hn::Vec<D> shrunk_mean(D d, const OffsetRow& row, std::size_t column, hn::Vec<D> seen, hn::Vec<D> prior) {
    return widened(d, row.means + column) * (seen / (seen + prior));
}

template <class D, class T>
HWY_INLINE hn::Vec<D> shrunk_offset(D d, const OffsetRow& row, std::size_t first, const OffsetModel<T>& model,
                                    std::size_t at) {
    const auto seen = gaps_seen(d, row, first + at);
    const auto mean = shrunk_mean(d, row, first + at, seen, hn::LoadU(d, &model.prior_gaps[at]));
    return hn::IfThenElseZero(seen > hn::Zero(d), mean - hn::LoadU(d, &model.centre[at]));
}

// Calls work(d, at, rows) for each vector of columns, and then for each column that is left. Each row has pages of its
// own, and a processor keeps few pages at hand, so the rows go a few at a time.
template <class T, class Work>
HWY_INLINE void for_each_part(OffsetRows all, const Work& work) {
    constexpr std::size_t batch = 16;
    for (std::size_t done = 0; done < all.rows.size(); done += batch) {
        const std::span<const OffsetRow> rows = all.rows.subspan(done, std::min(batch, all.rows.size() - done));
        std::size_t at = 0;
        for (; at + hn::Lanes(WholeVector<T>()) <= all.width; at += hn::Lanes(WholeVector<T>()))
            work(WholeVector<T>(), at, rows);
        for (; at < all.width; ++at) work(OneValue<T>(), at, rows);
    }
}

template <class D, class T>
HWY_INLINE hn::Vec<D> gap_of(D d, const T* values, const GapFrame<T>& frame, std::size_t at) {
    const auto half_gap =
        hn::MulSub(hn::LoadU(d, values + at), hn::Set(d, T{0.5}), hn::LoadU(d, &frame.half_centre[at]));
    return half_gap * hn::LoadU(d, &frame.inverse_unit[at]);
}

void add_means(OffsetRows all, MeanSums& out) {
    for_each_part<double>(all, [&](auto d, std::size_t at, std::span<const OffsetRow> rows) HWY_ATTR {
        auto members = hn::LoadU(d, &out.members[at]);
        auto all_gaps = hn::LoadU(d, &out.gaps[at]);
        auto squares = hn::LoadU(d, &out.squares[at]);
        for (const OffsetRow& row : rows) {
            const auto weight = hn::Set(d, row.trust * row.presence);
            const auto gaps = weight * hn::Max(widened(d, row.counts + all.first + at), hn::Zero(d));
            const auto mean = widened(d, row.means + all.first + at);
            members += hn::Min(gaps, weight);
            all_gaps += gaps;
            squares = hn::MulAdd(gaps * mean, mean, squares);
        }
        hn::StoreU(members, d, &out.members[at]);
        hn::StoreU(all_gaps, d, &out.gaps[at]);
        hn::StoreU(squares, d, &out.squares[at]);
    });
}

template <class T>
void add_shrunk(OffsetRows all, const OffsetModel<T>& model, ShrunkSums<T>& out) {
    for_each_part<T>(all, [&](auto d, std::size_t at, std::span<const OffsetRow> rows) HWY_ATTR {
        const auto prior = hn::LoadU(d, &model.prior_gaps[at]);
        auto members = hn::LoadU(d, &out.members[at]);
        auto means = hn::LoadU(d, &out.means[at]);
        for (const OffsetRow& row : rows) {
            const auto seen = gaps_seen(d, row, all.first + at);
            const auto member = hn::Set(d, row.trust) * least_size(d, seen, hn::Set(d, T{1}));
            members += member;
            means = hn::MulAdd(member, shrunk_mean(d, row, all.first + at, seen, prior), means);
        }
        hn::StoreU(members, d, &out.members[at]);
        hn::StoreU(means, d, &out.means[at]);
    });
}

template <class T>
void guess_offsets(const OffsetRow& row, std::size_t first, std::size_t width, bool trusted,
                   const OffsetModel<T>& model, PerColumn<T>& out) {
    for_each_part<T>({{&row, 1}, first, width}, [&](auto d, std::size_t at, std::span<const OffsetRow>) HWY_ATTR {
        const auto count = hn::Set(d, row.presence) * widened(d, row.counts + first + at);
        const auto apart = (trusted ? hn::Neg(count) : hn::Abs(count)) > hn::Zero(d);
        const auto whole = widened(d, row.means + first + at) - hn::LoadU(d, &model.centre[at]);
        hn::StoreU(hn::IfThenElse(apart, whole, shrunk_offset(d, row, first, model, at)), d, &out[at]);
    });
}

template <class T>
void add_gaps(Strip<T> strip, OffsetRows all, const OffsetModel<T>& model, const GapFrame<T>& frame, GapSums<T>& out) {
    for_each_part<T>(all, [&](auto d, std::size_t at, std::span<const OffsetRow> rows) HWY_ATTR {
        const auto one = hn::Set(d, T{1});
        auto weights = hn::LoadU(d, &out.weights[at]);
        auto weighted_offsets = hn::LoadU(d, &out.weighted_offsets[at]);
        auto equal_weights = hn::LoadU(d, &out.equal_weights[at]);
        auto equal_offsets = hn::LoadU(d, &out.equal_offsets[at]);
        auto equal_gaps = hn::LoadU(d, &out.equal_gaps[at]);
        auto counted = hn::LoadU(d, &out.counted[at]);
        auto lowest = hn::LoadU(d, &out.lowest[at]);
        auto highest = hn::LoadU(d, &out.highest[at]);
        for (const OffsetRow& row : rows) {
            prefetch_next_strip(row.means + all.first + at);
            const auto given = gap_of(d, strip.row(row.row), frame, at);
            const auto size = least_size(d, hn::Abs(given), hn::Set(d, T{kMostOffsetGap}));
            const auto slack = hn::NegMulAdd(size, hn::LoadU(d, &frame.inverse_bound[at]), hn::Set(d, T{2}));
            const auto counts = hn::And(hn::Eq(given, given), slack > hn::Zero(d));
            const auto taper = least_size(d, hn::IfThenElseZero(counts, slack), one);
            const auto gap = hn::IfThenElseZero(counts, hn::CopySignToAbs(size, given));
            const auto offset = shrunk_offset(d, row, all.first, model, at);
            const auto share = hn::Set(d, row.weight) * taper;
            const auto equal_share = hn::Set(d, row.equal_weight) * taper;
            weights += share;
            weighted_offsets = hn::MulAdd(share, offset, weighted_offsets);
            equal_weights += equal_share;
            equal_offsets = hn::MulAdd(equal_share, offset, equal_offsets);
            equal_gaps = hn::MulAdd(equal_share, held_within(gap, hn::LoadU(d, &frame.bound[at])), equal_gaps);
            counted += hn::IfThenElseZero(counts, one);
            lowest = hn::Min(gap, lowest);
            highest = hn::Max(gap, highest);
        }
        hn::StoreU(weights, d, &out.weights[at]);
        hn::StoreU(weighted_offsets, d, &out.weighted_offsets[at]);
        hn::StoreU(equal_weights, d, &out.equal_weights[at]);
        hn::StoreU(equal_offsets, d, &out.equal_offsets[at]);
        hn::StoreU(equal_gaps, d, &out.equal_gaps[at]);
        hn::StoreU(counted, d, &out.counted[at]);
        hn::StoreU(lowest, d, &out.lowest[at]);
        hn::StoreU(highest, d, &out.highest[at]);
    });
}

template <class T>
void learn_gaps(Strip<T> strip, OffsetRows all, T most_count, const GapFrame<T>& frame, StepSums<T>& out) {
    for_each_part<T>(all, [&]<class D>(D d, std::size_t at, std::span<const OffsetRow> rows) HWY_ATTR {
        const hn::Rebind<float, D> floats;
        const hn::Rebind<std::int16_t, D> shorts;
        const auto zero = hn::Zero(d);
        const auto half = hn::Set(d, T{0.5});
        const auto gate = hn::LoadU(d, &frame.gate[at]);
        const std::size_t column = all.first + at;
        auto steps = hn::LoadU(d, &out.steps[at]);
        auto squares = hn::LoadU(d, &out.squares[at]);
        for (const OffsetRow& row : rows) {
            prefetch_next_strip(row.counts + column);
            const auto given = gap_of(d, strip.row(row.row), frame, at) - hn::LoadU(d, &frame.shift[at]);
            const auto old_mean = widened(d, row.means + column);
            const auto old_count = widened(d, row.counts + column);
            const auto usual = hn::And(old_count > zero, hn::Le(hn::Abs(given), hn::Set(d, T{kMostOffsetGap})));
            // Mostly every column goes on from the last round, and no more than the shared lines apply.
            const bool all_usual = hn::AllTrue(d, usual) && row.presence == 1;
            auto gap = given;
            auto seen = old_count;
            auto learns = usual;
            if (!all_usual) {
                gap = held_within(given, hn::Set(d, T{kMostOffsetGap}));
                seen = hn::Floor(hn::Set(d, row.presence) * hn::Abs(old_count) + half);
                const auto inside = hn::And(hn::Le(hn::Abs(gap), gate), hn::Abs(gap - old_mean) > gate);
                const auto back = hn::And(hn::And(hn::Eq(given, given), old_count < zero), inside);
                seen = hn::IfThenElse(back, hn::Floor(seen * half), seen);
                learns = hn::AndNot(hn::And(back, seen > zero), hn::Eq(given, given));
            }
            const auto count = least_size(d, seen + hn::Set(d, T{1}), hn::Set(d, most_count));
            const auto step = held_within(gap - old_mean, gate + gate);
            const auto move = step * (hn::Set(d, T{1}) / count);  // so that the division need not wait for the step
            auto weight = hn::Set(d, row.trust);
            auto square = step * (step - move);
            auto mean = old_mean + move;
            auto new_count = hn::CopySignToAbs(count, gate - hn::Abs(mean));
            if (!all_usual) {
                const auto first = hn::Eq(seen, zero);
                const auto measures = hn::AndNot(hn::Or(first, old_count < zero), learns);
                weight = hn::IfThenElseZero(measures, weight);
                square = hn::IfThenElseZero(measures, square);
                mean = hn::IfThenElse(learns, hn::IfThenElse(first, gap, mean), old_mean);
                new_count = hn::IfThenElse(learns, hn::CopySignToAbs(count, gate - hn::Abs(mean)),
                                           hn::CopySignToAbs(seen, old_count));
            }
            steps += weight;
            squares = hn::MulAdd(weight, square, squares);
            hn::StoreU(as_floats(d, mean), floats, row.means + column);
            hn::StoreU(hn::DemoteTo(shorts, truncated(d, new_count)), shorts, row.counts + column);
        }
        hn::StoreU(steps, d, &out.steps[at]);
        hn::StoreU(squares, d, &out.squares[at]);
    });
}
