// All that the library asks of the operating system. os_posix.cpp and os_windows.cpp each supply it.
// Paths are UTF-8. Unless it says otherwise, a call that fails sets errno, on Windows too.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <memory>
#include <optional>
#include <string>

namespace orme {

struct CloseFile {
    void operator()(std::FILE* file) const noexcept { std::fclose(file); }
};
using FileHandle = std::unique_ptr<std::FILE, CloseFile>;

namespace os {

// ---- Paths ----

#ifdef _WIN32
constexpr const char* kSeparators = "/\\:";
#else
constexpr const char* kSeparators = "/";
#endif

enum class FileKind { kAbsent, kRegular, kFolder, kOther };

// What the path leads to.
std::optional<FileKind> kind_of(const std::string& path);
// The path at the end of a chain of symbolic links, whether or not a file is there yet.
std::string follow_links(const std::string& path);
bool may_write(const std::string& path);

// ---- Files. Child processes inherit none of these. ----

// As fopen.
FileHandle open_file(const std::string& path, const char* mode);
// For reading at any offset. It does not wait, even if the path has just become a pipe.
FileHandle open_to_read(const std::string& path);
// A new file, with the owner and permissions of `model` if that exists. EEXIST if the name is taken.
FileHandle create_like(const std::string& path, const std::string& model);
std::optional<std::uint64_t> size_of(std::FILE* file) noexcept;
bool seek(std::FILE* file, std::uint64_t offset) noexcept;
// Returns once the contents are on disk.
bool sync(std::FILE* file) noexcept;
// Renames `from` over `to` in one step, and brings that to disk. Both are in `folder`.
bool replace(const std::string& from, const std::string& to, const std::string& folder);
void remove(const std::string& path) noexcept;

// Creates the file if need be, and holds it until unlock() or the end of the process. If another holds it, the call
// waits, or else fails with EAGAIN.
std::optional<std::intptr_t> lock(const std::string& path, bool wait);
// Also removes the file.
void unlock(const std::string& path, std::intptr_t handle) noexcept;

// ---- The process ----

unsigned long process_id() noexcept;
// Whether this process is a child of fork, made since the library was loaded.
bool forked() noexcept;
// The cores' worth of time that a container allows this process, rounded up; 0 if there is no limit.
std::size_t cpu_quota() noexcept;
// Runs `body` on a thread that is never joined and takes none of the host's signals. False if it cannot start.
bool start_background_thread(void* (*body)(void*)) noexcept;

// While one lives, pthread_cancel does not act on this thread. The request stays pending.
class DeferredCancellation {
public:
    DeferredCancellation() noexcept;
    DeferredCancellation(const DeferredCancellation&) = delete;
    DeferredCancellation& operator=(const DeferredCancellation&) = delete;
    ~DeferredCancellation();

private:
    [[maybe_unused]] int saved_ = 0;
};

// Asks for large pages within this memory, which is not yet written. It is only a hint.
void prefer_large_pages(void* memory, std::size_t bytes) noexcept;

}  // namespace os
}  // namespace orme
