// Bytes that can be read again from the start: a file by seeking, a stream by keeping what it has given.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>

#include "common/text.hpp"

namespace orme::cli {

class Input {
public:
    // "-" is standard input. It and any other pipe are streams. A file is read as long as it is now, so that rows
    // appended meanwhile cannot make two passes disagree.
    static Input open(const std::string& path);
    // The bytes must outlive the input. Each read gives at most `piece` of them.
    static Input file_of(Text bytes, std::size_t piece = SIZE_MAX);
    static Input stream_of(Text bytes, std::size_t piece = SIZE_MAX);

    bool is_stream() const { return !size_; }
    // Appends what is at hand, and waits only if nothing is. False at the end.
    bool read(std::string& out);
    void rewind() { offset_ = 0; }
    // After this a stream keeps nothing more, so it cannot be rewound again.
    void rewind_for_last_pass();

    // Calls `watcher` after each read.
    void watch(std::function<void()> watcher) { watcher_ = std::move(watcher); }
    bool in_last_pass() const { return last_pass_; }
    // Of this pass. Unknown for a stream.
    std::optional<double> share_read() const;

private:
    using Fetch = std::function<std::size_t(std::uint64_t offset, char* out, std::size_t capacity)>;
    Input(Fetch fetch, std::optional<std::uint64_t> size) : fetch_(std::move(fetch)), size_(size) {}

    Fetch fetch_;
    std::optional<std::uint64_t> size_;
    std::uint64_t offset_ = 0;
    std::string kept_;
    bool ended_ = false;
    bool last_pass_ = false;
    std::function<void()> watcher_;
};

}  // namespace orme::cli
