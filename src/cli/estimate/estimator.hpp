// The C API, with ownership and exceptions.
#pragma once

#include <orme.h>

#include <cstdint>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "read/rounds/round.hpp"

namespace orme::cli {

// Library options by name, as the user gave them.
using Settings = std::map<std::string, std::string>;

// min_group is --min-group.
std::string flag_for(std::string option);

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
    // Refuses settings that conflict with the saved ones.
    static Estimator load(const std::string& path, const Settings& settings);

    void set_threads(std::size_t threads);
    // False, with nothing changed, if the round has no usable value; orme_last_error then says why.
    bool push(const Round& round);
    void save(const std::string& path, const std::string& note);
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

    std::unique_ptr<orme_estimator, void (*)(orme_estimator*)> handle_;
};

}  // namespace orme::cli
