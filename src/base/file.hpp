// Buffered files whose failures are ORME_ERROR_FILE, with the path and the cause.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <memory>
#include <string>

namespace orme {

struct CloseFile {
    void operator()(std::FILE* file) const noexcept { std::fclose(file); }
};
using FileHandle = std::unique_ptr<std::FILE, CloseFile>;

class InputFile {
public:
    explicit InputFile(const char* path);
    std::uint64_t size() const noexcept { return size_; }
    void read(std::uint64_t offset, void* out, std::size_t size);

private:
    std::string path_;
    FileHandle file_;
    std::uint64_t size_ = 0;
    std::uint64_t offset_ = 0;
};

// Writes beside the target, and takes its place only once all is on disk. It keeps the target's permissions, and
// follows a symbolic link.
class ReplacementFile {
public:
    explicit ReplacementFile(const char* path);
    ReplacementFile(const ReplacementFile&) = delete;
    ReplacementFile& operator=(const ReplacementFile&) = delete;
    ~ReplacementFile();

    void write(const void* data, std::size_t size);
    void finish();

private:
    std::string target_;
    std::string folder_;
    std::string temporary_;  // empty once it is gone
    FileHandle file_;
};

}  // namespace orme
