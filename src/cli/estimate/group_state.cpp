#include "estimate/group_state.hpp"

#include "base/checksum.hpp"
#include "base/file.hpp"
#include "base/reader.hpp"
#include "base/writer.hpp"
#include "common/failure.hpp"

namespace orme::cli {
namespace {

constexpr Text kMagic = "ORMEGRPS";
constexpr std::uint32_t kVersion = 1;

class FileReader : public Reader {
public:
    explicit FileReader(InputFile& file) : Reader(file.size()), file_(file) {}
    std::uint64_t checksum() const { return checksum_.value(); }

    bool starts_with_magic() {
        std::string start(std::min<std::uint64_t>(kMagic.size(), remaining()), '\0');
        bytes(start.data(), start.size());
        return start == kMagic;
    }

private:
    void fetch(void* out, std::size_t size) override {
        file_.read(file_.size() - remaining(), out, size);
        checksum_.add(out, size);
    }

    InputFile& file_;
    Checksum checksum_;
};

class FileWriter : public Writer {
public:
    explicit FileWriter(ReplacementFile& file) : file_(file) {}
    std::uint64_t checksum() const { return checksum_.value(); }

    void bytes(const void* data, std::size_t size) override {
        file_.write(data, size);
        checksum_.add(data, size);
    }

private:
    ReplacementFile& file_;
    Checksum checksum_;
};

}  // namespace

bool holds_groups(const std::string& path) {
    try {
        InputFile file(path);
        return FileReader(file).starts_with_magic();
    } catch (const Error& error) {
        refuse(error.what());
    }
}

std::vector<SavedGroup> read_groups(const std::string& path) {
    try {
        InputFile file(path);
        FileReader reader(file);
        Reader::require(reader.starts_with_magic(), "it holds no groups");
        Reader::require(reader.number<std::uint32_t>() == kVersion, "its version is unknown");
        std::vector<SavedGroup> groups;
        for (const std::size_t count = reader.count(reader.remaining()); groups.size() < count;) {
            SavedGroup& group = groups.emplace_back();
            group.key = reader.text(reader.remaining());
            group.state = reader.text(reader.remaining());
        }
        const std::uint64_t checksum = reader.checksum();
        Reader::require(reader.number<std::uint64_t>() == checksum && reader.remaining() == 0 && !groups.empty(),
                        "its checksum does not match");
        return groups;
    } catch (const Error& error) {
        refuse("the state in ", quote(path, kWholePath), " cannot be used: ", error.what());
    }
}

void write_groups(const std::string& path, const std::vector<SavedGroup>& groups) {
    ReplacementFile file(path);
    FileWriter writer(file);
    writer.bytes(kMagic.data(), kMagic.size());
    writer.number(kVersion);
    writer.count(groups.size());
    for (const SavedGroup& group : groups) {
        writer.text(group.key);
        writer.text(group.state);
    }
    writer.number(writer.checksum());
    file.finish();
    file.commit();
}

}  // namespace orme::cli
