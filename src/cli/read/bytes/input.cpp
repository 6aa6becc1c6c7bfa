#include "read/bytes/input.hpp"

#include "common/failure.hpp"
#include "platform/platform.hpp"

namespace orme::cli {
namespace {

constexpr std::size_t kPieceBytes = std::size_t{64} << 10U;
constexpr int kWatchMilliseconds = 100;
// Enough to empty a pipe, and few enough that a busy writer cannot put a stop off.
constexpr int kMostReadsAfterStop = 16;
constexpr int kAtHandMilliseconds = 20;

std::size_t read_from(std::FILE* file, const std::string& path, char* out, std::size_t capacity) {
    const std::optional<std::size_t> size = platform::read_some(file, out, capacity);
    if (!size) fail_on_file(kSystemFault, "read", path);
    return *size;
}

class FileSource : public ByteSource {
public:
    FileSource(std::string path, const platform::FileStatus& status) : path_(std::move(path)), status_(status) {}

    std::size_t read(char* out, std::size_t capacity) override {
        if (offset_ == status_.size) return 0;
        if (!file_) open();
        const std::size_t size =
            read_from(file_.get(), path_, out, std::min<std::uint64_t>(capacity, status_.size - offset_));
        if (size == 0) throw Failure(kSystemFault, "the file became shorter while it was being read");
        offset_ += size;
        if (offset_ == status_.size) file_.reset();
        return size;
    }
    void restart() override {
        file_.reset();
        offset_ = 0;
    }
    std::optional<std::uint64_t> size() const override { return status_.size; }

private:
    void open() {
        file_ = platform::open_to_read(path_);
        const auto now = file_ ? platform::status_of(path_) : std::nullopt;
        if (!now) fail_on_file(kSystemFault, "read", path_);
        if (now->identity != status_.identity) throw Failure(kSystemFault, "the file was replaced while it was read");
    }

    std::string path_;
    platform::FileStatus status_;
    platform::File file_;
    std::uint64_t offset_ = 0;
};

class PipeSource : public ByteSource {
public:
    PipeSource(std::string path, platform::File file_or_null) : path_(std::move(path)), own_(std::move(file_or_null)) {}

    std::size_t read(char* out, std::size_t capacity) override { return read_from(file(), path_, out, capacity); }
    void restart() override {}
    std::optional<bool> is_ready_within(int milliseconds) override {
        return platform::wait_for_input(file(), milliseconds);
    }

private:
    std::FILE* file() const { return own_ ? own_.get() : stdin; }

    std::string path_;
    platform::File own_;
};

class MemorySource : public ByteSource {
public:
    MemorySource(Text bytes, std::size_t piece) : bytes_(bytes), piece_(piece) {}

    std::size_t read(char* out, std::size_t capacity) override {
        const std::size_t size = bytes_.copy(out, std::min(capacity, piece_), offset_);
        offset_ += size;
        return size;
    }
    void restart() override { offset_ = 0; }
    std::optional<std::uint64_t> size() const override { return bytes_.size(); }

private:
    Text bytes_;
    std::size_t piece_;
    std::size_t offset_ = 0;
};

}  // namespace

Input::Input(std::unique_ptr<ByteSource> source, bool is_stream, std::string path)
    : source_(std::move(source)), is_stream_(is_stream), path_(std::move(path)) {}

Input Input::open(const std::string& path) {
    if (path == "-") return {std::make_unique<PipeSource>(path, nullptr), true, path};
    const std::optional<platform::FileStatus> status = platform::status_of(path);
    if (!status) fail_on_file(kBadInput, "read", path);
    if (status->kind == platform::FileStatus::Kind::folder) fail_on_file(kBadInput, "read", path, EISDIR);
    platform::File file = platform::open_to_read(path);
    if (!file) fail_on_file(kBadInput, "read", path);
    if (status->kind == platform::FileStatus::Kind::regular && status->size > 0) {
        return {std::make_unique<FileSource>(path, *status), false, path};
    }
    return {std::make_unique<PipeSource>(path, std::move(file)), true, path};
}

Input Input::file_of(Text bytes, std::size_t piece, std::string path) {
    return {std::make_unique<MemorySource>(bytes, piece), false, std::move(path)};
}

Input Input::stream_of(Text bytes, std::size_t piece, std::string path) {
    return {std::make_unique<MemorySource>(bytes, piece), true, std::move(path)};
}

void Input::fetch(std::string& out) {
    while (watcher_) {
        const bool stopping = !watcher_();
        reads_since_stop_ += stopping ? 1 : 0;
        const bool ready = source_->is_ready_within(stopping ? 0 : kWatchMilliseconds).value_or(true);
        if (ready && reads_since_stop_ <= kMostReadsAfterStop) break;
        if (!stopping) continue;
        kept_.resize(kept_.rfind('\n') + 1);
        ended_ = true;
        return;
    }
    const std::size_t start = out.size();
    out.resize(start + kPieceBytes);
    out.resize(start + source_->read(&out[start], kPieceBytes));
    ended_ = out.size() == start;
}

bool Input::read(std::string& out) {
    const std::size_t start = out.size();
    if (offset_ < kept_.size()) {
        out.append(kept_, offset_, kPieceBytes);
    } else if (!ended_) {
        fetch(out);
        if (is_stream_ && !last_pass_) kept_.append(out, start);
        if (last_pass_) std::string().swap(kept_);
    }
    if (last_pass_ && out.size() == start && watcher_ && !watcher_()) throw Stopped{};
    offset_ += out.size() - start;
    return out.size() > start;
}

void Input::rewind() {
    offset_ = 0;
    if (is_stream_) return;
    source_->restart();
    ended_ = false;
}

void Input::rewind_for_last_pass() {
    rewind();
    last_pass_ = true;
}

std::string Input::peek(std::size_t least) {
    std::string first;
    rewind();
    while (first.size() < least && read(first)) {
    }
    rewind();
    return first;
}

std::size_t Input::lines_at_hand(std::size_t most) {
    if (!source_->is_ready_within(0).has_value()) return 0;
    while (!ended_ && kept_.size() < most && source_->is_ready_within(kAtHandMilliseconds).value_or(false)) {
        fetch(kept_);
    }
    return ended_ ? SIZE_MAX : std::ranges::count(kept_, '\n');
}

std::optional<double> Input::share_read() const {
    const std::uint64_t size = source_->size().value_or(0);
    if (is_stream_ || size == 0) return std::nullopt;
    return static_cast<double>(offset_) / static_cast<double>(size);
}

}  // namespace orme::cli
