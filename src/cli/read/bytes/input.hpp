// Bytes that can be read again from the start: a file by starting over, a stream by keeping what it has given.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "common/text.hpp"

namespace orme::cli {

struct Stopped {};

class ByteSource {
public:
    virtual ~ByteSource() = default;
    // What is at hand; it waits only if nothing is. 0 at the end.
    virtual std::size_t read(char* out, std::size_t capacity) = 0;
    // Not for a stream. It also lets go of what it holds, as there may be thousands of files.
    virtual void restart() = 0;
    // For a pipe: whether read() would return within this time.
    virtual std::optional<bool> is_ready_within(int /*milliseconds*/) { return std::nullopt; }
    virtual std::optional<std::uint64_t> size() const { return std::nullopt; }
};

class Input {
public:
    Input(std::unique_ptr<ByteSource> source, bool is_stream, std::string path = "");
    // "-" is standard input. It and any other pipe are streams. A file is read as long as it is now, so that rows
    // appended meanwhile cannot make two passes disagree.
    static Input open(const std::string& path);
    // The bytes must outlive the input. Each read gives at most `piece` of them.
    static Input file_of(Text bytes, std::size_t piece = SIZE_MAX, std::string path = "");
    static Input stream_of(Text bytes, std::size_t piece = SIZE_MAX, std::string path = "");

    const std::string& path() const { return path_; }
    bool is_stream() const { return is_stream_; }
    // Appends what is at hand, and waits only if nothing is. False at the end.
    bool read(std::string& out);
    void rewind();
    // After this a stream keeps nothing more, so it cannot be rewound again.
    void rewind_for_last_pass();
    // At least this many of the first bytes, if there are that many. It rewinds.
    std::string peek(std::size_t least);
    // How many whole lines a pipe has delivered by now, looking at no more than about `most` bytes.
    std::size_t lines_at_hand(std::size_t most);

    // Calls `watcher` before each read, and a few times a second while a pipe is silent. Once it returns false, a
    // stream ends after the whole lines that have come, and its last pass throws Stopped there.
    void watch(std::function<bool()> watcher) { watcher_ = std::move(watcher); }
    bool in_last_pass() const { return last_pass_; }
    std::uint64_t offset() const { return offset_; }
    // Of this pass. Unknown for a stream.
    std::optional<double> share_read() const;

private:
    void fetch(std::string& out);

    std::unique_ptr<ByteSource> source_;
    bool is_stream_;
    std::string path_;
    std::uint64_t offset_ = 0;
    std::string kept_;
    bool ended_ = false;
    bool last_pass_ = false;
    std::function<bool()> watcher_;
    int reads_since_stop_ = 0;
};

}  // namespace orme::cli
