// Either spectral method at epsilon 0: nobody lies, so nothing is remembered and the result is the weighted mean.
#include <algorithm>
#include <cmath>

#include "spectral/spectral.hpp"
#include "spectral/two_pass_method.hpp"

namespace orme {
namespace {

class Mean final : public TwoPassMethod {
public:
    explicit Mean(const Settings& settings) : TwoPassMethod({}, settings) {}

    std::unique_ptr<Method> clone() const override { return std::make_unique<Mean>(*this); }
    void forget(Source source) noexcept override { calibration_.forget(source); }
    void save(Writer& writer) const override { calibration_.save(writer); }
    void load(Reader& reader, std::size_t known_sources) override { calibration_.load(reader, known_sources); }

private:
    // Only residuals are measured in this unit. It is near the deviation of normal data, and clips next to nothing.
    void scale(const StripVisit& visit, const Spreads& spreads, double* /*scales*/,
               PerColumn<double>& units) noexcept override {
        for (std::size_t i = 0; i < visit.width; ++i)
            units[i] = std::fmax(std::max(spreads.inner[i], spreads.outer[i] / 10), 0);
    }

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

std::unique_ptr<Method> make_mean(const Settings& settings) { return std::make_unique<Mean>(settings); }

}  // namespace orme
