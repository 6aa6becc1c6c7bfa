#include "diverse/pair_memory.hpp"

#include <array>

#include "base/reader.hpp"
#include "base/writer.hpp"
#include "diverse/constants.hpp"
#include "diverse/triangle.hpp"

namespace orme::diverse {
namespace {

// The newest round's share of a fading mean, after each number of earlier meetings: 1 / (1 + fade + fade^2 + ...).
constexpr std::array<double, UINT8_MAX + 1> kNewestShare = [] {
    std::array<double, UINT8_MAX + 1> shares{};
    double total = 0;
    for (double& share : shares) share = 1 / (total = kFade * total + 1);
    return shares;
}();

}  // namespace

void PairMemory::prepare(std::span<const Source> reporters, std::size_t known_sources) {
    plan_.slots.resize(reporters.size());
    plan_.newcomers.resize(reporters.size());
    std::size_t newcomers = 0;
    for (std::size_t i = 0; i < reporters.size(); ++i) {
        plan_.slots[i] = slot_of(reporters[i]);
        plan_.newcomers[i] = plan_.slots[i] == kNoSlot ? 1 : 0;
        newcomers += plan_.slots[i] == kNoSlot ? 1 : 0;
    }
    const std::size_t room =
        std::clamp<std::size_t>(kRememberedRounds * reporters.size(), kFewestRemembered, ORME_MAX_DIVERSE_REPORTS);
    const std::size_t held = owners_.size();
    plan_.slot_count = std::max(held, std::min(room, held + newcomers));
    find_spare_slots(held + newcomers - plan_.slot_count);

    std::size_t unused = held;
    std::size_t reused = 0;
    for (Slot& slot : plan_.slots) {
        if (slot == kNoSlot) slot = unused < plan_.slot_count ? static_cast<Slot>(unused++) : plan_.spare[reused++];
    }
    make_room(slots_, known_sources);
    make_room(owners_, plan_.slot_count);
    make_room(silences_, plan_.slot_count);
    make_room(means_, triangle_size(plan_.slot_count));
    make_room(meetings_, triangle_size(plan_.slot_count));
}

void PairMemory::find_spare_slots(std::size_t wanted) {
    if (wanted == 0) return;
    std::vector<Slot>& spare = plan_.spare;
    spare.resize(owners_.size());
    for (Slot slot = 0; slot < spare.size(); ++slot) spare[slot] = slot;
    for (const Slot slot : plan_.slots) {
        if (slot != kNoSlot) spare[slot] = kNoSlot;
    }
    std::erase(spare, kNoSlot);
    std::ranges::partial_sort(spare, spare.begin() + static_cast<std::ptrdiff_t>(wanted), [&](Slot a, Slot b) {
        return silences_[a] != silences_[b] ? silences_[a] > silences_[b] : owners_[a] < owners_[b];
    });
}

Likeness PairMemory::blend(std::size_t i, std::size_t j, Likeness now) const noexcept {
    if (plan_.newcomers[i] != 0 || plan_.newcomers[j] != 0) return now;
    const std::size_t place = triangle_place(plan_.slots[i], plan_.slots[j]);
    const double share = kNewestShare[meetings_[place]];
    const auto mix = [share](double before, double fresh) {
        return static_cast<float>(before + share * (fresh - before));
    };
    return {mix(means_[place].cosine, now.cosine), mix(means_[place].profile, now.profile)};
}

void PairMemory::resize(std::size_t slot_count) noexcept {
    owners_.resize(slot_count);
    silences_.resize(slot_count);
    means_.resize(triangle_size(slot_count));
    meetings_.resize(triangle_size(slot_count));
}

void PairMemory::commit(std::span<const Source> reporters, std::size_t known_sources,
                        std::span<const Likeness> blended) noexcept {
    const std::size_t held = owners_.size();
    slots_.resize(known_sources, kNoSlot);
    resize(plan_.slot_count);
    for (std::uint32_t& silence : silences_) silence += silence < UINT32_MAX ? 1 : 0;
    for (std::size_t i = 0; i < reporters.size(); ++i) {
        const Slot slot = plan_.slots[i];
        if (plan_.newcomers[i] != 0 && slot < held) {
            slots_[owners_[slot]] = kNoSlot;
            for (std::size_t other = 0; other < owners_.size(); ++other) {
                means_[triangle_place(slot, other)] = {};
                meetings_[triangle_place(slot, other)] = 0;
            }
        }
        slots_[reporters[i]] = slot;
        owners_[slot] = reporters[i];
        silences_[slot] = 0;
    }
    for (std::size_t i = 0; i < reporters.size(); ++i) {
        for (std::size_t j = 0; j < i; ++j) {
            const std::size_t place = triangle_place(plan_.slots[i], plan_.slots[j]);
            means_[place] = blended[triangle_place(i, j)];
            if (meetings_[place] < UINT8_MAX) ++meetings_[place];
        }
    }
}

// The last slot moves into the gap.
void PairMemory::forget(Source source) noexcept {
    if (source >= slots_.size()) return;
    if (const Slot slot = slots_[source]; slot != kNoSlot) {
        const std::size_t last = owners_.size() - 1;
        for (std::size_t other = 0; other < last; ++other) {
            if (other == slot) continue;
            means_[triangle_place(slot, other)] = means_[triangle_place(last, other)];
            meetings_[triangle_place(slot, other)] = meetings_[triangle_place(last, other)];
        }
        owners_[slot] = owners_[last];
        silences_[slot] = silences_[last];
        slots_[owners_[slot]] = slot;
        resize(last);
    }
    slots_.erase(slots_.begin() + source);
    for (Source& owner : owners_) owner -= owner > source ? 1 : 0;
}

void PairMemory::save(Writer& writer) const {
    writer.array(owners_);
    writer.numbers(silences_.data(), silences_.size());
    for (std::size_t i = 0; i < owners_.size(); ++i) writer.numbers(&meetings_[triangle_size(i)], i);
    for (std::size_t place = 0; place < means_.size(); ++place) {
        if (meetings_[place] == 0) continue;
        writer.number(means_[place].cosine);
        writer.number(means_[place].profile);
    }
}

void PairMemory::load(Reader& reader, std::size_t known_sources) {
    owners_ = reader.array<Source>(std::min<std::size_t>(known_sources, ORME_MAX_DIVERSE_REPORTS));
    const std::size_t count = owners_.size();
    silences_ = reader.numbers<std::uint32_t>(count);
    slots_.assign(count == 0 ? 0 : known_sources, kNoSlot);
    for (Slot slot = 0; slot < count; ++slot) {
        Reader::require(owners_[slot] < known_sources && slots_[owners_[slot]] == kNoSlot,
                        "a remembered source is unknown, or stands twice");
        slots_[owners_[slot]] = slot;
    }
    reader.expect(triangle_size(count) - count, 1);
    meetings_.resize(triangle_size(count));
    means_.resize(triangle_size(count));
    for (std::size_t i = 0; i < count; ++i) reader.numbers(&meetings_[triangle_size(i)], i);
    for (std::size_t place = 0; place < means_.size(); ++place) {
        if (meetings_[place] == 0) continue;
        const std::array pair = {reader.number<float>(), reader.number<float>()};
        Reader::require_within(pair, -1.0F, 1.0F, "the likeness of two sources is not from -1 to 1");
        means_[place] = {pair[0], pair[1]};
    }
}

}  // namespace orme::diverse
