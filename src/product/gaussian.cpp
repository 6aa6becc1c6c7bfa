// Method `gaussian`: the share of values above a rough centre tells how far that centre is from the mean.
#include <algorithm>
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
            const Voters voters = voters_in(round, column, values.size(), results);
            if (values.empty()) continue;
            const Location median = locate(values, 0.5);
            usable_values(round, Domain::reals, column, values_);  // in the voters' order again
            estimate_column(values, voters, median, column, results);
        }
    }

    void estimate_column(std::span<const double> values, const Voters& voters, const Location& median,
                         std::size_t column, Results& results) noexcept {
        const double centre = median.centre;
        const std::size_t questions = std::find(values.begin(), values.end(), centre) != values.end() ? kQuestions : 1;
        Poll& poll = poll_of(0);
        begin(poll, 0, voters, 1, questions);
        double plain = 0;
        double share = 0;
        for (std::size_t question = 0; question < questions; ++question) {
            const double bar = question == 0 ? centre : std::nextafter(centre, -HUGE_VAL);
            std::transform(values.begin(), values.end(), poll.bits(), [bar](double value) { return value > bar; });
            plain += voters.share_of_ones(poll.bits()) / static_cast<double>(questions);
            share += poll.ask() / static_cast<double>(questions);
        }
        results.warnings |= poll.split().warnings();
        end_step();

        // A share within half a voter of 0 or 1 says no more than that.
        const double edge = 0.5 / static_cast<double>(values.size());
        const auto deviations = [edge](double part) { return normal_quantile(std::clamp(part, edge, 1 - edge)); };
        results.estimate[column] = median.within(centre + scale_ * deviations(share));
        if (values.size() < 2) return;
        // Near the middle, a share of 1 is worth sqrt(2 pi) deviations.
        const double slope = std::sqrt(2 * std::numbers::pi / effective_count(voters.masses, voters.size()));
        const double noise = noisy() ? slope * std::sqrt(noise_variance(1)) : 0;
        const double error = robust_error(slope / 2, deviations(share) - deviations(plain), noise, 0);
        results.standard_error[column] = std::min(scale_ * error, std::numeric_limits<double>::max());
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
