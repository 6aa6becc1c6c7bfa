// Rows of one-byte codes, a coordinate in each lane.

using CodeTag = hn::CappedTag<Code, kStrip>;

constexpr std::size_t kByteRun = 255;  // rows counted in a byte

void count_codes(const Code* codes, std::size_t rows, const PerColumn<Code>& floor, PerColumn<std::uint32_t>& out) {
    const CodeTag d;
    out.fill(0);
    for (std::size_t first = 0; first < rows; first += kByteRun) {
        const std::size_t end = std::min(rows, first + kByteRun);
        PerColumn<Code> counts;
        for (std::size_t at = 0; at < kStrip; at += hn::Lanes(d)) {
            const auto least = hn::LoadU(d, &floor[at]);
            auto count = hn::Zero(d);
#pragma GCC unroll 8
            for (std::size_t row = first; row < end; ++row) {
                const auto excess = hn::SaturatedSub(hn::LoadU(d, codes + row * kStrip + at), least);
                count = hn::Add(count, hn::Min(excess, hn::Set(d, Code{1})));
            }
            hn::StoreU(count, d, &counts[at]);
        }
        for (std::size_t column = 0; column < kStrip; ++column) out[column] += counts[column];
    }
}

// With few enough rows, the search stays in bytes.
void rank_codes(const Code* codes, std::size_t rows, const PerColumn<std::uint32_t>& ranks, Code least, unsigned span,
                PerColumn<Code>& out) {
    out.fill(least);
    if (rows >= kByteRun) {
        PerColumn<Code> floor;
        PerColumn<std::uint32_t> counts;
        for (unsigned bit = span / 2; bit > 0; bit /= 2) {
            for (std::size_t i = 0; i < kStrip; ++i) floor[i] = static_cast<Code>(out[i] + bit - 1);
            count_codes(codes, rows, floor, counts);
            for (std::size_t i = 0; i < kStrip; ++i)
                out[i] = static_cast<Code>(out[i] + (counts[i] >= ranks[i] ? bit : 0));
        }
        return;
    }
    // With their top bits flipped, codes compare as signed numbers, for which there is one instruction.
    const CodeTag d;
    const hn::RebindToSigned<CodeTag> flipped;
    const auto top = hn::Set(d, Code{128});
    PerColumn<Code> short_ranks;
    for (std::size_t i = 0; i < kStrip; ++i)
        short_ranks[i] = static_cast<Code>(std::min<std::uint32_t>(ranks[i], kByteRun));
    for (std::size_t at = 0; at < kStrip; at += hn::Lanes(d)) {
        hn::Vec<decltype(flipped)> column[kByteRun];
        for (std::size_t row = 0; row < rows; ++row)
            column[row] = hn::BitCast(flipped, hn::Xor(hn::LoadU(d, codes + row * kStrip + at), top));
        column[rows] = hn::Set(flipped, INT8_MAX);  // so that rows go in pairs
        auto found = hn::Set(d, least);
        for (unsigned bit = span / 2; bit > 0; bit /= 2) {
            const auto raised = hn::Add(found, hn::Set(d, static_cast<Code>(bit)));
            const auto bound = hn::BitCast(flipped, hn::Xor(raised, top));
            auto count = hn::Set(d, static_cast<Code>(rows));
#pragma GCC unroll 4
            for (std::size_t row = 0; row < rows; row += 2) {
                const auto below = hn::Add(hn::VecFromMask(flipped, hn::Gt(bound, column[row])),
                                           hn::VecFromMask(flipped, hn::Gt(bound, column[row + 1])));
                count = hn::Add(count, hn::BitCast(d, below));
            }
            found = hn::IfThenElse(hn::Eq(hn::Max(count, hn::LoadU(d, &short_ranks[at])), count), raised, found);
        }
        hn::StoreU(found, d, &out[at]);
    }
}

void raise_codes(Code* codes, std::size_t rows, Code fade, const Code* fresh, const std::uint32_t* places,
                 std::size_t fresh_rows) {
    const CodeTag d;
    for (std::size_t at = 0; fade > 0 && at < rows * kStrip; at += hn::Lanes(d)) {
        hn::StoreU(hn::SaturatedSub(hn::LoadU(d, codes + at), hn::Set(d, fade)), d, codes + at);
    }
    for (std::size_t row = 0; row < fresh_rows; ++row) {
        Code* old = codes + places[row] * kStrip;
        for (std::size_t at = 0; at < kStrip; at += hn::Lanes(d)) {
            hn::StoreU(hn::Max(hn::LoadU(d, old + at), hn::LoadU(d, fresh + row * kStrip + at)), d, old + at);
        }
    }
}

void shift_codes(Code* codes, std::size_t rows, const PerColumn<int>& shifts) {
    const CodeTag d;
    PerColumn<Code> ups;
    PerColumn<Code> downs;
    for (std::size_t column = 0; column < kStrip; ++column) {
        ups[column] = static_cast<Code>(std::max(shifts[column], 0));
        downs[column] = static_cast<Code>(std::max(-shifts[column], 0));
    }
    for (std::size_t at = 0; at < kStrip; at += hn::Lanes(d)) {
        const auto up = hn::LoadU(d, &ups[at]);
        const auto down = hn::LoadU(d, &downs[at]);
        for (std::size_t row = 0; row < rows; ++row) {
            const auto code = hn::LoadU(d, codes + row * kStrip + at);
            const auto moved = hn::SaturatedSub(hn::SaturatedAdd(code, up), down);
            hn::StoreU(hn::IfThenZeroElse(hn::Eq(code, hn::Zero(d)), moved), d, codes + row * kStrip + at);
        }
    }
}
