// A container's CPU quota, read from copies of the files that Linux shows.
#include <doctest/doctest.h>

#include "base/cgroup.hpp"
#include "support/files.hpp"

using namespace support;

namespace {

using Files = std::vector<std::pair<std::string, std::string>>;

const std::string kVersion2 =
    "21 1 8:1 / / rw - ext4 /dev/sda1 rw\n"
    "30 21 0:26 / /sys/fs/cgroup rw,nosuid shared:4 - cgroup2 cgroup2 rw\n";

std::size_t quota_with(const std::string& groups, const std::string& mounts, const Files& files) {
    const Folder root;
    write_file(root / "proc/self/cgroup", groups);
    write_file(root / "proc/self/mountinfo", mounts);
    for (const auto& [name, text] : files) write_file(root / ("sys/fs/cgroup/" + name), text + "\n");
    return orme::cgroup_cpu_quota(root.path().c_str());
}

}  // namespace

TEST_CASE("a quota is rounded up to whole cores") {
    CHECK(quota_with("0::/\n", kVersion2, {{"cpu.max", "200000 100000"}}) == 2);
    CHECK(quota_with("0::/\n", kVersion2, {{"cpu.max", "250000 100000"}}) == 3);
    CHECK(quota_with("0::/\n", kVersion2, {{"cpu.max", "10000 100000"}}) == 1);
}

TEST_CASE("the least quota among a group and its ancestors holds") {
    const Files files = {{"pod/cpu.max", "300000 100000"},
                         {"pod/app:1/cpu.max", "max 100000"},
                         {"pod/app:1/task/cpu.max", "800000 100000"},
                         {"neighbour/cpu.max", "100000 100000"}};
    CHECK(quota_with("0::/pod/app:1/task\n", kVersion2, files) == 3);
}

TEST_CASE("version 1 is read where a container sees only its own group") {
    const std::string groups = "5:cpuset:/elsewhere\n4:cpu,cpuacct:/box/a b\n0::/\n";
    const std::string mounts =
        "40 30 0:31 /elsewhere /sys/fs/cgroup/cpuset ro - cgroup cgroup rw,cpuset\n"
        "41 30 0:32 /box/a\\040b /sys/fs/cgroup/cpu,cpuacct ro - cgroup cgroup rw,cpu,cpuacct\n";
    Files files = {{"cpu,cpuacct/cpu.cfs_quota_us", "200000"}, {"cpu,cpuacct/cpu.cfs_period_us", "50000"}};
    CHECK(quota_with(groups, mounts, files) == 4);
    files[0].second = "-1";
    CHECK(quota_with(groups, mounts, files) == 0);
}

TEST_CASE("files that are absent or odd mean no quota") {
    CHECK(orme::cgroup_cpu_quota(Folder().path().c_str()) == 0);
    for (const char* text : {"max 100000", "", "100000", "100000 0", "a b c"}) {
        CHECK(quota_with("0::/\n", kVersion2, {{"cpu.max", text}}) == 0);
    }
    CHECK(quota_with("no colons\n", "- - -\n\n" + kVersion2, {}) == 0);
}
