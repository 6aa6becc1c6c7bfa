#include "read/records/json_objects.hpp"

#include <nlohmann/json.hpp>

#include "common/failure.hpp"
#include "read/records/csv.hpp"

namespace orme::cli {
namespace {

using Json = nlohmann::json;

// Numbers keep their spelling, so that ids and times lose no digit.
class Flattener : public Json::json_sax_t {
public:
    Flattener(const JsonObjects::Take& take, std::uint64_t line) : take_(take), line_(line) {}

    bool null() override { return give("null"); }
    bool boolean(bool value) override { return give(value ? "true" : "false"); }
    bool number_integer(number_integer_t value) override { return give(concat(value)); }
    bool number_unsigned(number_unsigned_t value) override { return give(concat(value)); }
    bool number_float(number_float_t /*value*/, const string_t& text) override { return give(text); }
    bool string(string_t& value) override { return give(trimmed(value)); }
    bool binary(binary_t& /*value*/) override { return false; }
    bool start_object(std::size_t /*size*/) override { return enter(false); }
    bool start_array(std::size_t /*size*/) override { return enter(true); }
    bool end_object() override { return leave(); }
    bool end_array() override { return leave(); }
    bool key(string_t& name) override {
        step_to(trimmed(name));
        return true;
    }
    bool parse_error(std::size_t position, const std::string& /*token*/, const Json::exception& /*error*/) override {
        refuse_row(line_, "this is not valid JSON, at byte ", position, " of the object; mend it, or give ",
                   "--skip-bad-rows");
    }

private:
    struct Level {
        std::size_t path_size;
        bool is_array;
        std::size_t count;
    };

    void step_to(Text name) {
        path_.resize(levels_.back().path_size);
        if (levels_.size() > 1) path_ += '.';
        path_ += name;
        require_short(path_);
    }
    void count_element() {
        if (!levels_.empty() && levels_.back().is_array) step_to(concat(++levels_.back().count));
    }
    void require_short(Text text) const {
        if (text.size() <= kMostFieldBytes) return;
        refuse_row(line_, "a field is longer than the limit of ", counted(kMostFieldBytes, "byte"));
    }
    bool give(Text value) {
        count_element();
        require_short(value);
        take_(path_, value);
        return true;
    }
    bool enter(bool is_array) {
        if (levels_.size() == kDeepestNesting)
            refuse_row(line_, "the JSON is nested past the limit of ", kDeepestNesting);
        count_element();
        levels_.push_back({path_.size(), is_array, 0});
        return true;
    }
    bool leave() {
        levels_.pop_back();
        return true;
    }

    const JsonObjects::Take& take_;
    std::uint64_t line_;
    std::string path_;
    std::vector<Level> levels_;
};

// A line of remarks, or a Markdown fence.
bool starts_comment(char c) { return c == '#' || c == '/' || c == '`'; }

// Python writes NaN and Infinity, which JSON lacks.
std::string with_words_quoted(Text object) {
    std::string out;
    bool in_string = false;
    for (std::size_t at = 0; at < object.size(); ++at) {
        for (const Text word : {"NaN", "-Infinity", "Infinity"}) {
            if (in_string || !object.substr(at).starts_with(word)) continue;
            out += concat('"', word, '"');
            at += word.size();
        }
        if (at == object.size()) break;
        out += object[at];
        if (object[at] == '"') in_string = !in_string;
        if (object[at] == '\\' && at + 1 < object.size()) out += object[++at];
    }
    return out;
}

}  // namespace

std::optional<bool> starts_like_json(Text start) {
    // Byte-order marks, the zeros of UTF-16, and the separator of RFC 7464 are passed over too.
    constexpr Text blanks(" \t\r\n\x1E\xEF\xBB\xBF\xFF\xFE\0", 11);
    std::string marks;
    bool in_comment = false;
    for (const char c : start) {
        in_comment = in_comment ? c != '\n' && c != '\r' : marks.empty() && starts_comment(c);
        if (in_comment || blanks.find(c) != Text::npos) continue;
        marks += c;
        if (marks == "{\"" || marks == "[{\"" || marks == "{}") return true;
        if (marks != "{" && marks != "[" && marks != "[{") return false;
    }
    return std::nullopt;
}

JsonObjects::JsonObjects(Input& input, const ReadOptions& options) : input_(input) {
    // A decoder stops for good at a byte that is not text. The parser finds it too, and spoils only one row.
    const auto is_plain = [](char c) { return c != 0 && is_ascii(c); };
    const bool raw =
        options.skip_bad_rows && options.encoding.empty() && std::ranges::all_of(input.peek(2).substr(0, 2), is_plain);
    if (!raw) decoder_.emplace(input, options.encoding);
}

// Reads more, and keeps what is from start_ on.
bool JsonObjects::has_text() {
    text_.erase(0, start_);
    start_ = 0;
    ended_ = ended_ || !(decoder_ ? decoder_->read(text_) : input_.read(text_));
    if (ended_ && decoder_ && !decoder_->fault().empty()) refuse_line(line_, decoder_->fault());
    return !ended_;
}

bool JsonObjects::find_start() {
    for (; start_ < text_.size() || has_text(); ++start_) {
        const char c = text_[start_];
        if (Text(" \t\r\n\x1E,[]").find(c) == Text::npos) return true;
        if (c == '\n') ++line_;
    }
    return false;
}

// The size of the object at start_, or of the line if that holds something else.
std::size_t JsonObjects::find_end() {
    const bool is_object = text_[start_] == '{';
    std::size_t depth = 0;
    bool in_string = false;
    bool escaped = false;
    std::size_t size = 0;
    while (start_ + size < text_.size() || has_text()) {
        const char c = text_[start_ + size];
        if (c == '\n' && (in_string || !is_object || one_to_a_line_.value_or(false))) break;
        if (++size > kMostLineBytes) refuse_long_line(line_);
        if (escaped) {
            escaped = false;
        } else if (c == '"') {
            in_string = !in_string;
        } else if (in_string) {
            escaped = c == '\\';
        } else if (is_object && c == '{') {
            ++depth;
        } else if (is_object && c == '}' && --depth == 0) {
            break;
        }
    }
    return size;
}

std::uint64_t JsonObjects::next(const Take& take) {
    if (!find_start()) return 0;
    const std::size_t size = find_end();
    const Text object = Text(text_).substr(start_, size);
    const std::uint64_t line = line_;
    start_ += size;
    line_ += std::ranges::count(object, '\n');
    if (trimmed(object).empty() || starts_comment(object[0])) return line;
    if (object[0] != '{') refuse_row(line, quote(object), " is no JSON object; mend it, or give --skip-bad-rows");
    if (!one_to_a_line_) one_to_a_line_ = line_ == line;
    Flattener flattener(take, line);
    if (object.find("NaN") != Text::npos || object.find("Infinity") != Text::npos) {
        Json::sax_parse(with_words_quoted(object), &flattener);
    } else {
        Json::sax_parse(object, &flattener);
    }
    return line;
}

}  // namespace orme::cli
