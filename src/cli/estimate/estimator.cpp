#include "estimate/estimator.hpp"

#include <tuple>

#include "common/failure.hpp"

namespace orme::cli {

Estimator Estimator::create(const Settings& settings) {
    orme_estimator* handle = nullptr;
    check(orme_create(0, make_options(settings).get(), &handle));
    return Estimator(handle);
}

Estimator Estimator::load(const std::string& path, const Settings& settings) {
    orme_estimator* handle = nullptr;
    const orme_status status = orme_load_file(path.c_str(), &handle);
    if (status == ORME_ERROR_FILE) refuse(orme_last_error());
    return loaded(status, handle, path, settings);
}

Estimator Estimator::load(Text bytes, const std::string& path, const Settings& settings) {
    orme_estimator* handle = nullptr;
    const orme_status status = orme_load(bytes.data(), bytes.size(), &handle);
    return loaded(status, handle, path, settings);
}

Estimator Estimator::loaded(orme_status status, orme_estimator* handle, const std::string& path,
                            const Settings& settings) {
    const std::string state = "the state in " + quote(path, kWholePath);
    check(status, state + " cannot be used: ");
    Estimator estimator(handle);
    const OptionsHandle given = make_options(settings);
    if (orme_has_named_sources(handle) == 0) refuse(state, " knows its sources by position, but the tool needs names");
    for (const auto& [name, text] : settings) {
        const char* value = nullptr;
        check(orme_options_get(given.get(), name.c_str(), &value));
        const std::string saved = estimator.option(name.c_str());
        if (saved == value) continue;
        refuse(flag_for(name), " ", value, " conflicts with ", state, ", which has ",
               saved.empty() ? "no " + name : concat(name, " ", saved), "; drop the flag, or start a new state file");
    }
    return estimator;
}

void Estimator::set_threads(std::size_t threads) { check(orme_set_threads(handle_.get(), threads)); }

bool Estimator::push(const Round& round) {
    const orme_status status =
        orme_push_strided(handle_.get(), round.values.data(), ORME_F64, round.names.size(), round.dim,
                          static_cast<std::ptrdiff_t>(round.dim), 1, round.names.data(),
                          round.weights.empty() ? nullptr : round.weights.data());
    if (status == ORME_OK || status == ORME_ERROR_NO_DATA) return status == ORME_OK;
    check(status, concat(line_name(round.line), ": in the round ", quote(round.label), ", "));
    return false;
}

void Estimator::set_note(const std::string& note) {
    check(orme_set_note(handle_.get(), note.c_str()), "the open rounds and column names cannot be saved: ");
}

void Estimator::save(const std::string& path, const std::string& note) {
    set_note(note);
    check(orme_save_file(get(), path.c_str()));
}

std::string Estimator::saved(const std::string& note) {
    set_note(note);
    std::size_t size = 0;
    check(orme_save(get(), nullptr, 0, &size));
    std::string bytes(size, '\0');
    check(orme_save(get(), bytes.data(), bytes.size(), &size));
    return bytes;
}

Estimator Estimator::clone() const {
    orme_estimator* handle = nullptr;
    check(orme_clone(get(), &handle));
    return Estimator(handle);
}

std::string Estimator::option(const char* name) const {
    const char* value = nullptr;
    check(orme_get_option(get(), name, &value));
    return value == nullptr ? "" : value;
}

// Asked by trying, so that the tool keeps no list of methods.
bool Estimator::rates_sources() const {
    std::vector<double> trust(orme_source_count(get()) + 1);
    return orme_trust(get(), trust.data(), trust.size() - 1) != ORME_ERROR_UNSUPPORTED;
}

void Estimator::estimate(std::vector<double>& out) const {
    out.resize(orme_dim(get()));
    check(orme_estimate(get(), out.data(), out.size()));
}

void Estimator::standard_error(std::vector<double>& out) const {
    out.resize(orme_dim(get()));
    check(orme_standard_error(get(), out.data(), out.size()));
}

void Estimator::trust(std::vector<double>& out) const {
    out.resize(orme_source_count(get()));
    check(orme_trust(get(), out.data(), out.size()));
}

void Estimator::report_counts(std::vector<std::uint64_t>& out) const {
    out.resize(orme_source_count(get()));
    check(orme_report_counts(get(), out.data(), out.size()));
}

std::vector<Standing> Estimator::standings() const {
    std::vector<double> levels;
    std::vector<std::uint64_t> counts;
    trust(levels);
    report_counts(counts);
    std::vector<Standing> out(levels.size());
    for (std::size_t i = 0; i < out.size(); ++i) out[i] = {i, orme_source_name(get(), i), levels[i], counts[i]};
    std::ranges::sort(out, [](const Standing& a, const Standing& b) {
        return std::tie(a.trust, a.name) < std::tie(b.trust, b.name);
    });
    return out;
}

Estimators Estimators::clone() const {
    Estimators copy(model_.clone(), has_groups_);
    for (const Estimator& estimator : groups_) copy.groups_.push_back(estimator.clone());
    return copy;
}

Estimator& Estimators::operator[](GroupId group) {
    if (!has_groups_) return model_;
    while (groups_.size() <= group) groups_.push_back(model_.clone());
    return groups_[group];
}

}  // namespace orme::cli
