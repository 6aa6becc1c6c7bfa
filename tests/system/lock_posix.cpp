// The lock, where there are links and signals.
#include <doctest/doctest.h>

#include <csignal>

#include "base/file.hpp"
#include "support/child.hpp"
#include "support/files.hpp"

using namespace support;
using orme::FileLock;

TEST_CASE("a lock holds against another process, and under another name for the file") {
    const Folder folder;
    fs::create_symlink("state", folder / "link");
    FileLock lock(folder / "state");
    lock.acquire();
    CHECK(in_child([&] { return FileLock(folder / "link").try_acquire() ? 1 : 0; }) == 0);
}

TEST_CASE("a killed holder leaves no stale lock") {
    const Folder folder;
    const int status = in_child([&] {
        FileLock lock(folder / "state");
        lock.acquire();
        return raise(SIGKILL);
    });
    REQUIRE(WIFSIGNALED(status));
    CHECK(FileLock(folder / "state").try_acquire());
    CHECK(folder.files() == 0);
}
