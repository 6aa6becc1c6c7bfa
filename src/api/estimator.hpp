// An estimator: options, sources, a method and the last results. Every change is all or nothing.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "core/angles.hpp"
#include "core/intake.hpp"
#include "core/method.hpp"
#include "core/options.hpp"
#include "core/shards.hpp"
#include "core/sources.hpp"

namespace orme {

namespace review {
class Health;
}

class Estimator {
public:
    Estimator(std::size_t sources, const Options& options);
    Estimator(const Estimator& other);
    Estimator(Estimator&& other) noexcept;
    Estimator& operator=(const Estimator&) = delete;
    ~Estimator();

    void set_threads(std::size_t threads) noexcept { threads_ = threads; }
    void set_shards(Shards shards);
    void set_note(std::string_view text);

    void push(const Reports& reports);
    Source find(std::string_view name) const;
    void forget(std::string_view name);
    void drop_estimate() noexcept;
    // Frees the working memory, which the next push must then allocate again. It changes no result.
    void release_scratch();

    const Options& options() const noexcept { return *options_; }
    const SourceTable& sources() const noexcept { return sources_; }
    const std::string& note() const noexcept { return note_; }
    std::uint64_t rounds() const noexcept { return rounds_; }
    std::size_t dim() const noexcept { return results_.estimate.size(); }
    unsigned warnings() const noexcept { return results_.warnings; }
    // Throws before the first round.
    const Results& results() const;
    bool rates_sources() const noexcept { return method_->rates_sources(); }
    // Likewise, and after the estimate was dropped.
    const Results& estimated() const;
    // Throws unless the method gives trust and round weights.
    void require_ratings() const;
    void trust(std::span<double> out) const noexcept { method_->trust(out); }
    // Throws unless this setting, which is the option calibrate=`kind`, is on.
    void require_calibration(bool Settings::*learnt, const char* kind) const;
    void offsets(std::span<double> out) const { method_->offsets(out, dim()); }
    void noise(std::span<double> out) const { method_->noise(out); }
    const Explanation* explanation() const noexcept { return method_->explanation(); }
    // Null without the option health.
    const review::Health* health() const noexcept { return health_.get(); }

    void save(Writer& writer) const;
    static Estimator load(Reader& reader);
    // The same without the options, for estimators that share them. The one that is loaded has this one's.
    void save_without_options(Writer& writer) const;
    Estimator load_alike(Reader& reader) const;

private:
    using SharedOptions = std::shared_ptr<const Options>;

    Estimator(SharedOptions in_force, SourceTable sources);
    static Estimator load_with(SharedOptions in_force, Reader& reader);
    void measure_complete_rows(Round& round, Team team);
    void commit(const Round& round, Team team) noexcept;

    SharedOptions options_;  // in force; copies share them
    SourceTable sources_;
    std::unique_ptr<Method> method_;
    std::unique_ptr<review::Health> health_;
    Results results_;
    std::uint64_t rounds_ = 0;
    std::string note_;

    std::size_t threads_ = 0;
    Shards shards_;
    Intake intake_;
    UnwrappedRound unwrapped_;
};

// Throws unless the text may be a note.
void check_note(std::string_view text);
void save_options(Writer& writer, const Options& options);
Options load_options(Reader& reader);

}  // namespace orme
