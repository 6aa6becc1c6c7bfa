// A workbook with any text for its sheet, strings and styles is either read or refused with a message. Form feeds part
// them. Packing them here gets the fuzzer past the archive's checksums.
#include <zlib.h>

#include <cstdlib>

#include "read/reader.hpp"

namespace {

using namespace orme::cli;
using orme::concat;

class StoredZip {
public:
    void add(Text name, Text bytes) {
        std::string common;
        put(common, 20, 2);  // the version needed
        put(common, 0, 8);   // flags, method, time and date
        put(common, crc32(0, reinterpret_cast<const Bytef*>(bytes.data()), static_cast<uInt>(bytes.size())), 4);
        put(common, bytes.size(), 4);
        put(common, bytes.size(), 4);
        put(common, name.size(), 4);
        contents_ += concat("PK\1\2", "AA", common, std::string(10, '\0'));
        put(contents_, files_.size(), 4);
        contents_ += name;
        files_ += concat("PK\3\4", common, name, bytes);
        ++count_;
    }

    std::string bytes() const {
        std::string out = concat(files_, contents_, "PK\5\6", std::string(4, '\0'));
        put(out, count_, 2);
        put(out, count_, 2);
        put(out, contents_.size(), 4);
        put(out, files_.size(), 6);
        return out;
    }

private:
    static void put(std::string& out, std::uint64_t value, int size) {
        for (int i = 0; i < size; ++i, value >>= 8U) out += static_cast<char>(value & 0xFFU);
    }

    std::string files_;
    std::string contents_;
    std::size_t count_ = 0;
};

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    Text rest(reinterpret_cast<const char*>(data), size);
    StoredZip zip;
    zip.add("xl/workbook.xml", R"(<w><sheet name="S" id="0"/></w>)");
    zip.add("xl/_rels/workbook.xml.rels",
            R"(<r><r Id="0" Type="/worksheet" Target="0"/><r Type="/sharedStrings" Target="1"/>)"
            R"(<r Type="/styles" Target="2"/></r>)");
    for (const Text name : {"xl/0", "xl/1", "xl/2"}) {
        const Text part = rest.substr(0, rest.find('\f'));
        zip.add(name, concat("<x>", part, "</x>"));
        rest.remove_prefix(std::min(part.size() + 1, rest.size()));
    }
    const std::string bytes = zip.bytes();
    try {
        Input input = Input::file_of(bytes);
        const ReadOptions options;
        RoundReader(input, options).read([](const Round& round) {
            if (!is_utf8(round.label) || round.values.size() != round.names.size() * round.dim) std::abort();
        });
    } catch (const Failure& failure) {
        if (failure.status() != kBadInput || Text(failure.what()).find("cut short") != Text::npos) std::abort();
    }
    return 0;
}
