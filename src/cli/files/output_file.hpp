// Output that a failed run cannot leave half written.
#pragma once

#include <memory>
#include <string>

#include "common/text.hpp"
#include "platform/platform.hpp"

namespace orme {
class ReplacementFile;
}

namespace orme::cli {

// A file's next contents, which replace it in one step. A device or a pipe is written in place.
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
    std::FILE* device();

    std::string path_;
    std::unique_ptr<ReplacementFile> replacement_;  // null for a device
    platform::File device_;
};

}  // namespace orme::cli
