// The files that a command line names.
#pragma once

#include <string>
#include <vector>

#include "files/distinct_paths.hpp"
#include "read/bytes/input.hpp"

namespace orme::cli {

std::vector<Input> open_inputs(const std::vector<std::string>& paths);
// A stream is read to its end and kept, so that it can be read as a file is. A file is returned as it was.
Input as_file(Input input);
// "a.csv and 3 more files"
std::string input_name(const std::vector<std::string>& paths);
// Refuses an input that is given twice, and an output that would overwrite an input or another output.
void check_paths(const std::vector<std::string>& inputs, std::vector<NamedPath> outputs);

}  // namespace orme::cli
