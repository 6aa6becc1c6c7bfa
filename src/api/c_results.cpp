// The calls that read an estimator.
#include <algorithm>

#include "api/boundary.hpp"
#include "review/health/health.hpp"

using orme::guarded;
using orme::required;

namespace {

template <class T>
std::span<T> output(T* out, size_t size, size_t expected, const char* what) {
    if (size > 0 || expected > 0) required(out, "out");
    if (size != expected) {
        orme::fail(ORME_ERROR_SHAPE, "out has room for ", size, " values, but there are ", expected, " ", what);
    }
    return {out, size};
}

template <class T>
void copy_out(const std::vector<double>& values, T* out, size_t dim) {
    std::transform(values.begin(), values.end(), output(out, dim, values.size(), "coordinates").begin(),
                   [](double value) { return static_cast<T>(value); });
}

template <class T>
std::span<T> for_each_source(const orme::Estimator& estimator, T* out, size_t sources) {
    return output(out, sources, estimator.sources().size(), "sources");
}

const orme::review::Health& health_of(const orme_estimator* estimator) {
    const orme::review::Health* health = required(estimator, "estimator")->health();
    if (health == nullptr)
        orme::fail(ORME_ERROR_UNSUPPORTED, "this estimator does not judge its sources; that needs health=true");
    return *health;
}

}  // namespace

orme_status orme_estimate(const orme_estimator* estimator, double* out, size_t dim) {
    return guarded([&] { copy_out(required(estimator, "estimator")->estimated().estimate, out, dim); });
}

orme_status orme_estimate_f32(const orme_estimator* estimator, float* out, size_t dim) {
    return guarded([&] { copy_out(required(estimator, "estimator")->estimated().estimate, out, dim); });
}

orme_status orme_standard_error(const orme_estimator* estimator, double* out, size_t dim) {
    return guarded([&] { copy_out(required(estimator, "estimator")->estimated().standard_error, out, dim); });
}

orme_status orme_trust(const orme_estimator* estimator, double* out, size_t sources) {
    return guarded([&] {
        required(estimator, "estimator")->require_ratings();
        estimator->trust(for_each_source(*estimator, out, sources));
    });
}

orme_status orme_round_weights(const orme_estimator* estimator, double* out, size_t sources) {
    return guarded([&] {
        required(estimator, "estimator")->require_ratings();
        const orme::Results& results = estimator->results();
        const std::span<double> weights = for_each_source(*estimator, out, sources);
        std::fill(weights.begin(), weights.end(), 0.0);
        for (size_t i = 0; i < results.reporters.size(); ++i) weights[results.reporters[i]] = results.round_weights[i];
    });
}

orme_status orme_source_offsets(const orme_estimator* estimator, double* out, size_t sources, size_t dim) {
    return guarded([&] {
        required(estimator, "estimator")->require_calibration(&orme::Settings::learns_offsets, "offset");
        output(out, dim, estimator->estimated().estimate.size(), "coordinates");
        estimator->offsets({for_each_source(*estimator, out, sources).data(), sources * dim});
    });
}

orme_status orme_source_noise(const orme_estimator* estimator, double* out, size_t sources) {
    return guarded([&] {
        required(estimator, "estimator")->require_calibration(&orme::Settings::learns_noise, "noise");
        estimator->noise(for_each_source(*estimator, out, sources));
    });
}

orme_status orme_report_counts(const orme_estimator* estimator, uint64_t* out, size_t sources) {
    return guarded([&] {
        const auto& table = required(estimator, "estimator")->sources();
        const auto counts = for_each_source(*estimator, out, sources);
        for (size_t source = 0; source < counts.size(); ++source) counts[source] = table.report_count(source);
    });
}

orme_status orme_faulty(const orme_estimator* estimator, uint8_t* out, size_t sources) {
    return guarded([&] {
        const orme::review::Health& health = health_of(estimator);
        const auto flags = for_each_source(*estimator, out, sources);
        for (orme::Source source = 0; source < flags.size(); ++source) flags[source] = health.is_faulty(source) ? 1 : 0;
    });
}

size_t orme_event_count(const orme_estimator* estimator) {
    return estimator != nullptr && estimator->health() != nullptr ? estimator->health()->events().size() : 0;
}

orme_status orme_events(const orme_estimator* estimator, orme_table** out) {
    return orme::give(out, [&] { return health_of(estimator).event_table(); });
}

unsigned orme_warnings(const orme_estimator* estimator) { return estimator != nullptr ? estimator->warnings() : 0; }
size_t orme_round_count(const orme_estimator* estimator) { return estimator != nullptr ? estimator->rounds() : 0; }
size_t orme_dim(const orme_estimator* estimator) { return estimator != nullptr ? estimator->dim() : 0; }

size_t orme_source_count(const orme_estimator* estimator) {
    return estimator != nullptr ? estimator->sources().size() : 0;
}

int orme_has_named_sources(const orme_estimator* estimator) {
    return estimator != nullptr && estimator->sources().named() ? 1 : 0;
}

orme_status orme_find_source(const orme_estimator* estimator, const char* name, size_t* index) {
    return guarded([&] { *required(index, "index") = required(estimator, "estimator")->find(required(name, "name")); });
}

const char* orme_source_name(const orme_estimator* estimator, size_t index) {
    if (orme_has_named_sources(estimator) == 0 || index >= estimator->sources().size()) return nullptr;
    return estimator->sources().name(index).c_str();
}
