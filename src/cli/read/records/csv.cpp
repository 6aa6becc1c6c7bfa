#include "read/records/csv.hpp"

#include <cstring>

#include "common/failure.hpp"
#include "read/options.hpp"

namespace orme::cli {
namespace {

// Most cells start and end with visible ASCII, and need no more than this look.
Text clean(const char* first, const char* last) {
    const auto visible = [](char c) { return static_cast<signed char>(c) > ' '; };
    const Text cell(first, static_cast<std::size_t>(last - first));
    return cell.empty() || (visible(*first) && visible(last[-1])) ? cell : trimmed(cell);
}

std::uint64_t count_breaks(Text text) {
    std::uint64_t count = 0;
    for (std::size_t i = 0; i < text.size(); ++i) {
        count += text[i] == '\r' || (text[i] == '\n' && (i == 0 || text[i - 1] != '\r')) ? 1 : 0;
    }
    return count;
}

[[noreturn]] void refuse_long_field(std::uint64_t line, bool quoted) {
    refuse_line(line, "a field is longer than the limit of ", counted(kMostFieldBytes, "byte"),
                quoted ? "; is a closing quote missing?" : "");
}

bool is_space(char c) { return c == ' ' || c == '\t'; }

}  // namespace

void append_tabbed_cell(std::string& line, Text text) {
    const bool quoted = text.find('"') != Text::npos;
    if (quoted) line += '"';
    for (const char c : text) line.append(c == '"' ? 2 : 1, c == '\t' || c == '\n' || c == '\r' ? ' ' : c);
    if (quoted) line += '"';
}

void refuse_long_line(std::uint64_t line) {
    refuse_line(line, "the line is longer than the limit of ", counted(kMostLineBytes, "byte"));
}

RecordReader::RecordReader(Decoder& decoder, char delimiter) : RecordReader(Text(), delimiter) { decoder_ = &decoder; }

RecordReader::RecordReader(Text whole, char delimiter)
    : delimiter_(delimiter), spaced_(delimiter == kSpaces || delimiter == kSpacesOutsideDates), text_(whole) {
    // The string's own terminator stops a scan, which spares a second test for each byte.
    for (const char stop : {spaced_ ? ' ' : delimiter, spaced_ ? '\t' : delimiter, '\n', '\r', '\0'})
        stops_[static_cast<unsigned char>(stop)] = true;
}

bool RecordReader::next(Record& record) {
    for (;;) {
        if (after_return_ && start_ < text_.size()) {
            start_ += text_[start_] == '\n' ? 1 : 0;
            after_return_ = false;
        }
        if (start_ == text_.size() && decoder_ == nullptr) return false;
        if (!scan(record)) {
            refill();
        } else if (std::ranges::any_of(record.cells, [](Text cell) { return !cell.empty(); })) {
            return true;
        }
    }
}

inline const char* RecordReader::find_stop(const char* at) const {
    for (;; ++at) {
        while (!stops_[static_cast<unsigned char>(*at)]) ++at;
        if (*at != '\0' || at == end()) return at;
    }
}

// A comment's mark stays with its first word, as in a file with commas.
const char* RecordReader::find_end_between_spaces(const char* field) const {
    constexpr std::ptrdiff_t shortest_date = 6;
    const char* const stop = find_stop(field);
    if (*stop != ' ') return stop;
    const Text word(field, stop);
    const char* next = stop;
    while (*next == ' ') ++next;
    if (word == "#") return find_stop(next);
    const bool is_date = delimiter_ == kSpacesOutsideDates && stop - field >= shortest_date && is_digit(*field) &&
                         std::ranges::count_if(word, [](char c) { return c == '-' || c == '/' || c == '.'; }) == 2;
    const char* const end_of_next = find_stop(next);
    return is_date && is_digit(*next) && std::find(next, end_of_next, ':') != end_of_next ? end_of_next : stop;
}

// Takes one record, or returns false if it may go on past the text at hand.
bool RecordReader::scan(Record& record) {
    record.cells.clear();
    escaped_.clear();
    std::uint64_t breaks = 0;
    const char* at = text_.data() + start_;
    for (;; ++at) {
        while (spaced_ && is_space(*at)) ++at;
        const char* const field = at;
        while (*at == ' ' && delimiter_ != ' ') ++at;
        const char* const after_quotes = *at == '"' ? scan_quoted(at, record, breaks) : nullptr;
        at = after_quotes != nullptr ? after_quotes : spaced_ ? find_end_between_spaces(at) : find_stop(at);
        if (static_cast<std::size_t>(at - field) > kMostFieldBytes) refuse_long_field(line_, after_quotes != nullptr);
        if (after_quotes == nullptr) record.cells.push_back(clean(field, at));
        if (spaced_) {
            const char* const stop = at;
            while (is_space(*at)) ++at;
            if (at == stop || at == end() || *at == '\n' || *at == '\r') break;
            --at;
        } else if (*at != delimiter_) {
            break;
        }
        if (record.cells.size() == kMostColumns) {
            refuse_line(line_, "the line has more than the limit of ", counted(kMostColumns, "field"));
        }
    }
    const auto stop = static_cast<std::size_t>(at - text_.data());
    if (stop - start_ > kMostLineBytes) refuse_long_line(line_);
    if (at == end() && decoder_ != nullptr) return false;
    after_return_ = *at == '\r';
    start_ = std::min(stop + 1, text_.size());
    record.line = line_;
    line_ += 1 + breaks;
    if (!escaped_.empty()) unescape(record);
    return true;
}

// Returns where the field ends, or null if its quotes are mere text, as in: "Best" ratings.
const char* RecordReader::scan_quoted(const char* opening, Record& record, std::uint64_t& breaks) {
    const char* const first = opening + 1;
    const char* closing = first;
    bool doubled = false;
    for (;; closing += 2, doubled = true) {
        closing = static_cast<const char*>(std::memchr(closing, '"', static_cast<std::size_t>(end() - closing)));
        if (closing == nullptr && decoder_ != nullptr) return end();
        if (closing == nullptr) refuse_line(line_ + breaks, "a quote opens here and never closes");
        if (closing[1] != '"') break;
    }
    const std::uint64_t inner_breaks = count_breaks({first, closing});
    const char* const stop = find_stop(closing + 1);
    if (stop == end() && decoder_ != nullptr) return stop;
    if (!clean(closing + 1, stop).empty()) {
        if (inner_breaks > 0) refuse_line(line_ + breaks, "a quote opens here and does not close where a field ends");
        return nullptr;
    }
    breaks += inner_breaks;
    if (doubled) escaped_.push_back(record.cells.size());
    record.cells.push_back(clean(first, closing));
    return stop;
}

void RecordReader::unescape(Record& record) {
    for (const std::size_t column : escaped_) {
        const Text cell = record.cells[column];
        char* const out = text_.data() + (cell.data() - text_.data());
        std::size_t size = 0;
        for (std::size_t i = 0; i < cell.size(); i += out[size++] == '"' ? 2 : 1) out[size] = cell[i];
        record.cells[column] = {out, size};
    }
}

// Reads on to a line end, or until the text has doubled, so that a long record is scanned only a few times.
void RecordReader::refill() {
    text_.erase(0, start_);
    start_ = 0;
    const std::size_t before = text_.size();
    for (std::size_t seen = before; decoder_->read(text_); seen = text_.size()) {
        if (text_.size() > 2 * before || text_.find_first_of("\r\n", seen) != Text::npos) return;
    }
    if (!decoder_->fault().empty()) refuse_line(line_ + count_breaks(text_), decoder_->fault());
    decoder_ = nullptr;
}

}  // namespace orme::cli
