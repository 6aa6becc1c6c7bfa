// A review, as the caller reads it: its findings, in arrays, tables and words.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "core/options.hpp"
#include "core/table.hpp"
#include "review/find.hpp"
#include "review/labels.hpp"

namespace orme::review {

class Review {
public:
    Review(const CallerReports& reports, const Options& options, Team team);

    const Options& options() const noexcept { return options_; }
    const Findings& findings() const noexcept { return findings_; }
    std::size_t rounds() const noexcept { return rounds_.count(); }
    std::size_t sources() const noexcept { return sources_.count(); }
    std::size_t dim() const noexcept { return findings_.dim; }
    void set_labels(std::string_view what, const char* const* labels, std::size_t count);

    // Each fills a row of `out` for every one of the caller's rounds, or sources.
    void by_round(const std::vector<double>& values, std::span<double> out) const;
    void by_source(std::string_view figure, std::span<double> out) const;

    Table source_table() const;
    Table episode_table() const;
    const std::string& summary(std::size_t most);

private:
    // From the highest score down.
    std::vector<const SourceFindings*> ranked() const;
    std::string source_name(Source source) const;
    std::string coordinate_words(std::size_t coordinate) const;
    std::string period(const Verdict& verdict) const;
    std::string sentence(const SourceFindings& found) const;
    std::string suspect_lines(std::size_t most) const;
    std::string cautions() const;

    Options options_;
    Findings findings_;
    Labels rounds_;
    Labels sources_;
    Labels coordinates_;
    std::string summary_;
};

}  // namespace orme::review
