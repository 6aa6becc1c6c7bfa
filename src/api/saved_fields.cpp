// An estimator's saved fields, in order. docs/state-format.md draws them.
#include <numeric>

#include "api/estimator.hpp"
#include "api/methods.hpp"
#include "base/reader.hpp"
#include "base/writer.hpp"
#include "review/health/health.hpp"

namespace orme {
namespace {

constexpr std::uint64_t kLongestOption = 1U << 20U;
constexpr std::uint64_t kMostRoundsSaved = std::uint64_t{1} << 62U;
constexpr unsigned kAllWarnings = 2 * ORME_WARN_UNLIKE_SOURCES - 1;

void save_results(Writer& writer, const Results& results) {
    writer.number<std::uint32_t>(results.warnings);
    writer.array(results.estimate);
    writer.numbers(results.standard_error.data(), results.standard_error.size());
    writer.array(results.reporters);
    writer.numbers(results.round_weights.data(), results.round_weights.size());
}

Results load_results(Reader& reader, std::size_t known_sources, bool rated) {
    Results results;
    results.warnings = reader.number<std::uint32_t>();
    results.estimate = reader.array<double>(ORME_MAX_DIM);
    results.standard_error = reader.numbers<double>(results.estimate.size());
    results.reporters = reader.sources(known_sources);
    results.round_weights = reader.numbers<double>(rated ? results.reporters.size() : 0);

    Reader::require(results.warnings <= kAllWarnings, "a warning is unknown");
    const bool gaps = (results.warnings & ORME_WARN_EMPTY_COORDINATE) != 0;
    for (std::size_t i = 0; i < results.estimate.size(); ++i) {
        const double value = results.estimate[i];
        Reader::require(std::isfinite(value) || (gaps && std::isnan(value)), "an estimate is not finite");
        Reader::require(!(results.standard_error[i] < 0), "a standard error is negative");
    }
    const std::vector<double>& weights = results.round_weights;
    Reader::require_within(weights, 0.0, 1.0, "a round weight is not from 0 to 1");
    Reader::require(weights.empty() || std::abs(std::accumulate(weights.begin(), weights.end(), 0.0) - 1) < 1e-6,
                    "the round weights do not sum to 1");
    return results;
}

}  // namespace

void save_options(Writer& writer, const Options& options) {
    const auto table = option_table();
    writer.count(static_cast<std::size_t>(std::count_if(
        table.begin(), table.end(), [&](const auto& spec) { return options.get(spec.name) != nullptr; })));
    for (const OptionSpec& spec : table) {
        const char* value = options.get(spec.name);
        if (value == nullptr) continue;
        writer.text(spec.name);
        writer.text(value);
    }
}

Options load_options(Reader& reader) {
    Options options(method_table());
    for (std::size_t left = reader.count(kOptionCount); left > 0; --left) {
        const std::string name = reader.text(kLongestOption);
        Reader::require(options.get(name) == nullptr, "an option stands twice");
        options.set(name, reader.text(kLongestOption));
    }
    return options;
}

void Estimator::save(Writer& writer) const {
    save_options(writer, *options_);
    save_without_options(writer);
}

void Estimator::save_without_options(Writer& writer) const {
    writer.text(note_);
    writer.number(rounds_);
    sources_.save(writer);
    save_results(writer, results_);
    method_->save(writer);
    if (health_) health_->save(writer);
}

Estimator Estimator::load(Reader& reader) {
    return load_with(std::make_shared<const Options>(load_options(reader).in_force()), reader);
}

Estimator Estimator::load_alike(Reader& reader) const { return load_with(options_, reader); }

Estimator Estimator::load_with(SharedOptions in_force, Reader& reader) {
    const std::string note = reader.version() >= 2 ? reader.text(ORME_MAX_NOTE_BYTES) : "";
    const auto rounds = reader.number<std::uint64_t>();
    Reader::require(rounds <= kMostRoundsSaved, "it has too many rounds");
    Estimator estimator(std::move(in_force), SourceTable::load(reader, rounds));
    const std::size_t known = estimator.sources_.size();
    estimator.set_note(note);
    estimator.rounds_ = rounds;
    estimator.results_ = load_results(reader, known, estimator.method_->rates_sources());
    Reader::require(rounds > 0 || (estimator.dim() == 0 && estimator.warnings() == 0), "it has results but no round");
    estimator.method_->load(reader, known);
    if (estimator.health_) estimator.health_->load(reader, known, rounds);
    return estimator;
}

}  // namespace orme
