// Encodings, through iconv.
#include <iconv.h>

#include <cerrno>

#include "platform/platform.hpp"

namespace orme::cli::platform {
namespace {

class IconvConverter : public Converter {
public:
    explicit IconvConverter(iconv_t handle) : handle_(handle) {}
    IconvConverter(const IconvConverter&) = delete;
    IconvConverter& operator=(const IconvConverter&) = delete;
    ~IconvConverter() override { iconv_close(handle_); }

    Progress convert(std::string_view bytes, bool last, std::string& out) override {
        constexpr std::size_t most_growth = 12;  // a few code pages have bytes that stand for four characters
        const std::size_t start = out.size();
        out.resize(start + (bytes.size() + 2) * most_growth);
        char* from = const_cast<char*>(bytes.data());  // iconv does not write there
        char* to = &out[start];
        std::size_t left = bytes.size();
        std::size_t room = out.size() - start;
        const bool stopped = left > 0 && iconv(handle_, &from, &left, &to, &room) == static_cast<std::size_t>(-1);
        const bool valid = !stopped || (errno == EINVAL && !last);
        // Some encodings keep a letter back, in case an accent follows it.
        if (last) iconv(handle_, nullptr, nullptr, &to, &room);
        out.resize(out.size() - room);
        return {bytes.size() - left, valid};
    }

private:
    iconv_t handle_;
};

}  // namespace

std::unique_ptr<Converter> Converter::from(const std::string& encoding) {
    iconv_t handle = iconv_open("UTF-8", encoding.c_str());
    if (reinterpret_cast<std::intptr_t>(handle) == -1) return nullptr;
    return std::make_unique<IconvConverter>(handle);
}

}  // namespace orme::cli::platform
