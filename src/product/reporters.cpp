#include "product/reporters.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/error.hpp"
#include "base/storage.hpp"
#include "core/weights.hpp"
#include "product/draws.hpp"

namespace orme::product {
namespace {

// Capped weights are below 2, so ORME_MAX_SOURCES of them in this unit sum to under 2^53, where doubles are exact.
constexpr double kMassUnit = 0x1p28;

bool has_data(const Round& round, Domain domain, std::size_t row) noexcept {
    for (std::size_t column = 0; column < round.dim(); ++column) {
        if (usable(round, domain, round.at(row, column))) return true;
    }
    return false;
}

// A named source's noise follows its name, and so does not depend on the order of arrival.
std::uint64_t key_of(const Round& round, std::size_t row) noexcept {
    if (round.reports.names == nullptr) return round.sources[row];
    std::uint64_t key = 0;
    for (const char* letter = round.reports.names[round.picks[row]]; *letter != '\0'; ++letter) {
        key = draw(key, static_cast<unsigned char>(*letter));
    }
    return key;
}

}  // namespace

double ReporterView::mass() const noexcept {
    return masses.empty() ? static_cast<double>(size()) : std::accumulate(masses.begin(), masses.end(), 0.0);
}

double ReporterView::share_of_ones(const std::uint8_t* bits) const noexcept {
    if (masses.empty()) return std::accumulate(bits, bits + size(), std::uint32_t{0}) / mass();
    return std::inner_product(masses.begin(), masses.end(), bits, 0.0) / mass();
}

void require_data(const Round& round, Domain domain) {
    for (std::size_t row = 0; row < round.rows(); ++row) {
        if (has_data(round, domain, row)) return;
    }
    double example = kMissing;
    for (std::size_t column = 0; !round.usable(example); ++column) example = round.at(0, column);
    fail(ORME_ERROR_NO_DATA, "the round has no usable value: method binary takes only 0 and 1, but row ",
         round.picks[0], " has ", example, " and no row has either");
}

unsigned column_warnings(const Round& round, Domain domain, std::size_t column, std::size_t usable_values) noexcept {
    bool invalid = false;
    if (usable_values < round.rows()) {
        scan_column(round, column,
                    [&](std::size_t, double value) { invalid |= !std::isnan(value) && !usable(round, domain, value); });
    }
    return count_warnings(usable_values) | (invalid ? unsigned{ORME_WARN_INVALID_VALUE} : 0U);
}

void remove_unusable(const Round& round, Domain domain, std::vector<Source>& reporters) noexcept {
    std::size_t kept = 0;
    for (std::size_t row = 0; row < round.rows(); ++row) {
        reporters[kept] = reporters[row];
        kept += has_data(round, domain, row) ? 1 : 0;
    }
    reporters.resize(kept);
}

std::span<double> usable_values(const Round& round, Domain domain, std::size_t column, std::span<double> out) noexcept {
    std::size_t count = 0;
    scan_column(round, column, [&](std::size_t, double value) {
        out[count] = value;
        count += usable(round, domain, value) ? 1 : 0;
    });
    return out.first(count);
}

void ReporterLists::prepare(const Round& round, Domain domain, double epsilon, bool noisy) {
    domain_ = domain;
    for (Lists* lists : {&all_, &some_}) {
        extend(lists->slots, round.rows());
        extend(lists->masses, round.weights.size());
        extend(lists->keys, noisy ? round.rows() : 0);
    }
    everyone_ = {{}, {all_.masses.data(), round.weights.size()}, {all_.keys.data(), noisy ? round.rows() : 0}};
    for (std::size_t row = 0; row < everyone_.keys.size(); ++row) all_.keys[row] = key_of(round, row);
    if (!round.weights.empty()) weigh(round, epsilon);
}

// A row with nothing of the domain is no reporter, and has no part in setting the cap.
void ReporterLists::weigh(const Round& round, double epsilon) {
    std::vector<double>& capped = some_.masses;
    std::size_t count = 0;
    for (std::size_t row = 0; row < round.rows(); ++row) {
        const bool reports = has_data(round, domain_, row);
        all_.masses[row] = reports ? 1 : 0;
        if (reports) capped[count++] = round.weights[row];
    }
    make_room(sorted_, round.rows());
    cap_weights({capped.data(), count}, epsilon, sorted_);
    for (std::size_t row = 0, next = 0; row < round.rows(); ++row) {
        if (all_.masses[row] > 0) all_.masses[row] = std::max(1.0, std::round(capped[next++] * kMassUnit));
    }
}

void ReporterLists::find_slots(const Round& round, Groupings& groupings) noexcept {
    everyone_.slots = groupings.slots_of(round.sources, all_.slots);
    everyone_.in_order = everyone_.slots.data() == round.sources.data() && round.sources.back() == round.rows() - 1;
}

ReporterView ReporterLists::present(const Round& round, std::size_t column) noexcept {
    const bool weighted = !everyone_.masses.empty();
    const bool noisy = !everyone_.keys.empty();
    std::size_t count = 0;
    scan_column(round, column, [&](std::size_t row, double value) {
        some_.slots[count] = everyone_.slots[row];
        if (weighted) some_.masses[count] = everyone_.masses[row];
        if (noisy) some_.keys[count] = everyone_.keys[row];
        count += usable(round, domain_, value) ? 1 : 0;
    });
    return {{some_.slots.data(), count},
            {some_.masses.data(), weighted ? count : 0},
            {some_.keys.data(), noisy ? count : 0}};
}

}  // namespace orme::product
