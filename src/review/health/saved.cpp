// Health's saved fields, in order. docs/state-format.md draws them.
#include "base/reader.hpp"
#include "base/writer.hpp"
#include "review/health/health.hpp"

namespace orme::review {
namespace {

constexpr double kMost = std::numeric_limits<double>::max();

// NaN is within no range.
double number_within(Reader& reader, double least, double most) {
    const auto value = reader.number<double>();
    Reader::require(value >= least && value <= most, "a figure of health is out of range");
    return value;
}

std::uint64_t round_within(Reader& reader, std::uint64_t rounds) {
    const auto round = reader.number<std::uint64_t>();
    Reader::require(round < rounds, "health names a round that has not come");
    return round;
}

void save_fault(Writer& writer, const Fault& fault) {
    writer.number(static_cast<std::uint8_t>(fault.kind));
    writer.number(static_cast<std::uint8_t>(fault.doubt));
    writer.flag(fault.uneven);
    for (const double figure : {fault.size, fault.rate, fault.value}) writer.number(figure);
}

Fault load_fault(Reader& reader) {
    Fault fault;
    fault.kind = static_cast<FaultKind>(reader.number<std::uint8_t>());
    fault.doubt = static_cast<Doubt>(reader.number<std::uint8_t>());
    Reader::require(fault.kind <= FaultKind::unclear && fault.doubt <= Doubt::too_large, "a fault is of no known kind");
    fault.uneven = reader.flag();
    for (double* figure : {&fault.size, &fault.rate, &fault.value}) *figure = reader.number<double>();
    return fault;
}

void save_model(Writer& writer, const Model& model) {
    writer.array(model.levels);
    writer.numbers(model.spreads.data(), model.spreads.size());
    for (const double figure : {model.unit, model.pivot, model.step, model.floor, model.repeat_chance})
        writer.number(figure);
}

Model load_model(Reader& reader) {
    Model model;
    model.levels = reader.array<double>(RecentRounds::kMostRounds);
    model.spreads = reader.numbers<double>(model.levels.size());
    Reader::require_within(model.levels, -kLargestValue, kLargestValue, "a level of health is out of range");
    Reader::require(std::ranges::is_sorted(model.levels), "the levels of health are out of order");
    Reader::require_within(model.spreads, 0.0, kLargestValue, "a spread of health is out of range");
    model.unit = number_within(reader, std::numeric_limits<double>::min(), kMost);
    model.pivot = number_within(reader, -kLargestValue, kLargestValue);
    model.step = number_within(reader, 0, kLargestValue);
    model.floor = number_within(reader, kLeastSpread, kLargestValue);
    model.repeat_chance = number_within(reader, 0, 1);
    return model;
}

void save_watch(Writer& writer, const Watch& watch) {
    for (const double figure : {watch.offset, watch.gain, watch.noise, watch.spike_share, watch.chain.odds,
                                watch.chain.last, watch.recovery, watch.size}) {
        writer.number(figure);
    }
    for (const bool flag : {watch.lasting, watch.chain.was_wrong, watch.in_episode}) writer.flag(flag);
    writer.number(watch.since);
    writer.number(watch.last_off);
    save_fault(writer, watch.fault);
}

Watch load_watch(Reader& reader, std::uint64_t rounds) {
    Watch watch;
    watch.offset = number_within(reader, -kLargestValue, kLargestValue);
    watch.gain = number_within(reader, -1 / kRounding, 1 / kRounding);
    watch.noise = number_within(reader, 1 / kMostNoise, kMostNoise);
    watch.spike_share = number_within(reader, 0, std::nextafter(1.0, 0.0));
    watch.chain.odds = number_within(reader, -kSwitch, kSwitch);
    watch.chain.last = reader.number<double>();
    watch.recovery = number_within(reader, 0, kMost);
    watch.size = number_within(reader, -kMost, kMost);
    for (bool* flag : {&watch.lasting, &watch.chain.was_wrong, &watch.in_episode}) *flag = reader.flag();
    watch.since = round_within(reader, rounds);
    watch.last_off = round_within(reader, rounds);
    watch.fault = load_fault(reader);
    return watch;
}

}  // namespace

void Health::save(Writer& writer) const {
    recent_.save(writer);
    writer.number(seen_);
    writer.flag(!models_.empty());
    for (const Model& model : models_) save_model(writer, model);
    for (const Watch& watch : watches_) save_watch(writer, watch);
    writer.count(events_.size());
    for (const Event& event : events_) {
        writer.flag(event.raised);
        writer.number(event.source);
        writer.number(event.coordinate);
        writer.number(event.since);
        writer.number(event.size);
        save_fault(writer, event.fault);
    }
}

void Health::load(Reader& reader, std::size_t known_sources, std::uint64_t rounds) {
    recent_.load(reader, known_sources);
    seen_ = reader.number<std::uint64_t>();
    Reader::require(recent_.rounds() <= seen_ && seen_ <= rounds && (recent_.rounds() > 0 || seen_ == 0),
                    "health has seen rounds that it cannot have");
    Reader::require(known_sources * dim() <= ORME_MAX_HEALTH_VALUES, "health has too many values");
    if (reader.flag()) {
        for (std::size_t coordinate = 0; coordinate < dim(); ++coordinate) models_.push_back(load_model(reader));
        while (watches_.size() < known_sources * dim()) watches_.push_back(load_watch(reader, rounds));
    }
    for (std::size_t left = reader.count(ORME_MAX_HEALTH_VALUES); left > 0; --left) {
        Event& event = events_.emplace_back();
        event.raised = reader.flag();
        event.source = reader.number<Source>();
        event.coordinate = reader.number<std::uint32_t>();
        Reader::require(event.source < known_sources, "an event names an unknown source");
        event.since = round_within(reader, rounds);
        event.size = number_within(reader, -kMost, kMost);
        event.fault = load_fault(reader);
    }
}

}  // namespace orme::review
