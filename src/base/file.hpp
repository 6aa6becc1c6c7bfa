// Reading, replacing and locking a file. A failure is an Error with ORME_ERROR_FILE, the path and the cause.
// Paths are UTF-8.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>

#include "base/os.hpp"

namespace orme {

class InputFile {
public:
    explicit InputFile(std::string path);
    std::uint64_t size() const noexcept { return size_; }
    void read(std::uint64_t offset, void* out, std::size_t size);

private:
    std::string path_;
    FileHandle file_;
    std::uint64_t size_ = 0;
    std::uint64_t offset_ = 0;
};

// A regular file's next contents. They are written beside it, and take its place in one step once they are on disk.
// Symbolic links are followed, also to a file that does not exist yet. The permissions are kept, and so is the owner
// where the system allows it.
class ReplacementFile {
public:
    // Creates nothing yet.
    explicit ReplacementFile(std::string path);
    ReplacementFile(const ReplacementFile&) = delete;
    ReplacementFile& operator=(const ReplacementFile&) = delete;
    // Without a commit, the old file stays as it was.
    ~ReplacementFile();

    // Where the links lead.
    const std::string& target() const noexcept { return target_; }
    // Fails now, before any work, if the folder cannot be written or the file is marked read-only.
    void require_writable() const;

    void write(const void* data, std::size_t size);
    // Brings the contents to disk, so that a caller with several files can finish them all before it commits any.
    void finish();
    void commit();

private:
    void open();

    std::string path_;
    std::string target_;
    std::string folder_;
    std::string temporary_;  // empty unless it exists
    FileHandle file_;
    bool finished_ = false;
};

// Keeps other holders of a FileLock on the same file waiting, in this process or another. The file need not exist, and
// may be replaced meanwhile. The system ends the lock with its process, so a kill leaves nothing to clean up.
class FileLock {
public:
    explicit FileLock(std::string path);
    FileLock(const FileLock&) = delete;
    FileLock& operator=(const FileLock&) = delete;
    ~FileLock();

    // False if another holds it.
    bool try_acquire() { return take(false); }
    void acquire() { take(true); }

private:
    bool take(bool wait);

    std::string path_;
    std::string lock_path_;
    std::optional<std::intptr_t> handle_;
};

}  // namespace orme
