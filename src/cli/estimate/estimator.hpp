// The C API, with ownership and exceptions.
#pragma once

#include <orme.h>

#include <cstdint>
#include <deque>
#include <memory>
#include <string>
#include <vector>

#include "library/calls.hpp"
#include "read/rounds/round.hpp"

namespace orme::cli {

// Under this a source counts as distrusted.
constexpr double kDistrusted = 0.5;

struct Standing {
    std::size_t index;  // the library's
    Text name;          // holds until the estimator changes
    double trust;
    std::uint64_t reports;
};

class Estimator {
public:
    static Estimator create(const Settings& settings);
    // Both refuse settings that conflict with the saved ones. `bytes` are a part of the file at `path`.
    static Estimator load(const std::string& path, const Settings& settings);
    static Estimator load(Text bytes, const std::string& path, const Settings& settings);

    void set_threads(std::size_t threads);
    // False, with nothing changed, if the round has no usable value; orme_last_error then says why.
    bool push(const Round& round);
    void save(const std::string& path, const std::string& note);
    std::string saved(const std::string& note);
    Estimator clone() const;

    const orme_estimator* get() const { return handle_.get(); }
    // The value in force, or empty.
    std::string option(const char* name) const;
    bool rates_sources() const;
    void estimate(std::vector<double>& out) const;
    void standard_error(std::vector<double>& out) const;
    void trust(std::vector<double>& out) const;
    void report_counts(std::vector<std::uint64_t>& out) const;
    // Least trusted first, and then by name.
    std::vector<Standing> standings() const;

private:
    explicit Estimator(orme_estimator* handle) : handle_(handle, orme_destroy) {}
    static Estimator loaded(orme_status status, orme_estimator* handle, const std::string& path,
                            const Settings& settings);
    void set_note(const std::string& note);

    std::unique_ptr<orme_estimator, void (*)(orme_estimator*)> handle_;
};

// An estimator for each group.
class Estimators {
public:
    // Without groups, `model` does the work. With them, each new group starts as a copy of it.
    Estimators(Estimator model, bool has_groups) : model_(std::move(model)), has_groups_(has_groups) {}

    Estimator& model() { return model_; }
    const Estimator& model() const { return model_; }
    Estimator& operator[](GroupId group);
    Estimators clone() const;

private:
    Estimator model_;
    bool has_groups_;
    std::deque<Estimator> groups_;
};

}  // namespace orme::cli
