// Method `block`: the tail integral along many directions at once, and the point that fits them best.
#include <algorithm>
#include <array>
#include <numeric>

#include "base/error.hpp"
#include "product/minimax.hpp"
#include "product/plain_mean.hpp"
#include "product/product.hpp"
#include "product/tail_integral.hpp"

namespace orme::product {
namespace {

// Each direction costs a pass over the reporters at every threshold.
constexpr std::size_t kMostDirections = 16384;

// A missing value stands in as the centre, which shrinks a coordinate's mean offset by the share that is `present`.
// This undoes that. Below one half it would magnify the fit's errors, so there it falls back toward the centre.
double undo_gaps(double offset, double present) noexcept {
    const double floor = std::max(present, 0.5);
    return offset * present / (floor * floor);
}

class Block final : public TailIntegral {
public:
    Block(const Settings& settings, std::size_t sources)
        : TailIntegral(settings, Grid(settings), sources),
          horizon_(settings.horizon),
          requested_(static_cast<std::size_t>(settings.directions)) {}
    std::unique_ptr<Method> clone() const override { return std::make_unique<Block>(*this); }

    void prepare(const Round& round, Team team) override {
        const std::size_t dim = round.dim();
        if (dim > kMostBlockDim) {
            fail(ORME_ERROR_LIMIT, "a report has ", dim, " values, but the limit for method block is ", kMostBlockDim,
                 "; nonparametric takes any number of independent ones");
        }
        const std::size_t count = requested_ > 0 && dim > 1 ? requested_ : default_directions(dim, horizon_);
        if (count < dim) {
            fail(ORME_ERROR_ARGUMENT, "directions is ", count, ", but must be at least the ", dim,
                 " values in a report");
        }
        reserve_directions(round, team, count);
        along_.resize(count);
        // The number of entries tells the dimension, as it rises with it.
        if (directions_.size() == count * dim) return;
        directions_.resize(count * dim);
        draw_directions(seed(), dim, directions_);
    }

private:
    using Point = std::array<double, kMostBlockDim>;
    using ColumnSummaries = std::array<ColumnSummary, kMostBlockDim>;

    void estimate(const Round& round, Team team, Results& results) noexcept override {
        ColumnSummaries summaries;
        Point present{};
        const double mass = everyone().mass();
        for (std::size_t column = 0; column < round.dim(); ++column) {
            present[column] = summarise_column(round, column, summaries[column], results).mass() / mass;
        }
        project(round, summaries);
        integrate(everyone(), team, along_, results);
        Point fit{};
        minimax_fit(directions_, along_, {fit.data(), round.dim()});
        for (std::size_t column = 0; column < round.dim(); ++column) {
            if (present[column] > 0)
                report(summaries[column], undo_gaps(fit[column], present[column]), column, results);
        }
    }

    void project(const Round& round, const ColumnSummaries& summaries) noexcept {
        const std::size_t dim = round.dim();
        Point offsets{};
        for (std::size_t row = 0; row < round.rows(); ++row) {
            for (std::size_t column = 0; column < dim; ++column) {
                const double value = round.at(row, column);
                offsets[column] = round.usable(value) ? offset(value, summaries[column]) : 0;
            }
            for (std::size_t index = 0; index < along_.size(); ++index) {
                const double* const direction = &directions_[index * dim];
                along_[index] = std::inner_product(direction, direction + dim, offsets.begin(), 0.0);
            }
            place(row, along_);
        }
    }

    std::uint64_t horizon_;
    std::size_t requested_;
    Scratch<std::vector<double>> directions_;
    Scratch<std::vector<double>> along_;  // each direction: one reporter's offset, and later the mean
};

}  // namespace

std::unique_ptr<Method> make_block(const Settings& settings, std::size_t sources) {
    const TailBound checked(settings);
    if (settings.directions > kMostDirections) {
        fail(ORME_ERROR_LIMIT, "directions is ", settings.directions, ", but the limit is ", kMostDirections);
    }
    if (settings.epsilon == 0) return make_plain_mean(Domain::reals);
    return std::make_unique<Block>(settings, sources);
}

}  // namespace orme::product
