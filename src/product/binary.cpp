// Method `binary`: every value is a bit, and each coordinate is one step of GroupMedian.
#include <bit>
#include <cmath>

#include "product/plain_mean.hpp"
#include "product/product.hpp"
#include "product/product_method.hpp"
#include "product/summary.hpp"

namespace orme::product {
namespace {

// A place at which the double 1 has a bit set.
constexpr unsigned kOneBit = 52;

// Copies a column's usable values to `bits`, and returns their number.
std::size_t gather_bits(const Round& round, std::size_t column, std::uint8_t* bits) noexcept {
    // Mostly every value is a bit. Then v (v - 1) is 0 throughout, and no value needs a test of its own.
    std::uint64_t strays = round.usable(0) && round.usable(1) ? 0 : 1;
    scan_column(round, column, [&strays, bits](std::size_t row, double value) {
        bits[row] = static_cast<std::uint8_t>((std::bit_cast<std::uint64_t>(value) >> kOneBit) & 1U);
        strays |= std::bit_cast<std::uint64_t>(value * (value - 1)) << 1U;
    });
    if (strays == 0) return round.rows();

    std::size_t count = 0;
    scan_column(round, column, [&](std::size_t row, double value) {
        bits[count] = bits[row];
        count += usable(round, Domain::bits, value) ? 1 : 0;
    });
    return count;
}

class Binary final : public ProductMethod {
public:
    Binary(const Settings& settings, std::size_t sources)
        : ProductMethod(settings, Domain::bits, 1, sources), gamma_(settings.gamma) {}
    std::unique_ptr<Method> clone() const override { return std::make_unique<Binary>(*this); }
    void prepare(const Round& round, Team team) override { reserve(round, team, 1); }

private:
    void estimate(const Round& round, Team /*team*/, Results& results) noexcept override {
        GroupMedian& step = scratch_of(0);
        for (std::size_t column = 0; column < round.dim(); ++column) {
            const ReporterView reporters =
                reporters_in(round, column, gather_bits(round, column, step.bits()), results);
            if (reporters.size() == 0) continue;
            const double plain = reporters.share_of_ones(step.bits());
            count_bits(step, 0, reporters, gamma_, 1);
            const double share = step.median(0);
            results.warnings |= step.split().warnings();
            end_step();

            const double effective = effective_count(reporters.masses, reporters.size());
            const double noise = noisy() ? std::sqrt(noise_variance(gamma_) / effective) : 0;
            results.estimate[column] = share;
            results.standard_error[column] =
                robust_error(share_error(plain, effective), share - plain, noise, step.coarseness());
        }
    }

    double gamma_;
};

}  // namespace

std::unique_ptr<Method> make_binary(const Settings& settings, std::size_t sources) {
    if (settings.epsilon == 0) return make_plain_mean(Domain::bits);
    return std::make_unique<Binary>(settings, sources);
}

}  // namespace orme::product
