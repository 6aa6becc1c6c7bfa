#include "read/inputs.hpp"

#include "files/spool.hpp"

namespace orme::cli {
namespace {

class SpooledSource : public ByteSource {
public:
    explicit SpooledSource(Input& stream) {
        stream.rewind_for_last_pass();
        for (std::string piece; stream.read(piece); piece.clear()) bytes_.write(piece);
    }

    std::size_t read(char* out, std::size_t capacity) override {
        const std::size_t size = bytes_.read(offset_, out, capacity);
        offset_ += size;
        return size;
    }
    void restart() override { offset_ = 0; }
    std::optional<std::uint64_t> size() const override { return bytes_.size(); }

private:
    Spool bytes_;
    std::uint64_t offset_ = 0;
};

}  // namespace

std::vector<Input> open_inputs(const std::vector<std::string>& paths) {
    std::vector<Input> inputs;
    inputs.reserve(paths.size());
    for (const std::string& path : paths) inputs.push_back(Input::open(path));
    return inputs;
}

Input as_file(Input input) {
    if (!input.is_stream()) return input;
    return {std::make_unique<SpooledSource>(input), false, input.path()};
}

std::string input_name(const std::vector<std::string>& paths) {
    if (paths.size() > 1) return concat(paths[0], " and ", counted(paths.size() - 1, "more file"));
    return paths[0] == "-" ? "standard input" : paths[0];
}

void check_paths(const std::vector<std::string>& inputs, std::vector<NamedPath> outputs) {
    outputs.insert(outputs.begin(), {{"the input", ""}, {"standard output", "/dev/stdout"}});
    for (const std::string& input : inputs) {
        outputs[0].path = input == "-" ? "/dev/stdin" : input;
        require_distinct(outputs);
    }
    require_each_once(inputs);
}

}  // namespace orme::cli
