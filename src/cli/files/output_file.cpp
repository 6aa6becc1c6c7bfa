#include "files/output_file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cstdlib>
#include <filesystem>

#include "common/failure.hpp"

namespace orme::cli {
namespace {

namespace fs = std::filesystem;

fs::path resolved(const std::string& path) {
    std::error_code error;
    const fs::path full = fs::weakly_canonical(fs::absolute(path, error), error);
    return error ? fs::path(path) : full;
}

}  // namespace

OutputFile::OutputFile(const std::string& path)
    : path_(path), target_(resolved(path).string()), in_place_(platform::is_device(path)) {
    if (path == "-") refuse("\"-\" cannot name a file to write; for standard output, give /dev/stdout");
    if (in_place_) return;
    std::error_code error;
    if (fs::is_directory(target_, error)) fail_on_file(kBadInput, "write", path_, EISDIR);
    const bool locked = access(target_.c_str(), W_OK) != 0 && errno != ENOENT;
    if (locked || access(fs::path(target_).parent_path().c_str(), W_OK | X_OK) != 0) {
        fail_on_file(kBadInput, "write", path_);
    }
}

OutputFile::~OutputFile() {
    if (!temporary_.empty()) unlink(temporary_.c_str());
}

void OutputFile::open() {
    if (in_place_) {
        file_ = platform::open_device(path_);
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

void OutputFile::write(Text text) {
    if (!file_) open();
    if (std::fwrite(text.data(), 1, text.size(), file_.get()) != text.size())
        fail_on_file(kSystemFault, "write", path_);
}

void OutputFile::finish() {
    if (!file_) open();
    if (std::fflush(file_.get()) != 0 || (!in_place_ && fsync(fileno(file_.get())) != 0) ||
        std::fclose(file_.release()) != 0) {
        fail_on_file(kSystemFault, "write", path_);
    }
}

void OutputFile::commit() {
    if (!in_place_ && std::rename(temporary_.c_str(), target_.c_str()) != 0)
        fail_on_file(kSystemFault, "replace", path_);
    temporary_.clear();
}

}  // namespace orme::cli
