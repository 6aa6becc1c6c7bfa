// Encodings, through Windows' code pages. Those do not include UTF-16 and UTF-32.
#ifdef _WIN32

#define WIN32_LEAN_AND_MEAN
#include <windows.h>

#include <algorithm>
#include <cctype>
#include <charconv>
#include <map>

#include "base/wide_text.hpp"
#include "platform/platform.hpp"

namespace orme::cli::platform {
namespace {

constexpr UINT kGb18030 = 54936;

class UnicodeConverter : public Converter {
public:
    enum class Order { little, big, by_mark };
    UnicodeConverter(std::size_t unit, Order order) : unit_(unit), order_(order) {}

    Progress convert(std::string_view bytes, bool last, std::string& out) override {
        std::size_t at = 0;
        if (order_ == Order::by_mark && bytes.size() >= unit_) {
            order_ = Order::big;
            if (unit_at(bytes, 0) != kMark) order_ = Order::little;
            if (unit_at(bytes, 0) == kMark) at = unit_;
        }
        std::wstring wide;
        bool valid = true;
        while (valid && at + unit_ <= bytes.size()) {
            char32_t code = unit_at(bytes, at);
            std::size_t size = unit_;
            if (unit_ == 2 && code >= kHigh && code < kLow) {
                if (at + 4 > bytes.size()) break;
                const char32_t low = unit_at(bytes, at + 2);
                if (low >= kLow && low < kPastSurrogates) code = kPaired + ((code - kHigh) << 10U) + (low - kLow);
                size = 4;
            }
            valid = code < kHigh || (code >= kPastSurrogates && code <= kLastCode);
            if (!valid) break;
            if (code >= kPaired) wide += static_cast<wchar_t>(kHigh + ((code - kPaired) >> 10U));
            wide += static_cast<wchar_t>(code >= kPaired ? kLow + (code & 0x3FFU) : code);
            at += size;
        }
        out += os::narrow(wide);
        return {at, valid && !(last && at < bytes.size())};
    }

private:
    static constexpr char32_t kHigh = 0xD800, kLow = 0xDC00, kPastSurrogates = 0xE000;
    static constexpr char32_t kMark = 0xFEFF, kPaired = 0x10000, kLastCode = 0x10FFFF;

    char32_t unit_at(std::string_view bytes, std::size_t at) const {
        char32_t code = 0;
        for (std::size_t i = 0; i < unit_; ++i) {
            code = code << 8U | static_cast<unsigned char>(bytes[at + (order_ == Order::big ? i : unit_ - 1 - i)]);
        }
        return code;
    }

    std::size_t unit_;
    Order order_;
};

class CodePageConverter : public Converter {
public:
    explicit CodePageConverter(UINT page) : page_(page) {}

    Progress convert(std::string_view bytes, bool last, std::string& out) override {
        std::size_t whole = 0;
        while (whole < bytes.size() && whole + size_at(bytes, whole) <= bytes.size()) whole += size_at(bytes, whole);
        if (append(bytes.substr(0, whole), out)) return {whole, !last || whole == bytes.size()};
        std::size_t at = 0;
        while (at < whole && append(bytes.substr(at, size_at(bytes, at)), out)) at += size_at(bytes, at);
        return {at, false};
    }

private:
    // Of the character that starts there.
    std::size_t size_at(std::string_view bytes, std::size_t at) const {
        const auto first = static_cast<BYTE>(bytes[at]);
        if (first <= 0x80) return 1;
        if (page_ != kGb18030) return IsDBCSLeadByteEx(page_, first) != 0 ? 2 : 1;
        return at + 1 < bytes.size() && bytes[at + 1] >= '0' && bytes[at + 1] <= '9' ? 4 : 2;
    }

    bool append(std::string_view bytes, std::string& out) const {
        std::wstring wide(bytes.size(), L'\0');
        const int size = static_cast<int>(bytes.size());
        wide.resize(MultiByteToWideChar(page_, MB_ERR_INVALID_CHARS, bytes.data(), size, wide.data(), size));
        // Windows reads the bytes that its own pages leave undefined as control characters. They mean a wrong encoding.
        const bool undefined = page_ >= 1250 && page_ <= 1258 &&
                               std::ranges::any_of(wide, [](wchar_t code) { return code >= 0x80 && code < 0xA0; });
        if (undefined || wide.empty() != bytes.empty()) return false;
        out += os::narrow(wide);
        return true;
    }

    UINT page_;
};

// The name has only small letters and digits. 0 if it is unknown.
UINT code_page_of(std::string_view name) {
    const std::map<std::string_view, UINT> names = {
        {"ascii", 20127},      {"usascii", 20127}, {"latin1", 28591},    {"latin2", 28592}, {"latin9", 28605},
        {"koi8r", 20866},      {"koi8u", 21866},   {"macintosh", 10000}, {"gbk", 936},      {"gb2312", 936},
        {"gb18030", kGb18030}, {"big5", 950},      {"shiftjis", 932},    {"sjis", 932},     {"eucjp", 20932},
        {"euckr", 949},        {"tis620", 874}};
    if (const auto found = names.find(name); found != names.end()) return found->second;
    const std::map<std::string_view, UINT> families = {{"windows", 0}, {"cp", 0}, {"ibm", 0}, {"iso8859", 28590}};
    for (const auto& [prefix, offset] : families) {
        UINT number = 0;
        const char* const end = name.data() + name.size();
        if (name.starts_with(prefix) && std::from_chars(name.data() + prefix.size(), end, number).ptr == end) {
            return number == 0 ? 0 : offset + number;
        }
    }
    return 0;
}

}  // namespace

std::unique_ptr<Converter> Converter::from(const std::string& encoding) {
    std::string name;
    for (const unsigned char letter : encoding) {
        if (std::isalnum(letter) != 0) name += static_cast<char>(std::tolower(letter));
    }
    using Order = UnicodeConverter::Order;
    for (const auto& [stem, unit] : {std::pair<std::string, std::size_t>{"utf16", 2}, {"utf32", 4}}) {
        if (name == stem) return std::make_unique<UnicodeConverter>(unit, Order::by_mark);
        if (name == stem + "le") return std::make_unique<UnicodeConverter>(unit, Order::little);
        if (name == stem + "be") return std::make_unique<UnicodeConverter>(unit, Order::big);
    }
    // The least numbers stand for the system's settings. Pages with longer characters keep a state between them.
    const UINT page = code_page_of(name);
    CPINFO facts{};
    if (page <= CP_THREAD_ACP || GetCPInfo(page, &facts) == 0 || (facts.MaxCharSize > 2 && page != kGb18030)) {
        return nullptr;
    }
    return std::make_unique<CodePageConverter>(page);
}

}  // namespace orme::cli::platform

#endif
