#include "read/bytes/input.hpp"

#include <memory>

#include "common/failure.hpp"
#include "platform/platform.hpp"

namespace orme::cli {
namespace {

constexpr std::size_t kPieceBytes = std::size_t{64} << 10U;

}  // namespace

Input Input::open(const std::string& path) {
    std::shared_ptr<std::FILE> file = path == "-" ? nullptr : platform::open_to_read(path);
    const auto status = path == "-" ? platform::FileStatus{} : platform::status_of(path);
    if (!status || (path != "-" && !file)) fail_on_file(kBadInput, "read", path);
    if (status->kind == platform::FileStatus::Kind::folder) fail_on_file(kBadInput, "read", path, EISDIR);
    const bool seeks = status->kind == platform::FileStatus::Kind::regular && status->size > 0;
    return {[file, path, seeks](std::uint64_t offset, char* out, std::size_t capacity) mutable {
                if (seeks && offset == 0) file = platform::open_to_read(path);
                if (seeks && !file) fail_on_file(kSystemFault, "read", path);
                const auto size = platform::read_some(file ? file.get() : stdin, out, capacity);
                if (!size) fail_on_file(kSystemFault, "read", path);
                return *size;
            },
            seeks ? std::optional(status->size) : std::nullopt};
}

Input Input::file_of(Text bytes, std::size_t piece) {
    Input input = stream_of(bytes, piece);
    input.size_ = bytes.size();
    return input;
}

Input Input::stream_of(Text bytes, std::size_t piece) {
    return {[bytes, piece](std::uint64_t offset, char* out, std::size_t capacity) {
                return bytes.copy(out, std::min(capacity, piece), offset);
            },
            std::nullopt};
}

bool Input::read(std::string& out) {
    const std::size_t start = out.size();
    if (offset_ < kept_.size()) {
        out.append(kept_, offset_, kPieceBytes);
    } else if (size_ ? offset_ < *size_ : !ended_) {
        out.resize(start + (size_ ? std::min<std::uint64_t>(kPieceBytes, *size_ - offset_) : kPieceBytes));
        out.resize(start + fetch_(offset_, &out[start], out.size() - start));
        ended_ = out.size() == start;
        if (size_ && ended_) throw Failure(kSystemFault, "the file became shorter while it was being read");
        if (is_stream() && !last_pass_) kept_.append(out, start);
        if (last_pass_) std::string().swap(kept_);
    }
    offset_ += out.size() - start;
    if (watcher_) watcher_();
    return out.size() > start;
}

void Input::rewind_for_last_pass() {
    rewind();
    last_pass_ = true;
}

std::optional<double> Input::share_read() const {
    if (!size_ || *size_ == 0) return std::nullopt;
    return static_cast<double>(offset_) / static_cast<double>(*size_);
}

}  // namespace orme::cli
