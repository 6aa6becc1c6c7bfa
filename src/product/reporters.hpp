// The reporters of a round or of one of its coordinates: the sources that sent a usable value, and their weights.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <vector>

#include "core/round.hpp"
#include "product/groups.hpp"

namespace orme::product {

struct ReporterView {
    std::span<const Slot> slots;
    // Capped weights as whole numbers, so that their sums are exact in any order; empty if all count equally.
    std::span<const double> masses;
    // What a source's label noise is drawn from; empty without noise.
    std::span<const std::uint64_t> keys;
    // Whether the slots are 0, 1, 2, ..., so that a pass need not read them.
    bool in_order = false;

    std::size_t size() const noexcept { return slots.size(); }
    // The plain weighted mean of a bit from each.
    double share_of_ones(const std::uint8_t* bits) const noexcept;
    double mass() const noexcept;
};

// The values that a method can use.
enum class Domain { reals, bits };

inline bool usable(const Round& round, Domain domain, double value) noexcept {
    // Of 0 and 1 alone is the product 0, and it costs no branch on which.
    return round.usable(value) && (domain == Domain::reals || value * (value - 1) == 0);
}

// Throws unless the round holds a value of the domain.
void require_data(const Round& round, Domain domain);
// Adds ORME_WARN_INVALID_VALUE if the column holds a value that is neither usable nor NaN.
unsigned column_warnings(const Round& round, Domain domain, std::size_t column, std::size_t usable_values) noexcept;
// Removes from `reporters`, which has an entry for each row, those who sent nothing of the domain.
void remove_unusable(const Round& round, Domain domain, std::vector<Source>& reporters) noexcept;

// Calls visit(row, value) down a column, with the round's layout settled outside the loop.
template <class Visit>
void scan_column(const Round& round, std::size_t column, Visit visit) noexcept {
    const Reports reports = round.reports;
    const std::span<const std::uint32_t> picks = round.picks;
    if (reports.pointers != nullptr) {
        for (std::size_t row = 0; row < picks.size(); ++row) visit(row, reports.at(picks[row], column));
        return;
    }
    const std::byte* const top = reports.address(0, column);
    const std::ptrdiff_t pitch = reports.rows > 1 ? reports.row_stride * reports.element_size() : 0;
    const bool in_order = reports.names == nullptr && picks.size() == reports.rows;
    const auto scan = [&](auto value) {
        if (in_order && pitch == sizeof value) {  // a loop that the compiler can vectorise
            for (std::size_t row = 0; row < picks.size(); ++row) {
                std::memcpy(&value, top + row * sizeof value, sizeof value);
                visit(row, static_cast<double>(value));
            }
            return;
        }
        for (std::size_t row = 0; row < picks.size(); ++row) {
            const auto place = static_cast<std::ptrdiff_t>(in_order ? row : picks[row]);
            std::memcpy(&value, top + place * pitch, sizeof value);
            visit(row, static_cast<double>(value));
        }
    };
    with_element(reports.type, scan);
}

// Scratch space that turns a round's rows into reporters.
class ReporterLists {
public:
    // Does all that may allocate.
    void prepare(const Round& round, Domain domain, double epsilon, bool noisy);
    // Call once the round's newcomers are added to the groupings.
    void find_slots(const Round& round, Groupings& groupings) noexcept;

    const ReporterView& everyone() const noexcept { return everyone_; }
    // Those with a usable value in a column. The result holds until the next call.
    ReporterView present(const Round& round, std::size_t column) noexcept;

private:
    struct Lists {
        std::vector<Slot> slots;
        std::vector<double> masses;
        std::vector<std::uint64_t> keys;
    };
    void weigh(const Round& round, double epsilon);

    Domain domain_ = Domain::reals;
    ReporterView everyone_;
    Lists all_;
    Lists some_;
    std::vector<double> sorted_;
};

// Copies a column's usable values to the start of `out`, and returns them.
std::span<double> usable_values(const Round& round, Domain domain, std::size_t column, std::span<double> out) noexcept;

}  // namespace orme::product
