// The order of rounds. Labels that have several readings are refused only if the readings order them differently.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <unordered_set>
#include <vector>

#include "read/cells/labels.hpp"
#include "read/time/spelling.hpp"

namespace orme::cli {

// A label with the place where it was met.
struct PlacedLabel {
    std::string text;
    std::uint64_t line = 0;
    Label label;
};

// The labels met so far, in little memory: a stream may bring new ones for years.
class LabelSet {
public:
    // False if it was there already.
    bool insert(Text label) { return hashes_.insert(TextHash{}(label)).second; }

private:
    std::unordered_set<std::size_t> hashes_;
};

class RoundOrder {
public:
    RoundOrder() = default;
    RoundOrder(const PlacedLabel& model, unsigned readings, DateOrder dates, TimeSpelling spelling);

    // Rounds without a value, such as names, follow the order of first appearance.
    bool by_value() const { return model_.label.kind != Label::Kind::text; }
    const PlacedLabel& model() const { return model_; }
    const TimeSpelling& spelling() const { return spelling_; }
    unsigned readings() const { return readings_; }
    // Refuses a label of another kind than the model, and drops the readings that this one rules out.
    PlacedLabel admit(Text text, std::uint64_t line);
    void restrict_to(Decimal mark);
    // Below, at or above zero. Refuses if the readings disagree.
    int compare(const PlacedLabel& a, const PlacedLabel& b) const;
    // Each label's round, counted from 0. They are given in order of first appearance, and may share a round.
    std::vector<std::uint32_t> rank(const std::vector<PlacedLabel>& labels, bool may_wrap) const;
    // "dates, day first"
    std::string describe() const;

private:
    PlacedLabel model_;
    unsigned readings_ = kAllReadings;
    std::uint64_t narrowed_line_ = 0;  // where a reading was last dropped
    DateOrder dates_ = DateOrder::automatic;
    TimeSpelling spelling_;
};

// Watches labels go by, to learn their kind and whether the rows are already in order.
class OrderScan {
public:
    explicit OrderScan(const ReadOptions& options, TimeSpelling spelling = {})
        : options_(options), spelling_(std::move(spelling)) {}

    // To be called whenever the label differs from the row before.
    void see(Text text, Label label, std::uint64_t line);
    RoundOrder conclude(Decimal mark) const;
    bool in_order() const;
    // Whether all dates that have a zone are at the same offset from UTC.
    bool has_one_offset() const { return has_one_offset_; }

private:
    bool by_value() const;

    const ReadOptions& options_;
    TimeSpelling spelling_;
    std::uint64_t valued_ = 0;
    std::uint64_t unvalued_ = 0;
    std::optional<PlacedLabel> model_;  // the first label that has a value
    Label previous_;
    unsigned readings_ = kAllReadings;
    unsigned rising_ = kAllReadings;
    LabelSet names_;
    bool name_returned_ = false;
    bool has_one_offset_ = true;
};

}  // namespace orme::cli
