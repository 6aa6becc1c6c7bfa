#include "read/records/json_objects.hpp"

#include <nlohmann/json.hpp>
#include <utility>

#include "common/failure.hpp"
#include "read/records/csv.hpp"

namespace orme::cli {
namespace {

using Json = nlohmann::json;

// Numbers keep their spelling, so that ids and times lose no digit.
class Visitor : public Json::json_sax_t {
public:
    explicit Visitor(std::uint64_t line) : line_(line) {}

    bool null() final { return scalar("null"); }
    bool boolean(bool value) final { return scalar(value ? "true" : "false"); }
    bool number_integer(number_integer_t value) final { return scalar(concat(value)); }
    bool number_unsigned(number_unsigned_t value) final { return scalar(concat(value)); }
    bool number_float(number_float_t /*value*/, const string_t& text) final { return scalar(text); }
    bool string(string_t& value) final { return scalar(trimmed(value)); }
    bool binary(binary_t& /*value*/) final { return false; }
    bool start_object(std::size_t /*size*/) final { return start(false); }
    bool start_array(std::size_t /*size*/) final { return start(true); }
    bool end_object() final { return end_array(); }
    bool end_array() final {
        --depth_;
        leave();
        return true;
    }
    bool key(string_t& name) final {
        step_to(trimmed(name));
        return true;
    }
    bool parse_error(std::size_t position, const std::string& /*token*/, const Json::exception& /*error*/) final {
        refuse_row(line_, "this is not valid JSON, at byte ", position, " of the object; mend it, or give ",
                   "--skip-bad-rows");
    }

protected:
    void require_short(Text text) const {
        if (text.size() <= kMostFieldBytes) return;
        refuse_row(line_, "a field is longer than the limit of ", counted(kMostFieldBytes, "byte"));
    }

private:
    virtual void step_to(Text name) = 0;
    virtual void give(Text value) = 0;
    virtual void enter(bool is_array) = 0;
    virtual void leave() = 0;

    bool scalar(Text value) {
        require_short(value);
        give(value);
        return true;
    }
    bool start(bool is_array) {
        if (depth_++ == kDeepestNesting) refuse_row(line_, "the JSON is nested past the limit of ", kDeepestNesting);
        enter(is_array);
        return true;
    }

    std::uint64_t line_;
    std::size_t depth_ = 0;
};

class Flattener : public Visitor {
public:
    Flattener(const JsonObjects::Take& take, std::uint64_t line) : Visitor(line), take_(take) {}

private:
    struct Level {
        std::size_t path_size;
        bool is_array;
        std::size_t count;
    };

    void step_to(Text name) final {
        path_.resize(levels_.back().path_size);
        if (levels_.size() > 1) path_ += '.';
        path_ += name;
        require_short(path_);
    }
    void count_element() {
        if (!levels_.empty() && levels_.back().is_array) step_to(concat(++levels_.back().count));
    }
    void give(Text value) final {
        count_element();
        take_(path_, value);
    }
    void enter(bool is_array) final {
        count_element();
        levels_.push_back({path_.size(), is_array, 0});
    }
    void leave() final { levels_.pop_back(); }

    const JsonObjects::Take& take_;
    std::string path_;
    std::vector<Level> levels_;
};

class TreeBuilder : public Visitor {
public:
    using Visitor::Visitor;
    JsonNode take_root() { return std::move(open_[0].children[0]); }

private:
    void step_to(Text name) final { key_ = name; }
    void give(Text value) final {
        open_.back().children.push_back({JsonNode::Kind::scalar, std::exchange(key_, {}), std::string(value), {}});
    }
    void enter(bool is_array) final {
        open_.push_back({is_array ? JsonNode::Kind::array : JsonNode::Kind::object, std::exchange(key_, {}), "", {}});
    }
    void leave() final {
        open_.end()[-2].children.push_back(std::move(open_.back()));
        open_.pop_back();
    }

    std::vector<JsonNode> open_{1};  // the first holds the root
    std::string key_;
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

void parse(Text text, Visitor& visitor) {
    if (text.find("NaN") != Text::npos || text.find("Infinity") != Text::npos) {
        const std::string quoted = with_words_quoted(text);
        Json::sax_parse(Text(quoted), &visitor);
    } else {
        Json::sax_parse(text, &visitor);
    }
}

JsonNode tree_of(Text text, std::uint64_t line) {
    TreeBuilder builder(line);
    parse(text, builder);
    return builder.take_root();
}

bool is_remark(Text text) { return trimmed(text).empty() || starts_comment(text[0]); }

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
        if (marks == "{\"" || marks == "[{\"" || marks == "{}" || marks == "[[") return true;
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

Text JsonObjects::next_text() {
    const std::size_t size = find_end();
    const Text text = Text(text_).substr(start_, size);
    start_ += size;
    line_ += std::ranges::count(text, '\n');
    return text;
}

std::uint64_t JsonObjects::next(const Take& take) {
    if (!find_start()) return 0;
    const std::uint64_t line = line_;
    const Text object = next_text();
    if (is_remark(object)) return line;
    if (object[0] != '{') refuse_row(line, quote(object), " is no JSON object; mend it, or give --skip-bad-rows");
    if (!one_to_a_line_) one_to_a_line_ = line_ == line;
    Flattener flattener(take, line);
    parse(object, flattener);
    return line;
}

bool JsonObjects::starts_with_two_arrays() {
    std::size_t arrays = 0;
    for (std::size_t at = 0; arrays < 2 && (at < text_.size() || has_text()); ++at) {
        if (text_[at] == '[') {
            ++arrays;
        } else if (!trimmed(Text(text_).substr(at, 1)).empty()) {
            break;
        }
    }
    return arrays == 2;
}

std::optional<JsonNode> JsonObjects::only_value() {
    if (starts_with_two_arrays()) {
        while (has_text()) {
            if (text_.size() > kMostLineBytes) refuse_long_line(line_);
        }
        return tree_of(text_, line_);
    }
    std::string only;
    while (find_start()) {
        if (!only.empty() && !starts_comment(text_[start_])) return std::nullopt;
        if (const Text text = next_text(); !is_remark(text)) only = text;
    }
    try {
        if (only.starts_with('{')) return tree_of(only, line_);
    } catch (const BadRow&) {
        // Reading it as a row names the fault, or skips it.
    }
    return std::nullopt;
}

}  // namespace orme::cli
