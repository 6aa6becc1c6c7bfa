// Method `gaussian`: the share of values above a rough centre tells how far that centre is from the mean.
#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <numbers>

#include "core/normal.hpp"
#include "product/plain_mean.hpp"
#include "product/product.hpp"
#include "product/product_method.hpp"
#include "product/summary.hpp"

namespace orme::product {
namespace {

// "Above the centre?" and "at or above it?". Their mean counts a value on the centre as half above.
constexpr std::size_t kQuestions = 2;

// Of the values, those above the centre: plainly counted, by the groups' median, and just to each side of it.
struct Shares {
    double plain = 0;
    double median = 0;
    double low = 0;
    double high = 0;
};

// The share of the values that would have to be added for a `sound` share of them to be normal with a mean `shift`
// deviations from the centre. Liars can only add values, so at the true mean it is 0, but for chance.
double shortfall(std::span<const double> values, double centre, double scale, double shift, double sound) noexcept {
    constexpr std::size_t bins = 12;
    constexpr double width = 0.5;
    constexpr double start = -width * bins / 2;
    std::array<double, bins> counts{};
    for (const double value : values) {
        const double place = ((value - centre) / scale - shift - start) / width;
        if (place >= 0 && place < bins) ++counts[static_cast<std::size_t>(place)];
    }
    const auto above = [](std::size_t edge) {
        return std::erfc((start + width * static_cast<double>(edge)) / std::numbers::sqrt2) / 2;
    };
    double missing = 0;
    for (std::size_t bin = 0; bin < bins; ++bin) {
        const double expected = sound * (above(bin) - above(bin + 1));
        missing += std::max(0.0, expected - counts[bin] / static_cast<double>(values.size()));
    }
    return missing;
}

class Gaussian final : public ProductMethod {
public:
    Gaussian(const Settings& settings, std::size_t sources)
        : ProductMethod(settings, Domain::reals, 1, sources), scale_(settings.scale) {}
    std::unique_ptr<Method> clone() const override { return std::make_unique<Gaussian>(*this); }

    void prepare(const Round& round, Team team) override {
        reserve(round, team, kQuestions);
        extend(values_, round.rows());
    }

private:
    void estimate(const Round& round, Team /*team*/, Results& results) noexcept override {
        for (std::size_t column = 0; column < round.dim(); ++column) {
            const std::span<double> values = usable_values(round, Domain::reals, column, values_);
            const ReporterView reporters = reporters_in(round, column, values.size(), results);
            if (values.empty()) continue;
            const Location median = locate(values, 0.5);
            usable_values(round, Domain::reals, column, values_);  // in the reporters' order again
            estimate_column(values, reporters, median, column, results);
        }
    }

    void estimate_column(std::span<const double> values, const ReporterView& reporters, const Location& median,
                         std::size_t column, Results& results) noexcept {
        const Shares shares = shares_above(values, reporters, median.centre, results);
        // A share within half a reporter of 0 or 1 says no more than that.
        const double edge = 0.5 / static_cast<double>(values.size());
        const auto deviations = [edge](double part) { return normal_quantile(std::clamp(part, edge, 1 - edge)); };
        const double shift = settle_tie(values, median.centre, deviations(shares.median),
                                        {deviations(shares.low), deviations(shares.high)});
        results.estimate[column] = median.within(median.centre + scale_ * shift);
        if (values.size() < 2) return;
        // Near the middle, a share of 1 is worth sqrt(2 pi) deviations.
        const double slope = std::sqrt(2 * std::numbers::pi / effective_count(reporters.masses, reporters.size()));
        const double noise = noisy() ? slope * std::sqrt(noise_variance(1)) : 0;
        const double error = robust_error(slope / 2, shift - deviations(shares.plain), noise, 0);
        results.standard_error[column] = std::min(scale_ * error, std::numeric_limits<double>::max());
    }

    Shares shares_above(std::span<const double> values, const ReporterView& reporters, double centre,
                        Results& results) noexcept {
        const std::size_t questions = std::find(values.begin(), values.end(), centre) != values.end() ? kQuestions : 1;
        const double part = 1 / static_cast<double>(questions);
        const double margin = 0.25 / std::sqrt(static_cast<double>(values.size()));
        GroupMedian& step = scratch_of(0);
        const std::size_t pitch = GroupMedian::width(questions);
        std::uint8_t* const bits = step.bits();
        std::fill_n(bits, values.size() * pitch, 0);
        double above = 0;
        for (std::size_t reporter = 0; reporter < values.size(); ++reporter) {
            const int over = values[reporter] > centre ? 1 : 0;
            const int reaches = values[reporter] >= centre ? 1 : 0;
            bits[reporter * pitch] = static_cast<std::uint8_t>(over);
            if (questions > 1) bits[reporter * pitch + 1] = static_cast<std::uint8_t>(reaches);
            above += (over + reaches) * (reporters.masses.empty() ? 1 : reporters.masses[reporter]);
        }
        count_bits(step, 0, reporters, 1, questions);
        Shares shares{above / 2 / reporters.mass()};
        for (std::size_t question = 0; question < questions; ++question) {
            shares.median += part * step.median(question);
            shares.low += part * step.quantile(0.5 - margin);
            shares.high += part * step.quantile(0.5 + margin);
        }
        results.warnings |= step.split().warnings();
        end_step();
        return shares;
    }

    // Signs about a median cut the sources in half, so the groups' median is often a tie, and the guarantee holds for
    // either side of it. A side wins only if it fits the round's values better than chance could explain.
    double settle_tie(std::span<const double> values, double centre, double middle,
                      std::array<double, 2> sides) const noexcept {
        const double chance = 2 / std::sqrt(static_cast<double>(values.size()));
        // A shift moves the shortfall by at most this much of itself: the height of the normal density.
        constexpr double steepest = 0.4;
        if (steepest * (sides[1] - sides[0]) <= chance) return middle;
        const auto misfit = [&](double shift) { return shortfall(values, centre, scale_, shift, 1 - epsilon()); };
        const double low = misfit(sides[0]);
        const double high = misfit(sides[1]);
        if (std::min(low, high) >= misfit(middle) - chance) return middle;
        return low < high ? sides[0] : sides[1];
    }

    double scale_;
    Scratch<std::vector<double>> values_;
};

}  // namespace

std::unique_ptr<Method> make_gaussian(const Settings& settings, std::size_t sources) {
    if (settings.epsilon == 0) return make_plain_mean(Domain::reals);
    return std::make_unique<Gaussian>(settings, sources);
}

}  // namespace orme::product
