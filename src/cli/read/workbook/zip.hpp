// The files in a zip archive.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "files/spool.hpp"
#include "read/bytes/input.hpp"

namespace orme::cli {

class ZipArchive {
public:
    // An archive's list of contents is at its end, so this reads all of the input.
    explicit ZipArchive(Input& input);
    ZipArchive(const ZipArchive&) = delete;
    ZipArchive& operator=(const ZipArchive&) = delete;
    ~ZipArchive();

    const std::vector<std::string>& names() const { return names_; }
    // Without regard to case.
    bool has(Text name) const;
    // Hands over the file's bytes piece by piece.
    void read(Text name, const std::function<void(Text)>& take);
    std::uint64_t packed_size() const;

private:
    struct State;
    std::unique_ptr<State> state_;
    std::vector<std::string> names_;
};

}  // namespace orme::cli
