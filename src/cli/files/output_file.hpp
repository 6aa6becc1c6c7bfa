// Output that a failed run cannot leave half written.
#pragma once

#include <cstdio>
#include <memory>
#include <string>
#include <vector>

#include "common/text.hpp"
#include "platform/platform.hpp"

namespace orme::cli {

// A file's next contents, written beside it and then renamed over it. A device or a pipe is written in place.
class OutputFile {
public:
    // Creates nothing yet, but fails now, before any work, if the file could not be written.
    explicit OutputFile(const std::string& path);
    OutputFile(const OutputFile&) = delete;
    OutputFile& operator=(const OutputFile&) = delete;
    ~OutputFile();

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
    platform::File file_;
};

}  // namespace orme::cli
