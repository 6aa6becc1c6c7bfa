#include "product/plain_mean.hpp"

#include <algorithm>
#include <cmath>

#include "base/storage.hpp"
#include "product/summary.hpp"

namespace orme::product {
namespace {

class PlainMean final : public Method {
public:
    explicit PlainMean(Domain domain) : domain_(domain) {}
    std::unique_ptr<Method> clone() const override { return std::make_unique<PlainMean>(*this); }

    void prepare(const Round& round, Team /*team*/) override {
        require_data(round, domain_);
        extend(values_, round.rows());
        make_room(weights_, round.weights.size());
    }

    void commit(const Round& round, Team /*team*/, Results& results) noexcept override {
        for (std::size_t column = 0; column < round.dim(); ++column) {
            const std::span<const double> values = usable_values(round, domain_, column, values_);
            results.warnings |= column_warnings(round, domain_, column, values.size());
            Average result{kMissing, kMissing};
            if (!values.empty()) {
                gather_weights(round, column);
                result = average(values, weights_);
            }
            if (domain_ == Domain::bits && !values.empty()) {
                result.standard_error = share_error(result.mean, effective_count(weights_, values.size()));
            }
            results.estimate[column] = result.mean;
            results.standard_error[column] = result.standard_error;
        }
        if ((results.warnings & ORME_WARN_INVALID_VALUE) != 0) remove_unusable(round, domain_, results.reporters);
    }

    void forget(Source /*source*/) noexcept override {}
    void save(Writer& /*writer*/) const override {}
    void load(Reader& /*reader*/, std::size_t /*known_sources*/) override {}

private:
    // Scaled by a power of two, so that the largest of the column is near 1.
    void gather_weights(const Round& round, std::size_t column) noexcept {
        weights_.clear();
        if (round.weights.empty()) return;
        scan_column(round, column, [&](std::size_t row, double value) {
            if (usable(round, domain_, value)) weights_.push_back(round.weights[row]);
        });
        const int exponent = std::ilogb(*std::max_element(weights_.begin(), weights_.end()));
        for (double& weight : weights_) weight = std::ldexp(weight, -exponent);
    }

    Domain domain_;
    Scratch<std::vector<double>> values_;
    Scratch<std::vector<double>> weights_;
};

}  // namespace

std::unique_ptr<Method> make_plain_mean(Domain domain) { return std::make_unique<PlainMean>(domain); }

}  // namespace orme::product
