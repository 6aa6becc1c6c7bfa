#include "base/output.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cstdlib>
#include <filesystem>

#include "base/failure.hpp"

namespace orme::cli {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kHeldBytes = std::size_t{1} << 18U;

// A file with no name, so that nothing is left behind however the run ends. Null if there is no place for one.
FileHandle scratch_file() {
    std::error_code error;
    std::string path = (fs::temp_directory_path(error) / "orme-XXXXXX").string();
    const int descriptor = error ? -1 : mkstemp(path.data());
    if (descriptor < 0) return nullptr;
    unlink(path.c_str());
    return FileHandle(fdopen(descriptor, "w+b"));
}

fs::path resolved(const std::string& path) {
    std::error_code error;
    const fs::path full = fs::weakly_canonical(fs::absolute(path, error), error);
    return error ? fs::path(path) : full;
}

// A device, a pipe, or a name for an open descriptor such as /dev/stdout: none of them can be renamed over.
bool is_channel(const std::string& path) {
    std::error_code error;
    return fs::is_other(path, error) || path.starts_with("/dev/std") || path.starts_with("/dev/fd/");
}

// Standard output and error are shared and not opened again: a file behind them would get a second position, and later
// text would overwrite this.
FileHandle open_channel(const std::string& path) {
    const int shared = path == "/dev/stdout" ? STDOUT_FILENO : path == "/dev/stderr" ? STDERR_FILENO : -1;
    return FileHandle(shared < 0 ? std::fopen(path.c_str(), "ab") : fdopen(dup(shared), "wb"));
}

}  // namespace

void HeldOutput::write(Text text) {
    held_ += text;
    if (held_.size() < kHeldBytes || !can_spill_) return;
    if (!spill_) spill_ = scratch_file();
    can_spill_ = spill_ != nullptr;
    if (!can_spill_) return;
    if (std::fwrite(held_.data(), 1, held_.size(), spill_.get()) != held_.size() || std::fflush(spill_.get()) != 0) {
        fail_on_file(kSystemFault, "write a scratch file in", "$TMPDIR");
    }
    held_.clear();
}

void HeldOutput::release() {
    if (const FileHandle spill = std::move(spill_)) {
        std::rewind(spill.get());
        std::string piece(kHeldBytes, '\0');
        while (const std::size_t size = std::fread(piece.data(), 1, piece.size(), spill.get())) {
            send(Text(piece).substr(0, size));
        }
        if (std::ferror(spill.get()) != 0) fail_on_file(kSystemFault, "read a scratch file in", "$TMPDIR");
    }
    send(held_);
    held_.clear();
}

void HeldOutput::send(Text text) {
    if (std::fwrite(text.data(), 1, text.size(), target_) != text.size() || std::fflush(target_) != 0) {
        fail_on_file(kSystemFault, "write", name_);
    }
}

Replacement::Replacement(const std::string& path)
    : path_(path), target_(resolved(path).string()), in_place_(is_channel(path)) {
    if (path == "-") refuse("\"-\" cannot name a file to write; for standard output, give /dev/stdout");
    if (in_place_) return;
    std::error_code error;
    if (fs::is_directory(target_, error)) fail_on_file(kBadInput, "write", path_, EISDIR);
    const bool locked = access(target_.c_str(), W_OK) != 0 && errno != ENOENT;
    if (locked || access(fs::path(target_).parent_path().c_str(), W_OK | X_OK) != 0) {
        fail_on_file(kBadInput, "write", path_);
    }
}

Replacement::~Replacement() {
    if (!temporary_.empty()) unlink(temporary_.c_str());
}

void Replacement::open() {
    if (in_place_) {
        file_ = open_channel(path_);
        if (!file_) fail_on_file(kSystemFault, "write", path_);
        return;
    }
    std::string name = (fs::path(target_).parent_path() / ".orme-XXXXXX").string();
    const int descriptor = mkstemp(name.data());
    if (descriptor < 0) fail_on_file(kSystemFault, "write", path_);
    temporary_ = std::move(name);
    const mode_t mask = umask(0);
    umask(mask);
    struct stat old {};
    // Some file systems have no modes, which is no failure.
    fchmod(descriptor, stat(target_.c_str(), &old) == 0 ? old.st_mode & 0777U : 0666U & ~mask);
    file_.reset(fdopen(descriptor, "wb"));
    if (!file_) fail_on_file(kSystemFault, "write", path_);
}

void Replacement::write(Text text) {
    if (!file_) open();
    if (std::fwrite(text.data(), 1, text.size(), file_.get()) != text.size())
        fail_on_file(kSystemFault, "write", path_);
}

void Replacement::finish() {
    if (!file_) open();
    if (std::fflush(file_.get()) != 0 || (!in_place_ && fsync(fileno(file_.get())) != 0) ||
        std::fclose(file_.release()) != 0) {
        fail_on_file(kSystemFault, "write", path_);
    }
}

void Replacement::commit() {
    if (!in_place_ && std::rename(temporary_.c_str(), target_.c_str()) != 0)
        fail_on_file(kSystemFault, "replace", path_);
    temporary_.clear();
}

void require_distinct(const std::vector<NamedPath>& paths) {
    for (auto a = paths.begin(); a != paths.end(); ++a) {
        for (auto b = a + 1; b != paths.end(); ++b) {
            if (a->path.empty() || b->path.empty() || is_channel(b->path)) continue;
            std::error_code error;
            if (fs::equivalent(a->path, b->path, error) || resolved(a->path) == resolved(b->path)) {
                refuse(a->role, " and ", b->role, " are the same file, ", quote(b->path, kWholePath));
            }
        }
    }
}

}  // namespace orme::cli
