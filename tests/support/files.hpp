// Files for tests, on every platform.
#pragma once

#include <filesystem>
#include <fstream>
#include <random>
#include <string>

#include "support/client.hpp"

namespace support {

namespace fs = std::filesystem;

// Paths are UTF-8 text here, as they are to orme.
inline fs::path path_of(const std::string& text) { return std::u8string(text.begin(), text.end()); }

inline Bytes contents_of(const std::string& path) {
    Bytes bytes(fs::file_size(path_of(path)));
    std::ifstream(path_of(path), std::ios::binary)
        .read(reinterpret_cast<char*>(bytes.data()), static_cast<std::streamsize>(bytes.size()));
    return bytes;
}

inline void write_file(const std::string& path, const std::string& text) {
    fs::create_directories(path_of(path).parent_path());
    std::ofstream(path_of(path), std::ios::binary) << text;
}

// An empty folder, removed with all in it at the end.
class Folder {
public:
    Folder() {
        std::random_device device;
        do {
            path_ = fs::temp_directory_path() / ("orme-test-" + std::to_string(device()));
        } while (!fs::create_directory(path_));
    }
    Folder(const Folder&) = delete;
    Folder& operator=(const Folder&) = delete;
    ~Folder() {
        std::error_code ignored;
        fs::remove_all(path_, ignored);
    }

    std::string path() const {
        const std::u8string text = path_.u8string();
        return {text.begin(), text.end()};
    }
    std::string operator/(const std::string& name) const { return path() + "/" + name; }
    std::ptrdiff_t files() const { return std::distance(fs::directory_iterator(path_), fs::directory_iterator()); }

private:
    fs::path path_;
};

}  // namespace support
