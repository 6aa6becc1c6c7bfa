// Everything that the tool needs of the operating system beyond src/base. Each system has one file that supplies it.
// Paths and arguments are UTF-8.
#pragma once

#include <cstdint>
#include <cstdio>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace orme::cli::platform {

// Readies the process and its standard streams, and returns the arguments after the program's name.
std::vector<std::string> start_process(int argc, char** argv);
bool is_terminal(std::FILE* stream);

// ---- Files. A function that fails returns null or nothing, and sets errno. ----

struct CloseFile {
    void operator()(std::FILE* file) const noexcept { std::fclose(file); }
};
using File = std::unique_ptr<std::FILE, CloseFile>;

struct FileStatus {
    enum class Kind { regular, folder, other };
    Kind kind = Kind::other;
    std::uint64_t size = 0;
    std::uint64_t identity = 0;  // differs when another file has taken the name; 0 if the system cannot say
};
// Follows links.
std::optional<FileStatus> status_of(const std::string& path);
// Whether two paths lead to one file, or would once it exists. /dev/stdin and /dev/stdout name the standard streams.
bool is_same_file(const std::string& a, const std::string& b);

File open_to_read(const std::string& path);
bool seek(std::FILE* file, std::uint64_t offset);
// Waits until read_some would not, or for that long. False if the time ran out or a signal came.
bool wait_for_input(std::FILE* file, int milliseconds);
// What is at hand, unbuffered; it waits only if nothing is. 0 at the end.
std::optional<std::size_t> read_some(std::FILE* file, char* out, std::size_t capacity);

File open_to_write(const std::string& path, bool appends);
// Writes and flushes, and returns how much. That is less than all only if a stop has been requested, and the reader has
// then taken nothing for that long.
std::optional<std::size_t> write_unless_stopped(std::FILE* file, std::string_view text, int milliseconds);
// Whether this is a pipe whose reader has gone, and left bytes unread. While some are unread, it waits up to that long.
bool reader_left_some(std::FILE* file, int milliseconds);

// For reading and writing, in the folder for temporary files. Nothing is left behind, however the run ends.
File open_scratch_file();
// A device, a pipe, or a name for an open stream such as /dev/stdout: none of them can be renamed over.
bool is_device(const std::string& path);
File open_device(const std::string& path);

// ---- Signals ----

// While one of these lives, a request to stop (SIGINT, SIGTERM, SIGHUP) is only recorded, and a closed pipe is only a
// failed write. When the last one goes, a recorded signal ends the process. One that was being ignored still is.
class DeferredStop {
public:
    DeferredStop();
    DeferredStop(const DeferredStop&) = delete;
    DeferredStop& operator=(const DeferredStop&) = delete;
    ~DeferredStop();
};
bool stop_is_requested();

// ---- Encodings ----

// Converts text to UTF-8, piece by piece.
class Converter {
public:
    // Null if the system does not know the encoding, which is named as for iconv: UTF-16LE, Windows-1252, gbk.
    static std::unique_ptr<Converter> from(const std::string& encoding);
    virtual ~Converter() = default;

    struct Progress {
        std::size_t taken = 0;  // the rest is an unfinished character, to be given again, or starts with a fault
        bool valid = true;
    };
    // Appends to `out`. With `last` no bytes follow: an unfinished character is a fault, and none is kept back.
    virtual Progress convert(std::string_view bytes, bool last, std::string& out) = 0;
};

}  // namespace orme::cli::platform
