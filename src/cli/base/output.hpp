// Output that a failed run cannot leave half written.
#pragma once

#include <cstdio>
#include <memory>
#include <string>
#include <vector>

#include "base/text.hpp"

namespace orme::cli {

struct CloseFile {
    void operator()(std::FILE* file) const noexcept { std::fclose(file); }
};
using FileHandle = std::unique_ptr<std::FILE, CloseFile>;

// Text on its way to `target`, which sees it only at release(). Past a size it waits on disk, so memory stays flat.
class HeldOutput {
public:
    HeldOutput(std::FILE* target, std::string name) : target_(target), name_(std::move(name)) {}
    void write(Text text);
    void release();

private:
    void send(Text text);

    std::FILE* target_;
    std::string name_;
    std::string held_;
    FileHandle spill_;
    bool can_spill_ = true;
};

// A file's next contents, written beside it and then renamed over it. A device or a pipe is written in place.
class Replacement {
public:
    // Creates nothing yet, but fails now, before any work, if the file could not be written.
    explicit Replacement(const std::string& path);
    Replacement(const Replacement&) = delete;
    Replacement& operator=(const Replacement&) = delete;
    ~Replacement();

    void write(Text text);
    // Brings the contents to disk. What is left for commit() is only the rename.
    void finish();
    void commit();

private:
    void open();

    std::string path_;
    std::string target_;  // where links lead
    std::string temporary_;
    bool in_place_ = false;
    FileHandle file_;
};

struct NamedPath {
    std::string role;  // such as "--trust"
    std::string path;  // may be empty
};
// Refuses two paths that lead to one regular file, as one would overwrite the other.
void require_distinct(const std::vector<NamedPath>& paths);

}  // namespace orme::cli
