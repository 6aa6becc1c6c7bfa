#include "base/file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <climits>
#include <system_error>

#include "base/error.hpp"

namespace orme {
namespace {

[[noreturn]] void fail_on(const char* action, const std::string& path, int code = errno) {
    const std::string cause = std::generic_category().message(code);
    // The system words the cause in the host's locale, which need not be UTF-8.
    fail(code == ENOMEM ? ORME_ERROR_MEMORY : ORME_ERROR_FILE, "cannot ", action, " ", quote(path), ": ",
         is_utf8(cause) ? cause : "error " + std::to_string(code));
}

void require_regular(const struct stat& status, const char* action, const std::string& path) {
    if (!S_ISREG(status.st_mode))
        fail(ORME_ERROR_FILE, "cannot ", action, " ", quote(path), ": it is not a regular file");
}

// Takes over the descriptor, and closes it on failure.
FileHandle buffered(int descriptor, const char* mode) noexcept {
    FileHandle file(descriptor < 0 ? nullptr : fdopen(descriptor, mode));
    if (descriptor >= 0 && !file) {
        const int code = errno;
        close(descriptor);
        errno = code;
    }
    return file;
}

}  // namespace

InputFile::InputFile(const char* path) : path_(path) {
    // Without O_NONBLOCK, opening a named pipe would wait for a writer.
    file_ = buffered(open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK), "rb");
    struct stat status {};
    if (!file_ || fstat(fileno(file_.get()), &status) != 0) fail_on("read", path_);
    require_regular(status, "read", path_);
    size_ = static_cast<std::uint64_t>(status.st_size);
}

void InputFile::read(std::uint64_t offset, void* out, std::size_t size) {
    if (offset != offset_ && fseeko(file_.get(), static_cast<off_t>(offset), SEEK_SET) != 0) fail_on("read", path_);
    if (std::fread(out, 1, size, file_.get()) != size) fail_on("read", path_, std::feof(file_.get()) ? EIO : errno);
    offset_ = offset + size;
}

ReplacementFile::ReplacementFile(const char* path) {
    std::array<char, PATH_MAX> resolved{};
    target_ = realpath(path, resolved.data()) != nullptr ? resolved.data() : path;
    struct stat old {};
    const bool replaces = stat(target_.c_str(), &old) == 0;
    if (replaces) require_regular(old, "replace", target_);
    const std::size_t slash = target_.rfind('/');
    folder_ = slash == std::string::npos ? "./" : target_.substr(0, slash + 1);

    static std::atomic<unsigned> serial = 0;
    int descriptor = -1;
    do {
        temporary_ = folder_ + ".orme-" + std::to_string(getpid()) + "-" + std::to_string(serial++) + ".tmp";
        descriptor = open(temporary_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, replaces ? 0600 : 0666);
    } while (descriptor < 0 && errno == EEXIST);
    if (descriptor < 0) fail_on("write", target_);
    if (replaces) fchmod(descriptor, old.st_mode & 0777U);  // some file systems have no modes, which is no failure
    file_ = buffered(descriptor, "wb");
    if (!file_) {
        const int code = errno;
        unlink(temporary_.c_str());
        fail_on("write", target_, code);
    }
}

ReplacementFile::~ReplacementFile() {
    if (!temporary_.empty()) unlink(temporary_.c_str());
}

void ReplacementFile::write(const void* data, std::size_t size) {
    if (std::fwrite(data, 1, size, file_.get()) != size) fail_on("write", target_);
}

void ReplacementFile::finish() {
    if (std::fflush(file_.get()) != 0 || fsync(fileno(file_.get())) != 0) fail_on("write", target_);
    if (std::fclose(file_.release()) != 0) fail_on("write", target_);
    if (std::rename(temporary_.c_str(), target_.c_str()) != 0) fail_on("replace", target_);
    temporary_.clear();
    // The new file is in place. Syncing the folder only hastens that to disk, so a failure here is none.
    const int folder = open(folder_.c_str(), O_RDONLY | O_CLOEXEC | O_DIRECTORY);
    if (folder < 0) return;
    fsync(folder);
    close(folder);
}

}  // namespace orme
