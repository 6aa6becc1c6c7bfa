#include "read/workbook/xml.hpp"

#include <expat.h>
#include <utf8proc.h>

#include <array>
#include <charconv>
#include <exception>
#include <optional>

#include "common/failure.hpp"
#include "read/options.hpp"

namespace orme::cli {
namespace {

// Expat holds a whole tag in memory, and scans it again for each piece that does not end it.
constexpr std::size_t kLongestToken = std::size_t{1} << 20U;

Text without_prefix(Text name) { return name.substr(name.find(':') + 1); }

constexpr std::size_t kEscapeSize = 7;

std::optional<std::int32_t> escape_at(Text text) {
    if (text.size() < kEscapeSize || !text.starts_with("_x") || text[kEscapeSize - 1] != '_') return std::nullopt;
    std::uint16_t code = 0;
    const char* const last = &text[kEscapeSize - 1];
    return std::from_chars(&text[2], last, code, 16).ptr == last ? std::optional<std::int32_t>(code) : std::nullopt;
}

class Walk {
public:
    explicit Walk(const XmlHandlers& handlers) : handlers_(handlers) {
        if (!parser_) throw std::bad_alloc();
        XML_SetUserData(parser_.get(), this);
        XML_SetElementHandler(
            parser_.get(),
            [](void* walk, const char* name, const char** attributes) {
                guarded(walk, [&](Walk& self) { self.open({without_prefix(name), attributes}); });
            },
            [](void* walk, const char* name) { guarded(walk, [&](Walk& self) { self.close(without_prefix(name)); }); });
        XML_SetCharacterDataHandler(parser_.get(), [](void* walk, const char* text, int size) {
            guarded(walk, [&](Walk& self) { self.text_.append(text, static_cast<std::size_t>(size)); });
        });
        XML_SetStartDoctypeDeclHandler(parser_.get(), [](void* walk, const char*, const char*, const char*, int) {
            guarded(walk, [](Walk&) { refuse("the workbook is damaged: its XML declares a document type"); });
        });
    }

    void feed(Text piece, bool last) {
        since_tag_ += piece.size();
        const XML_Status status = XML_Parse(parser_.get(), piece.data(), static_cast<int>(piece.size()), last ? 1 : 0);
        if (fault_) std::rethrow_exception(fault_);
        if (status != XML_STATUS_OK)
            refuse("the workbook is damaged: ", XML_ErrorString(XML_GetErrorCode(parser_.get())));
        if (since_tag_ > kLongestToken) {
            refuse("the workbook has a tag or a text longer than the limit of ", counted(kLongestToken, "byte"));
        }
    }

private:
    // No exception may pass through Expat's C frames.
    template <class Action>
    static void guarded(void* walk, Action action) {
        Walk& self = *static_cast<Walk*>(walk);
        try {
            if (!self.fault_) action(self);
        } catch (...) {
            self.fault_ = std::current_exception();
            XML_StopParser(self.parser_.get(), XML_FALSE);
        }
    }

    void open(const XmlElement& element) {
        if (++depth_ > kDeepestNesting) refuse("the workbook's XML is nested past the limit of ", kDeepestNesting);
        text_.clear();
        since_tag_ = 0;
        if (handlers_.on_open) handlers_.on_open(element);
    }

    void close(Text name) {
        --depth_;
        if (handlers_.on_close) handlers_.on_close(name, text_);
        text_.clear();
    }

    const XmlHandlers& handlers_;
    std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser_{XML_ParserCreate(nullptr), XML_ParserFree};
    std::string text_;
    std::size_t depth_ = 0;
    std::size_t since_tag_ = 0;
    std::exception_ptr fault_;
};

}  // namespace

Text XmlElement::attribute(Text wanted) const {
    for (const char** pair = attributes; *pair != nullptr; pair += 2) {
        if (without_prefix(pair[0]) == wanted) return pair[1];
    }
    return "";
}

std::string unescaped(Text text) {
    if (text.find("_x") == Text::npos) return std::string(text);
    std::string out;
    while (!text.empty()) {
        std::optional<std::int32_t> code = escape_at(text);
        if (!code) out += text[0];
        text.remove_prefix(code ? kEscapeSize : 1);
        // The line feed after a return stands for both.
        if (!code || *code == '\r') continue;
        if (const auto low = escape_at(text); low && *code >> 10 == 0x36 && *low >> 10 == 0x37) {  // a pair of UTF-16
            code = 0x10000 + ((*code & 0x3FF) << 10) + (*low & 0x3FF);
            text.remove_prefix(kEscapeSize);
        }
        std::array<utf8proc_uint8_t, 4> bytes{};
        const auto size = utf8proc_encode_char(utf8proc_codepoint_valid(*code) ? *code : 0xFFFD, bytes.data());
        out.append(bytes.begin(), bytes.begin() + size);
    }
    return out;
}

void walk_xml(ZipArchive& archive, Text name, const XmlHandlers& handlers) {
    Walk walk(handlers);
    archive.read(name, [&](Text piece) { walk.feed(piece, false); });
    walk.feed("", true);
}

}  // namespace orme::cli
