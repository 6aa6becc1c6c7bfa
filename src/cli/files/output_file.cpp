#include "files/output_file.hpp"

#include "base/error.hpp"
#include "base/file.hpp"
#include "common/failure.hpp"

namespace orme::cli {

OutputFile::OutputFile(const std::string& path) : path_(path) {
    if (path == "-") refuse("\"-\" cannot name a file to write; for standard output, give /dev/stdout");
    if (platform::is_device(path)) return;
    try {
        replacement_ = std::make_unique<ReplacementFile>(path);
        replacement_->require_writable();
    } catch (const Error& error) {
        refuse(error.what());
    }
}

OutputFile::~OutputFile() = default;

std::FILE* OutputFile::device() {
    if (!device_) device_ = platform::open_device(path_);
    if (!device_) fail_on_file(kSystemFault, "write", path_);
    return device_.get();
}

void OutputFile::write(Text text) {
    if (replacement_) return replacement_->write(text.data(), text.size());
    if (std::fwrite(text.data(), 1, text.size(), device()) != text.size()) fail_on_file(kSystemFault, "write", path_);
}

void OutputFile::finish() {
    if (replacement_) return replacement_->finish();
    if (std::fflush(device()) != 0 || std::fclose(device_.release()) != 0) fail_on_file(kSystemFault, "write", path_);
}

void OutputFile::commit() {
    if (replacement_) replacement_->commit();
}

}  // namespace orme::cli
