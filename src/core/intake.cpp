#include "core/intake.hpp"

#include <algorithm>
#include <cstring>
#include <limits>
#include <numeric>

#include "base/error.hpp"

namespace orme {
namespace {

std::string describe_row(const Reports& reports, std::size_t row) {
    const std::string place = "row " + std::to_string(row);
    return reports.names == nullptr ? place : place + " (source " + quote(reports.names[row]) + ")";
}

void check_limits(const Reports& reports, bool sharded) {
    const std::size_t most_rows = sharded ? ORME_MAX_SHARDED_SOURCES : ORME_MAX_SOURCES;
    if (reports.rows > most_rows) {
        fail(ORME_ERROR_LIMIT, "the round has ", reports.rows, " rows, but the limit is ", most_rows,
             sharded ? " when sharded" : "");
    }
    if (reports.dim > ORME_MAX_DIM) {
        fail(ORME_ERROR_LIMIT, "a report has ", reports.dim, " values, but the limit is ", ORME_MAX_DIM);
    }
    const auto reach = [](std::size_t count, std::ptrdiff_t stride) {
        return count > 1 ? static_cast<double>(count - 1) * std::abs(static_cast<double>(stride)) : 0;
    };
    const double elements = reach(reports.rows, reports.row_stride) + reach(reports.dim, reports.column_stride);
    if (elements > static_cast<double>(std::numeric_limits<std::ptrdiff_t>::max()) / 16) {
        fail(ORME_ERROR_LIMIT, "the strides ", reports.row_stride, " and ", reports.column_stride,
             " reach past the end of any memory");
    }
}

void check_names(const Reports& reports, const SourceTable& table) {
    if (!table.named()) {
        if (reports.names != nullptr) {
            fail(ORME_ERROR_ARGUMENT, "the round has names, but this estimator knows its sources by position; ",
                 "create it with 0 sources to know them by name");
        }
        if (reports.rows != table.size()) {
            fail(ORME_ERROR_SHAPE, "the round has ", reports.rows, " rows, but the estimator has ", table.size(),
                 " sources");
        }
        return;
    }
    if (reports.names == nullptr && reports.rows > 0) {
        fail(ORME_ERROR_ARGUMENT, "the round has no names, but this estimator knows its sources by name");
    }
    // Only a round that could pass the limit pays for a second look-up.
    const bool near_limit = table.size() + reports.rows > ORME_MAX_SOURCES;
    std::size_t known = table.size();
    for (std::size_t row = 0; row < reports.rows; ++row) {
        if (reports.names[row] == nullptr) fail_at_row(row, ORME_ERROR_ARGUMENT, "the name of row ", row, " is NULL");
        const std::string_view name(reports.names[row], strnlen(reports.names[row], ORME_MAX_NAME_BYTES + 1));
        if (name.size() > ORME_MAX_NAME_BYTES) {
            fail_at_row(row, ORME_ERROR_LIMIT, "the name of row ", row, " is longer than the limit of ",
                        ORME_MAX_NAME_BYTES, " bytes");
        }
        if (const char* fault = name_fault(name)) {
            fail_at_row(row, ORME_ERROR_ARGUMENT, "the name of row ", row, " ", fault);
        }
        if (near_limit && !table.find(name) && ++known > ORME_MAX_SOURCES) {
            fail(ORME_ERROR_LIMIT, "the round's new names would pass the limit of ", ORME_MAX_SOURCES,
                 " sources; forget some first");
        }
    }
}

void check_rows(const Reports& reports) {
    if (reports.rows > 0 && reports.dim > 0 && reports.base == nullptr && reports.pointers == nullptr) {
        fail(ORME_ERROR_ARGUMENT, "reports is NULL");
    }
    const bool row_pointers = reports.pointers != nullptr && reports.dim > 0 && !reports.in_pieces();
    for (std::size_t row = 0; row_pointers && row < reports.rows; ++row) {
        if (reports.pointers[row] == nullptr) {
            fail_at_row(row, ORME_ERROR_ARGUMENT, describe_row(reports, row), " is NULL");
        }
    }
    for (std::size_t row = 0; reports.weights != nullptr && row < reports.rows; ++row) {
        const double weight = reports.weights[row];
        if (!std::isfinite(weight) || weight < 0) {
            fail_at_row(row, ORME_ERROR_ARGUMENT, describe_row(reports, row), " has weight ", weight,
                        ", but a weight must be finite and at least 0");
        }
    }
}

constexpr const char* kTypeRule = ", but must be ORME_F64, ORME_F32, ORME_F16 or ORME_BF16";

// Fills `ends` with the running sum of the pieces' sizes.
void add_up_sizes(const Pieces& pieces, std::vector<std::size_t>& ends) {
    if (pieces.sizes == nullptr) fail(ORME_ERROR_ARGUMENT, "sizes is NULL");
    if (pieces.count > ORME_MAX_DIM) {
        fail(ORME_ERROR_LIMIT, "a report has ", pieces.count, " pieces, but the limit is ", ORME_MAX_DIM);
    }
    std::size_t dim = 0;
    for (std::size_t piece = 0; piece < pieces.count; ++piece) {
        if (pieces.sizes[piece] > ORME_MAX_DIM - dim) {
            fail(ORME_ERROR_LIMIT, "piece ", piece, " has ", pieces.sizes[piece],
                 " values, which takes a report past the limit of ", ORME_MAX_DIM);
        }
        dim += pieces.sizes[piece];
    }
    ends.resize(pieces.count);
    std::partial_sum(pieces.sizes, pieces.sizes + pieces.count, ends.begin());
}

// Checks the pieces' types, and returns one that holds every value that counts.
int common_type(const Reports& reports) {
    if (reports.rows == 0 || reports.dim == 0) return ORME_F32;
    if (reports.pieces.types == nullptr) fail(ORME_ERROR_ARGUMENT, "types is NULL");
    bool doubles = false;
    for (std::size_t row = 0; row < reports.rows; ++row) {
        const bool absent = reports.weights != nullptr && reports.weights[row] == 0;
        for (std::size_t index = 0; index < reports.pieces.count; ++index) {
            const Piece piece = reports.piece(row, index);
            if (piece.values == nullptr || reports.pieces.sizes[index] == 0) continue;
            if (!is_type(piece.type)) {
                fail_at_row(row, ORME_ERROR_ARGUMENT, "the type of piece ", index, " of ", describe_row(reports, row),
                            " is ", piece.type, kTypeRule);
            }
            doubles = doubles || (piece.type == ORME_F64 && !absent);
        }
    }
    return doubles ? ORME_F64 : ORME_F32;
}

template <class T>
std::size_t leading_usable(const Round& round) noexcept {
    const std::byte* const top = round.reports.address(0, 0);
    const std::ptrdiff_t pitch = round.reports.row_stride * static_cast<std::ptrdiff_t>(sizeof(T));
    std::size_t row = 0;
    for (; row < round.reports.rows; ++row) {
        if (!round.usable(read_as<double, T>(top + static_cast<std::ptrdiff_t>(row) * pitch))) break;
    }
    return row;
}

// How many rows from the top plainly count, by their first value. In a large round that is mostly all of them.
std::size_t plain_rows(const Round& round) noexcept {
    const Reports& reports = round.reports;
    if (reports.weights != nullptr || reports.pointers != nullptr || reports.dim == 0 || reports.rows < 2) return 0;
    return with_element(reports.type, [&]<class Given>(Given) { return leading_usable<Given>(round); });
}

}  // namespace

void fail_without_data(bool saw_invalid) {
    fail(ORME_ERROR_NO_DATA, "the round has no usable value: ",
         saw_invalid ? "each is missing, infinite or outside minimum and maximum"
                     : "it is empty, or each value is missing or has weight 0");
}

Round Intake::admit(Reports reports, SourceTable& table, const Settings& settings, bool sharded) {
    if (!is_type(reports.type)) fail(ORME_ERROR_ARGUMENT, "type is ", reports.type, kTypeRule);
    if (reports.in_pieces()) {
        add_up_sizes(reports.pieces, piece_ends_);
        reports.pieces.ends = piece_ends_.data();
        reports.dim = piece_ends_.back();
    }
    check_limits(reports, sharded);
    check_names(reports, table);
    check_rows(reports);
    if (reports.in_pieces()) reports.type = common_type(reports);
    if (table.named()) identify(reports, table);

    Round round{{reports, {}}, {}, {}, table.size(), settings.minimum, settings.maximum, sharded};
    warnings_ = 0;
    picks_.resize(reports.rows);
    std::size_t kept = 0;
    if (table.named()) {
        sources_.resize(reports.rows);
        for (const std::uint64_t entry : order_) {
            sources_[kept] = static_cast<Source>(entry >> 32U);
            picks_[kept] = static_cast<std::uint32_t>(entry);
            kept += counts(round, picks_[kept]) ? 1 : 0;
        }
    } else {
        kept = plain_rows(round);
        if (in_order_ < kept) std::iota(picks_.data() + in_order_, picks_.data() + kept, in_order_);
        in_order_ = static_cast<std::uint32_t>(kept);
        for (std::uint32_t row = in_order_; row < reports.rows; ++row) {
            picks_[kept] = row;
            kept += counts(round, row) ? 1 : 0;
        }
    }
    if (kept == 0) fail_without_data(warnings_ != 0);
    round.picks = {picks_.data(), kept};
    round.sources = {table.named() ? sources_.data() : picks_.data(), kept};

    weights_.resize(reports.weights == nullptr ? 0 : kept);
    for (std::size_t row = 0; row < weights_.size(); ++row) weights_[row] = reports.weights[picks_[row]];
    round.weights = weights_;
    return round;
}

void Intake::identify(const Reports& reports, SourceTable& table) {
    order_.resize(reports.rows);
    for (std::size_t row = 0; row < reports.rows; ++row) {
        const std::optional<Source> known = table.find(reports.names[row]);
        order_[row] = std::uint64_t{known ? *known : table.add(reports.names[row])} << 32U | row;
    }
    if (!std::is_sorted(order_.begin(), order_.end())) std::sort(order_.begin(), order_.end());
    const auto twice = std::adjacent_find(order_.begin(), order_.end(),
                                          [](std::uint64_t a, std::uint64_t b) { return a >> 32U == b >> 32U; });
    if (twice != order_.end()) {
        const auto first = static_cast<std::uint32_t>(twice[0]);
        const auto second = static_cast<std::uint32_t>(twice[1]);
        fail_at_row(second, ORME_ERROR_ARGUMENT, "source ", quote(reports.names[first]),
                    " reports twice in this round, in rows ", first, " and ", second);
    }
}

inline bool Intake::counts(const Round& round, std::size_t row) noexcept {
    if (round.reports.weights != nullptr && round.reports.weights[row] == 0) return false;
    if (round.sharded) return true;
    const Pieces& pieces = round.reports.pieces;
    for (std::size_t column = 0; column < round.dim(); ++column) {
        if (round.reports.in_pieces() && round.reports.piece(row, pieces.holding(column)).values == nullptr) {
            column = pieces.ends[pieces.holding(column)] - 1;
            continue;
        }
        const double value = round.reports.at(row, column);
        if (round.usable(value)) return true;
        if (round.invalid(value)) warnings_ |= ORME_WARN_INVALID_VALUE;
    }
    return false;
}

}  // namespace orme
