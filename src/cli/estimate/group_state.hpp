// The state of a run with --by and labelled rounds: one file that holds the library's saved state for each group.
//
//   8 bytes   "ORMEGRPS"
//   u32       version, 1
//   u64       the number of entries
//   entries   a key and a saved state, each as a u64 length and its bytes
//   u64       XXH64 of all that came before
//
// Numbers are little-endian. The first entry is the estimator that new groups copy, and its key names the columns of
// --by.
#pragma once

#include <string>
#include <vector>

namespace orme::cli {

struct SavedGroup {
    std::string key;
    std::string state;
};

bool holds_groups(const std::string& path);
// It has at least one entry.
std::vector<SavedGroup> read_groups(const std::string& path);
// Replaces the file atomically.
void write_groups(const std::string& path, const std::vector<SavedGroup>& groups);

}  // namespace orme::cli
