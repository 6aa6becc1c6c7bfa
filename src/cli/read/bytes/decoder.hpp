// From bytes in any encoding to UTF-8.
#pragma once

#include <memory>
#include <string>

#include "platform/platform.hpp"
#include "read/bytes/input.hpp"

namespace orme::cli {

// A byte-order mark settles the encoding, and then the user's word. Failing both, the first letters outside ASCII
// choose between UTF-8 and Windows-1252, and later ones must agree. So nothing already decoded is ever wrong.
class Decoder {
public:
    Decoder(Input& input, const std::string& encoding_or_empty);

    // Appends some text. False at the end, or when the next bytes are undecodable: then fault() says why.
    bool read(std::string& out);
    const std::string& fault() const { return fault_; }
    // As far as the bytes so far show.
    std::string encoding() const { return name_.empty() ? "UTF-8" : name_; }
    // Whether the encoding is a code page that nothing in the file names.
    bool assumed() const { return !declared_ && converter_; }

private:
    void start(const std::string& given);
    void use(const std::string& encoding);
    // These return how many bytes they took.
    std::size_t convert(Text bytes, std::string& out, bool complete);
    std::size_t detect(Text bytes, std::string& out);
    bool take_run(Text run, std::string& out);

    Input& input_;
    std::unique_ptr<platform::Converter> converter_;
    std::string name_;
    bool declared_ = false;
    std::string pending_;
    bool fresh_ = true;  // pending_ has bytes that have not been tried
    bool ended_ = false;
    bool finished_ = false;  // and the last bytes have been decoded
    std::string fault_;
};

}  // namespace orme::cli
