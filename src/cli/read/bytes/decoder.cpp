#include "read/bytes/decoder.hpp"

#include <array>

#include "common/failure.hpp"
#include "read/options.hpp"

namespace orme::cli {
namespace {

using namespace std::string_view_literals;

struct Signature {
    Text bytes;
    const char* meaning;
};

// UTF-32LE's mark starts with UTF-16LE's, so it comes first.
constexpr std::array<Signature, 5> kMarks = {{{"\xEF\xBB\xBF", "UTF-8"},
                                              {"\xFF\xFE\0\0"sv, "UTF-32LE"},
                                              {"\0\0\xFE\xFF"sv, "UTF-32BE"},
                                              {"\xFF\xFE", "UTF-16LE"},
                                              {"\xFE\xFF", "UTF-16BE"}}};

constexpr std::array<Signature, 9> kOtherFormats = {{
    {"PK\3\4", "an archive inside an archive; unpack it"},
    {"\x1F\x8B", "an archive inside an archive; unpack it"},
    {"\xD0\xCF\x11\xE0", "an Excel workbook of the old kind, or one with a password; save it as .xlsx or CSV"},
    {"\x28\xB5\x2F\xFD", "compressed with zstd; unpack it, or pipe it through zstdcat"},
    {"\xFD\x37zXZ", "compressed with xz; unpack it, or pipe it through xzcat"},
    {"BZh91A", "compressed with bzip2; unpack it, or pipe it through bzcat"},
    {"PAR1\x15", "a Parquet file; export it as CSV"},
    {"%PDF-", "a PDF document; export the table as CSV"},
    {"<?xml ", "XML; export the table as CSV or JSON lines"},
}};

// Enough to know any signature, and less than any table.
constexpr std::size_t kSignatureBytes = 6;
// Western words have few accented letters in a row. Other code pages have little else.
constexpr std::size_t kLongestWesternRun = 3;
constexpr const char* kWestern = "Windows-1252";

}  // namespace

Decoder::Decoder(Input& input, const std::string& encoding_or_empty) : input_(input) {
    while (pending_.size() < kSignatureBytes && !ended_) ended_ = !input_.read(pending_);
    start(encoding_or_empty);
}

void Decoder::start(const std::string& given) {
    for (const Signature& format : kOtherFormats) {
        if (pending_.starts_with(format.bytes)) refuse("this is not a table of text, but ", format.meaning);
    }
    declared_ = true;
    for (const Signature& mark : kMarks) {
        if (!pending_.starts_with(mark.bytes)) continue;
        pending_.erase(0, mark.bytes.size());
        return use(mark.meaning);
    }
    if (!given.empty()) return use(given);
    // UTF-16 without a mark: every other byte of ASCII is zero.
    const auto zeros_from = [&](std::size_t at) {
        return pending_.size() >= 4 && pending_[at] == 0 && pending_[at + 2] == 0 && pending_[1 - at] != 0;
    };
    if (zeros_from(1)) return use("UTF-16LE");
    if (zeros_from(0)) return use("UTF-16BE");
    declared_ = false;
}

void Decoder::use(const std::string& encoding) {
    name_ = encoding;
    if (squashed(encoding) == "utf8") return;
    converter_ = platform::Converter::from(encoding);
    if (!converter_) {
        refuse("this system does not know the encoding ", quote(encoding), "; `iconv -l` lists those for --encoding");
    }
}

bool Decoder::read(std::string& out) {
    const std::size_t start = out.size();
    while (out.size() == start && fault_.empty() && !finished_) {
        if (!fresh_ && !ended_) ended_ = !input_.read(pending_);
        fresh_ = false;
        finished_ = ended_;
        pending_.erase(0, declared_ && converter_ ? convert(pending_, out, ended_) : detect(pending_, out));
    }
    return out.size() > start;
}

std::size_t Decoder::convert(Text bytes, std::string& out, bool complete) {
    const std::size_t start = out.size();
    const auto [taken, valid] = converter_->convert(bytes, complete, out);
    // iconv lets code points past Unicode's last one through.
    const bool beyond = !is_utf8(Text(out).substr(start));
    if (beyond) out.resize(start);
    if (!valid || beyond) fault_ = concat("the text is not valid ", name_, "; name its encoding with --encoding");
    return taken;
}

std::size_t Decoder::detect(Text bytes, std::string& out) {
    if (is_ascii(bytes)) {
        out += bytes;
        return bytes.size();
    }
    const auto plain = [](char c) { return is_ascii(c); };
    const char* const last = bytes.data() + bytes.size();
    for (const char* at = bytes.data();;) {
        const char* const run = std::find_if_not(at, last, plain);
        out.append(at, run);
        at = std::find_if(run, last, plain);
        if (static_cast<std::size_t>(at - run) > kMostFieldBytes) {
            fault_ = concat("a field is longer than the limit of ", counted(kMostFieldBytes, "byte"));
        }
        const bool may_go_on = at == last && !ended_;
        if (run == last || may_go_on || !fault_.empty() || !take_run({run, at}, out)) return run - bytes.data();
    }
}

// A run is a stretch of bytes outside ASCII.
bool Decoder::take_run(Text run, std::string& out) {
    const bool utf8 = is_utf8(run);
    if (name_.empty()) use(utf8 ? "UTF-8" : kWestern);
    if (utf8 && !converter_) {
        out += run;
    } else if (declared_) {
        fault_ = "the text is not valid UTF-8; name its encoding with --encoding";
    } else if (utf8 || !converter_) {
        fault_ = concat("the text is ", utf8 ? "" : "not ", "UTF-8 here, but was ", utf8 ? "not " : "",
                        "on an earlier line; mend it, or name the encoding with --encoding");
    } else if (run.size() > kLongestWesternRun) {
        fault_ = "the text is neither UTF-8 nor Western; name its encoding, such as --encoding windows-1251 or gbk";
    } else {
        convert(run, out, true);
    }
    return fault_.empty();
}

}  // namespace orme::cli
