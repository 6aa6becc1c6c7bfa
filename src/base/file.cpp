#include "base/file.hpp"

#include <atomic>
#include <cerrno>
#include <system_error>
#include <utility>

#include "base/error.hpp"

namespace orme {
namespace {

[[noreturn]] void fail_on(const char* action, const std::string& path, int code = errno) {
    const std::string cause = std::generic_category().message(code);
    // The system words the cause in the host's locale, which need not be UTF-8.
    fail(code == ENOMEM ? ORME_ERROR_MEMORY : ORME_ERROR_FILE, "cannot ", action, " ", quote(path), ": ",
         is_utf8(cause) ? cause : "error " + std::to_string(code));
}

void require_regular_or_absent(const char* action, const std::string& path) {
    if (path.empty()) fail_on(action, path, ENOENT);
    const std::optional<os::FileKind> kind = os::kind_of(path);
    if (!kind) fail_on(action, path);
    if (kind == os::FileKind::kFolder) fail_on(action, path, EISDIR);
    if (kind == os::FileKind::kOther) {
        fail(ORME_ERROR_FILE, "cannot ", action, " ", quote(path), ": it is not a regular file");
    }
}

// Where the last part of a path starts.
std::size_t name_start(const std::string& path) { return path.find_last_of(os::kSeparators) + 1; }

}  // namespace

InputFile::InputFile(std::string path) : path_(std::move(path)) {
    require_regular_or_absent("read", path_);
    file_ = os::open_to_read(path_);
    const std::optional<std::uint64_t> size = file_ ? os::size_of(file_.get()) : std::nullopt;
    if (!size) fail_on("read", path_);
    size_ = *size;
}

void InputFile::read(std::uint64_t offset, void* out, std::size_t size) {
    if (offset != offset_ && !os::seek(file_.get(), offset)) fail_on("read", path_);
    if (std::fread(out, 1, size, file_.get()) != size) fail_on("read", path_, std::feof(file_.get()) ? EIO : errno);
    offset_ = offset + size;
}

ReplacementFile::ReplacementFile(std::string path) : path_(std::move(path)) {
    // This comes first, so that a link that the system refuses to follow is not followed by hand.
    require_regular_or_absent("write", path_);
    target_ = os::follow_links(path_);
    folder_ = name_start(target_) == 0 ? "./" : target_.substr(0, name_start(target_));
}

ReplacementFile::~ReplacementFile() {
    file_.reset();
    if (!temporary_.empty()) os::remove(temporary_);
}

void ReplacementFile::require_writable() const {
    if ((!os::may_write(target_) && errno != ENOENT) || !os::may_write(folder_)) fail_on("write", path_);
}

void ReplacementFile::open() {
    if (finished_) fail(ORME_ERROR_INTERNAL, "the new contents of ", quote(path_), " are already finished");
    static std::atomic<unsigned> serial = 0;
    std::string name;
    do {
        name = folder_ + ".orme-" + std::to_string(os::process_id()) + "-" + std::to_string(serial++) + ".tmp";
        file_ = os::create_like(name, target_);
    } while (!file_ && errno == EEXIST);
    if (!file_) fail_on("write", path_);
    temporary_ = std::move(name);
}

void ReplacementFile::write(const void* data, std::size_t size) {
    if (!file_) open();
    if (size > 0 && std::fwrite(data, 1, size, file_.get()) != size) fail_on("write", path_);
}

void ReplacementFile::finish() {
    if (finished_) return;
    if (!file_) open();
    if (!os::sync(file_.get()) || std::fclose(file_.release()) != 0) fail_on("write", path_);
    finished_ = true;
}

void ReplacementFile::commit() {
    finish();
    if (!os::replace(temporary_, target_, folder_)) fail_on("replace", path_);
    temporary_.clear();
}

// The file itself cannot carry the lock, as replacing it makes another file. So an empty one stands beside it.
FileLock::FileLock(std::string path) : path_(std::move(path)) {
    require_regular_or_absent("lock", path_);
    const std::string target = os::follow_links(path_);
    const std::size_t start = name_start(target);
    constexpr std::size_t longest_name = 200;  // with what is added, within the 255 bytes that a name may have
    lock_path_ = target.substr(0, start) + "." + std::string(cut_to(target.substr(start), longest_name)) + ".orme-lock";
}

FileLock::~FileLock() {
    if (handle_) os::unlock(lock_path_, *handle_);
}

bool FileLock::take(bool wait) {
    if (!handle_) handle_ = os::lock(lock_path_, wait);
    if (!handle_ && (wait || errno != EAGAIN)) fail_on("lock", path_);
    return handle_.has_value();
}

}  // namespace orme
