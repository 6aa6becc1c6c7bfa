#include "core/sources.hpp"

#include <algorithm>

#include "base/error.hpp"
#include "base/reader.hpp"
#include "base/storage.hpp"
#include "base/writer.hpp"

namespace orme {

const char* name_fault(std::string_view name) noexcept {
    if (name.empty()) return "is empty";
    if (name.find('\0') != std::string_view::npos || !is_utf8(name)) return "is not valid UTF-8";
    return nullptr;
}

SourceTable::SourceTable(std::size_t positions) : named_(positions == 0), own_counts_(positions) {}

SourceTable::SourceTable(const SourceTable& other) : named_(other.named_) {
    names_.reserve(other.names_.size());
    for (const auto* entry : other.arrivals_) add(entry->first);
    full_rounds_ = other.full_rounds_;
    own_counts_ = other.own_counts_;
}

std::optional<Source> SourceTable::find(std::string_view name) const noexcept {
    const auto found = names_.find(name);
    if (found == names_.end()) return std::nullopt;
    const std::uint64_t serial = found->second;
    if (serial < serials_.size() && serials_[serial] == serial) return static_cast<Source>(serial);
    return static_cast<Source>(std::lower_bound(serials_.begin(), serials_.end(), serial) - serials_.begin());
}

Source SourceTable::add(std::string_view name) {
    const std::size_t source = size();
    make_room(arrivals_, source + 1);
    make_room(serials_, source + 1);
    make_room(own_counts_, source + 1);
    const std::uint64_t serial = serials_.empty() ? 0 : serials_.back() + 1;
    arrivals_.push_back(&*names_.emplace(name, serial).first);
    serials_.push_back(serial);
    own_counts_.push_back(0 - full_rounds_);
    return static_cast<Source>(source);
}

void SourceTable::truncate(std::size_t size) noexcept {
    while (this->size() > size) remove(static_cast<Source>(this->size() - 1));
}

void SourceTable::remove(Source source) noexcept {
    names_.erase(names_.find(name(source)));
    arrivals_.erase(arrivals_.begin() + source);
    serials_.erase(serials_.begin() + source);
    own_counts_.erase(own_counts_.begin() + source);
}

void SourceTable::count_reports(std::span<const Source> reporters) noexcept {
    if (reporters.size() == size()) {
        ++full_rounds_;
        return;
    }
    for (const Source source : reporters) ++own_counts_[source];
}

void SourceTable::save(Writer& writer) const {
    writer.flag(named_);
    writer.count(size());
    for (std::size_t source = 0; source < size(); ++source) writer.number(report_count(source));
    for (const auto* entry : arrivals_) writer.text(entry->first);
}

SourceTable SourceTable::load(Reader& reader, std::uint64_t rounds) {
    SourceTable table(0);
    table.named_ = reader.flag();
    auto counts = reader.array<std::uint64_t>(ORME_MAX_SOURCES);
    Reader::require(table.named_ || !counts.empty(), "it has no sources");
    Reader::require_within(counts, std::uint64_t{0}, rounds, "a source has more reports than there were rounds");
    for (std::size_t i = 0; table.named_ && i < counts.size(); ++i) {
        const std::string name = reader.text(ORME_MAX_NAME_BYTES);
        Reader::require(name_fault(name) == nullptr && !table.find(name), "a name is invalid or stands twice");
        table.add(name);
    }
    table.own_counts_ = std::move(counts);
    return table;
}

}  // namespace orme
