// os.hpp for Linux, macOS and other POSIX systems.
#ifndef _WIN32

#include <fcntl.h>
#include <pthread.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/xattr.h>
#endif

#include <array>
#include <atomic>
#include <cerrno>
#include <climits>
#include <csignal>
#include <memory>

#include "base/cgroup.hpp"
#include "base/os.hpp"

namespace orme::os {
namespace {

std::atomic<bool> in_child = false;
[[maybe_unused]] const int kForkHandler = pthread_atfork(nullptr, nullptr, [] { in_child = true; });

void close_keeping_errno(int descriptor) noexcept {
    const int code = errno;
    close(descriptor);
    errno = code;
}

// Takes over the descriptor, and closes it on failure.
FileHandle buffered(int descriptor, const char* mode) noexcept {
    FileHandle file(descriptor < 0 ? nullptr : fdopen(descriptor, mode));
    if (descriptor >= 0 && !file) close_keeping_errno(descriptor);
    return file;
}

// With an access control list, the mode's group bits are only its mask, so the mode alone would let in the wrong users.
void copy_access_list([[maybe_unused]] int descriptor, [[maybe_unused]] const std::string& model) noexcept {
#ifdef __linux__
    constexpr const char* attribute = "system.posix_acl_access";
    std::array<char, 4096> list{};
    const ssize_t size = getxattr(model.c_str(), attribute, list.data(), list.size());
    if (size > 0) {
        fsetxattr(descriptor, attribute, list.data(), static_cast<std::size_t>(size), 0);
    } else {
        fremovexattr(descriptor, attribute);  // one that the folder handed down
    }
#endif
}

// Only root may give a file away, and some file systems have no owners or modes, so nothing here is a failure.
void copy_access(int descriptor, const std::string& model, const struct stat& old) noexcept {
    const bool same_group =
        fchown(descriptor, old.st_uid, old.st_gid) == 0 || fchown(descriptor, static_cast<uid_t>(-1), old.st_gid) == 0;
    mode_t mode = old.st_mode & 0777U;
    if (same_group) {
        copy_access_list(descriptor, model);
    } else {
        mode &= 0707U | (mode & 07U) << 3U;  // the new group gets no more than everyone had
    }
    fchmod(descriptor, mode);
}

// Any user who may write the folder must be able to take over a lock file that another's killed process left.
int open_lock_file(const std::string& path) noexcept {
    constexpr int flags = O_CLOEXEC | O_NOFOLLOW | O_NONBLOCK;
    for (;;) {
        int descriptor = open(path.c_str(), O_RDWR | O_CREAT | O_EXCL | flags, 0666);
        if (descriptor >= 0) fchmod(descriptor, 0666);
        if (descriptor >= 0 || errno != EEXIST) return descriptor;
        descriptor = open(path.c_str(), O_RDWR | flags);
        if (descriptor < 0 && errno == EACCES) descriptor = open(path.c_str(), O_RDONLY | flags);
        if (descriptor >= 0 || errno != ENOENT) return descriptor;
    }
}

}  // namespace

std::optional<FileKind> kind_of(const std::string& path) {
    struct stat status {};
    if (stat(path.c_str(), &status) != 0) return errno == ENOENT ? std::optional(FileKind::kAbsent) : std::nullopt;
    return S_ISREG(status.st_mode)   ? FileKind::kRegular
           : S_ISDIR(status.st_mode) ? FileKind::kFolder
                                     : FileKind::kOther;
}

std::string follow_links(const std::string& path) {
    constexpr int longest_chain = 40;  // Linux's limit
    std::string end = path;
    std::array<char, PATH_MAX> link{};
    for (int hop = 0; hop < longest_chain; ++hop) {
        const ssize_t size = readlink(end.c_str(), link.data(), link.size());
        if (size <= 0) break;
        end.resize(link[0] == '/' ? 0 : end.rfind('/') + 1);
        end.append(link.data(), static_cast<std::size_t>(size));
    }
    return end;
}

bool may_write(const std::string& path) { return access(path.c_str(), W_OK) == 0; }

FileHandle open_file(const std::string& path, const char* mode) {
    FileHandle file(std::fopen(path.c_str(), mode));
    if (file) fcntl(fileno(file.get()), F_SETFD, FD_CLOEXEC);
    return file;
}

FileHandle open_to_read(const std::string& path) {
    return buffered(open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK), "rb");
}

FileHandle create_like(const std::string& path, const std::string& model) {
    struct stat old {};
    const bool modelled = stat(model.c_str(), &old) == 0;
    const int descriptor = open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, modelled ? 0600 : 0666);
    if (descriptor < 0) return nullptr;
    if (modelled) copy_access(descriptor, model, old);
    FileHandle file = buffered(descriptor, "wb");
    if (!file) remove(path);
    return file;
}

std::optional<std::uint64_t> size_of(std::FILE* file) noexcept {
    struct stat status {};
    if (fstat(fileno(file), &status) != 0) return std::nullopt;
    return static_cast<std::uint64_t>(status.st_size);
}

bool seek(std::FILE* file, std::uint64_t offset) noexcept {
    return fseeko(file, static_cast<off_t>(offset), SEEK_SET) == 0;
}

bool sync(std::FILE* file) noexcept {
    if (std::fflush(file) != 0) return false;
#ifdef __APPLE__
    // There, fsync leaves the data in the drive's cache. Not every file system offers this.
    if (fcntl(fileno(file), F_FULLFSYNC) == 0) return true;
#endif
    return fsync(fileno(file)) == 0;
}

bool replace(const std::string& from, const std::string& to, const std::string& folder) {
    if (std::rename(from.c_str(), to.c_str()) != 0) return false;
    // The new file is in place. Syncing the folder only hastens that to disk, so a failure here is none.
    const int descriptor = open(folder.c_str(), O_RDONLY | O_CLOEXEC | O_DIRECTORY);
    if (descriptor < 0) return true;
    fsync(descriptor);
    close(descriptor);
    return true;
}

void remove(const std::string& path) noexcept {
    const int code = errno;
    unlink(path.c_str());
    errno = code;
}

std::optional<std::intptr_t> lock(const std::string& path, bool wait) {
    for (;;) {
        const int descriptor = open_lock_file(path);
        if (descriptor < 0) return std::nullopt;
        struct stat held {};
        struct stat named {};
        const bool locked = flock(descriptor, wait ? LOCK_EX : LOCK_EX | LOCK_NB) == 0 && fstat(descriptor, &held) == 0;
        // The last holder may have removed this file since it was opened. Then a lock on it keeps nobody out.
        if (locked && lstat(path.c_str(), &named) == 0 && named.st_dev == held.st_dev && named.st_ino == held.st_ino) {
            return descriptor;
        }
        close_keeping_errno(descriptor);
        if (!locked && errno != EINTR) return std::nullopt;
    }
}

void unlock(const std::string& path, std::intptr_t handle) noexcept {
    remove(path);
    close(static_cast<int>(handle));
}

unsigned long process_id() noexcept { return static_cast<unsigned long>(getpid()); }

bool forked() noexcept { return in_child; }

std::size_t cpu_quota() noexcept {
#ifdef __linux__
    return cgroup_cpu_quota("");
#else
    return 0;
#endif
}

bool start_background_thread(void* (*body)(void*)) noexcept {
    sigset_t blocked;
    sigset_t before;
    sigfillset(&blocked);
    // A fault must still reach the host's crash handler, and a profiler's tick the thread that it samples.
    for (const int number : {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGPROF}) sigdelset(&blocked, number);
    pthread_sigmask(SIG_SETMASK, &blocked, &before);
    pthread_t thread{};
    const bool started = pthread_create(&thread, nullptr, body, nullptr) == 0;
    pthread_sigmask(SIG_SETMASK, &before, nullptr);
    if (started) pthread_detach(thread);
    return started;
}

DeferredCancellation::DeferredCancellation() noexcept { pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &saved_); }

DeferredCancellation::~DeferredCancellation() { pthread_setcancelstate(saved_, &saved_); }

void prefer_large_pages([[maybe_unused]] void* memory, [[maybe_unused]] std::size_t bytes) noexcept {
#ifdef MADV_HUGEPAGE
    constexpr std::size_t page = std::size_t{1} << 21U;
    if (std::align(page, page, memory, bytes) != nullptr) madvise(memory, bytes / page * page, MADV_HUGEPAGE);
#endif
}

}  // namespace orme::os

#endif
