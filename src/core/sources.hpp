// The table of sources, known by position or by name, in order of first arrival.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "core/round.hpp"

namespace orme {

class Reader;
class Writer;

class SourceTable {
public:
    // With 0, sources are known by name.
    explicit SourceTable(std::size_t positions);
    SourceTable(const SourceTable& other);
    SourceTable(SourceTable&&) noexcept = default;
    SourceTable& operator=(const SourceTable&) = delete;
    ~SourceTable() = default;

    bool named() const noexcept { return named_; }
    std::size_t size() const noexcept { return own_counts_.size(); }
    const std::string& name(std::size_t source) const noexcept { return arrivals_[source]->first; }
    std::uint64_t report_count(std::size_t source) const noexcept { return own_counts_[source] + full_rounds_; }

    std::optional<Source> find(std::string_view name) const noexcept;
    // Adds a name that is not yet known.
    Source add(std::string_view name);
    // Takes back the latest additions.
    void truncate(std::size_t size) noexcept;
    void remove(Source source) noexcept;
    void count_reports(std::span<const Source> reporters) noexcept;

    void save(Writer& writer) const;
    static SourceTable load(Reader& reader, std::uint64_t rounds);

private:
    struct Hash : std::hash<std::string_view> {
        using is_transparent = void;
    };
    // A name maps to its serial number, which rises with arrival and, unlike its place, never changes.
    using Names = std::unordered_map<std::string, std::uint64_t, Hash, std::equal_to<>>;

    bool named_;
    Names names_;
    std::vector<const Names::value_type*> arrivals_;
    std::vector<std::uint64_t> serials_;
    // A round in which all report is counted once for all. A source's own count, modulo 2^64, makes up the rest.
    std::uint64_t full_rounds_ = 0;
    std::vector<std::uint64_t> own_counts_;
};

// What is wrong with a name, as the end of a sentence, or nullptr. Its length is checked apart, being a limit.
const char* name_fault(std::string_view name) noexcept;

}  // namespace orme
