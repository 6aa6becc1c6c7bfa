// Either spectral method at epsilon 0: nobody lies, so nothing is remembered and the result is the weighted mean.
#include <algorithm>
#include <cmath>

#include "spectral/spectral.hpp"
#include "spectral/two_pass_method.hpp"

namespace orme {
namespace {

class Mean final : public TwoPassMethod {
public:
    Mean() : TwoPassMethod({}) {}

    std::unique_ptr<Method> clone() const override { return std::make_unique<Mean>(*this); }
    void forget(Source /*source*/) noexcept override {}
    void save(Writer& /*writer*/) const override {}
    void load(Reader& /*reader*/, std::size_t /*known_sources*/) override {}

private:
    void scale(const StripVisit& /*visit*/, const Spreads& /*spreads*/, double* /*scales*/,
               PerColumn<double>& /*units*/) noexcept override {}

    // Here the scale is the furthest distance. A power of two above it clips nothing and rounds nothing.
    void limit(const StripVisit& visit, const Locations& locations, Limits& out) noexcept override {
        for (std::size_t i = 0; i < visit.width; ++i) {
            const double furthest = locations.scales[visit.first + i];
            clip_only(out, i, furthest > 0 ? std::ldexp(1, std::ilogb(furthest) + 1) : 0);
            out.half_wild_value[i] = HUGE_VAL;
        }
    }

    unsigned weigh(const Round& /*round*/, Team /*team*/, std::span<double> weights) override {
        std::fill(weights.begin(), weights.end(), 1.0);
        return 0;
    }
    void remember(const Round& /*round*/) noexcept override {}
};

}  // namespace

std::unique_ptr<Method> make_mean() { return std::make_unique<Mean>(); }

}  // namespace orme
