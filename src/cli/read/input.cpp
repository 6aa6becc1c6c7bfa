#include "read/input.hpp"

#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <memory>

#include "base/failure.hpp"
#include "base/output.hpp"

namespace orme::cli {
namespace {

constexpr std::size_t kPieceBytes = std::size_t{64} << 10U;

std::size_t read_some(int descriptor, std::optional<std::uint64_t> offset, char* out, std::size_t capacity) {
    for (;;) {
        const ssize_t size =
            offset ? pread(descriptor, out, capacity, static_cast<off_t>(*offset)) : ::read(descriptor, out, capacity);
        if (size >= 0) return static_cast<std::size_t>(size);
        if (errno == EAGAIN) {  // whoever made the pipe left it non-blocking
            pollfd wanted{descriptor, POLLIN, 0};
            poll(&wanted, 1, -1);
        } else if (errno != EINTR) {
            throw Failure(kSystemFault, "reading failed: " + std::generic_category().message(errno));
        }
    }
}

}  // namespace

Input Input::open(const std::string& path) {
    const std::shared_ptr<std::FILE> file = FileHandle(path == "-" ? nullptr : std::fopen(path.c_str(), "rb"));
    if (path != "-" && !file) fail_on_file(kBadInput, "read", path);
    const int descriptor = file ? fileno(file.get()) : STDIN_FILENO;
    struct stat status {};
    if (fstat(descriptor, &status) != 0) fail_on_file(kBadInput, "read", path);
    if (S_ISDIR(status.st_mode)) fail_on_file(kBadInput, "read", path, EISDIR);
    const bool seeks = file && S_ISREG(status.st_mode) && status.st_size > 0;
    return {[file, descriptor, seeks](std::uint64_t offset, char* out, std::size_t capacity) {
                return read_some(descriptor, seeks ? std::optional(offset) : std::nullopt, out, capacity);
            },
            seeks ? std::optional<std::uint64_t>(status.st_size) : std::nullopt};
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
