#include "read/rounds/order.hpp"

#include <bit>
#include <numeric>

#include "common/failure.hpp"

namespace orme::cli {
namespace {

using Kind = Label::Kind;

const char* kind_name(Kind kind) {
    constexpr std::array names = {
        "a name",       "a number", "a date without a time zone", "a date with a time zone", "a date without a year",
        "a time of day"};
    return names.at(static_cast<std::size_t>(kind));
}

int compare_keys(const Key& a, const Key& b) { return a < b ? -1 : b < a ? 1 : 0; }

}  // namespace

RoundOrder::RoundOrder(const PlacedLabel& model, unsigned readings, DateOrder dates, TimeSpelling spelling)
    : model_(model), readings_(readings), narrowed_line_(model.line), dates_(dates), spelling_(std::move(spelling)) {}

PlacedLabel RoundOrder::admit(Text text, std::uint64_t line) {
    if (!by_value()) return {composed(text), line, {}};
    PlacedLabel round{std::string(text), line, read_label(text, dates_)};
    spelling_.settle(round.label);
    if (round.label.kind != model_.label.kind) {
        refuse_row(line, "the round ", quote(text), " is not ", kind_name(model_.label.kind), ", as ",
                   quote(model_.text), " on ", line_name(model_.line), " is; mend or remove the line, or give ",
                   "--order appearance to take rounds as they come");
    }
    if ((readings_ & round.label.readings) == 0) {
        refuse_row(line, "the round ", quote(text), " cannot be read in the way that ", line_name(narrowed_line_),
                   " must be (", describe(), "); mend it, or give --order appearance to take rounds as they come");
    }
    if ((readings_ & ~round.label.readings) != 0) narrowed_line_ = line;
    round.label.readings = readings_ &= round.label.readings;
    return round;
}

void RoundOrder::restrict_to(Decimal mark) {
    if (model_.label.kind != Kind::number || mark == Decimal::automatic) return;
    const unsigned reading = 1U << (mark == Decimal::point ? kWithPoint : kWithComma);
    if ((readings_ & reading) != 0) readings_ = reading;
}

int RoundOrder::compare(const PlacedLabel& a, const PlacedLabel& b) const {
    const int first = std::countr_zero(readings_);
    const int verdict = compare_keys(a.label.keys.at(first), b.label.keys.at(first));
    for (unsigned reading = first + 1; reading < kReadings; ++reading) {
        if ((readings_ >> reading & 1U) == 0) continue;
        if (compare_keys(a.label.keys[reading], b.label.keys[reading]) == verdict) continue;
        const auto [earlier, later] = a.line < b.line ? std::pair(&a, &b) : std::pair(&b, &a);
        refuse_line(later->line, "the order of the rounds ", quote(later->text), " and ", quote(earlier->text), " (",
                    line_name(earlier->line), ") is ambiguous: it depends on ",
                    model_.label.kind == Kind::number
                        ? "the decimal mark; give --decimal point or --decimal comma"
                        : "which field is the day and which the month; give --dates dmy, --dates mdy or --dates ymd");
    }
    return verdict;
}

std::vector<std::uint32_t> RoundOrder::rank(const std::vector<PlacedLabel>& labels, bool may_wrap) const {
    std::vector<std::uint32_t> order(labels.size());
    std::iota(order.begin(), order.end(), 0U);
    if (!by_value()) return order;
    const int reading = std::countr_zero(readings_);
    const auto key = [&](std::size_t i) -> const Key& { return labels[i].label.keys.at(reading); };
    std::ranges::sort(order, [&](std::uint32_t a, std::uint32_t b) { return key(a) < key(b); });
    std::vector<std::uint32_t> ranks(labels.size());
    for (std::size_t i = 1; i < order.size(); ++i) {
        ranks[order[i]] = ranks[order[i - 1]] + (compare(labels[order[i - 1]], labels[order[i]]) != 0 ? 1 : 0);
    }

    // 23:00, 00:00, 01:00 rises but for one fall, to below its start. Sorting that would be a guess.
    const bool cyclic = model_.label.kind == Kind::time_of_day || model_.label.kind == Kind::day_of_year;
    const auto fall = std::ranges::is_sorted_until(ranks);
    if (may_wrap && cyclic && ranks.size() > 2 && fall != ranks.end() && std::is_sorted(fall, ranks.end()) &&
        ranks.back() < ranks.front()) {
        const PlacedLabel& turn = labels[fall - ranks.begin()];
        refuse_line(turn.line, "the round ", quote(turn.text), " may be past ",
                    model_.label.kind == Kind::time_of_day ? "midnight" : "the new year",
                    "; give --order appearance if so, or --order value to sort the rounds");
    }
    return ranks;
}

std::string RoundOrder::describe() const {
    switch (model_.label.kind) {
        case Kind::text:
            return "names, in order of first appearance";
        case Kind::number:
            return "numbers";
        case Kind::time_of_day:
            return "times of day";
        default:
            if (readings_ == kAllReadings) return "dates";
            if (!std::has_single_bit(readings_))
                return "dates, in the same order whether the day or the month is first";
            return concat("dates, ", std::array{"day", "month", "year"}.at(std::countr_zero(readings_)), " first");
    }
}

void OrderScan::see(Text text, Label label, std::uint64_t line) {
    spelling_.settle(label);
    if (label.kind == Kind::text) {
        if (options_.order == Order::value) {
            refuse_line(line, "the round ", quote(text), " is no number, date or time, which --order value needs");
        }
        ++unvalued_;
        name_returned_ = name_returned_ || !names_.insert(composed(text));
        return;
    }
    ++valued_;
    if (!model_) {
        model_ = {std::string(text), line, label};
        previous_ = label;
    }
    // A label that does not fit is left for RoundOrder::admit to refuse, unless most labels turn out to be names.
    if (label.kind != model_->label.kind || (readings_ & label.readings) == 0) return;
    has_one_offset_ = has_one_offset_ && label.offset == model_->label.offset;
    if ((readings_ & ~label.readings) != 0) model_ = {std::string(text), line, label};
    readings_ &= label.readings;
    for (unsigned reading = 0; reading < kReadings; ++reading) {
        if (label.keys[reading] < previous_.keys[reading]) rising_ &= ~(1U << reading);
    }
    previous_ = label;
}

// A few numbers among names, as with hexadecimal ids, are names too. A few names among numbers are a fault.
bool OrderScan::by_value() const { return model_ && valued_ >= unvalued_; }

RoundOrder OrderScan::conclude(Decimal mark) const {
    if (!by_value()) return {};
    RoundOrder order(*model_, readings_, options_.dates, spelling_);
    order.restrict_to(mark);
    return order;
}

bool OrderScan::in_order() const { return by_value() ? (readings_ & ~rising_) == 0 : valued_ == 0 && !name_returned_; }

}  // namespace orme::cli
