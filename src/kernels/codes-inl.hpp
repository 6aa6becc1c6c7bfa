// Rows of one-byte codes, a coordinate in each lane.

using CodeTag = hn::CappedTag<Code, kStrip>;

void count_codes(const Code* codes, std::size_t rows, const PerColumn<Code>& floor, PerColumn<std::uint32_t>& out) {
    const CodeTag d;
    constexpr std::size_t byte_run = 255;  // rows counted in a byte
    out.fill(0);
    for (std::size_t first = 0; first < rows; first += byte_run) {
        const std::size_t end = std::min(rows, first + byte_run);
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
