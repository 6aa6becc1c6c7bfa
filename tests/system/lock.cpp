// The lock and the replacement that the tool uses, on every platform.
#include <doctest/doctest.h>

#include <thread>

#include "base/error.hpp"
#include "base/file.hpp"
#include "support/files.hpp"

using namespace support;
using orme::FileLock;
using orme::ReplacementFile;

TEST_CASE("a lock keeps a second holder out, and leaves nothing behind") {
    const Folder folder;
    for (const std::string& name : {std::string("état"), std::string(250, 'n')}) {
        FileLock second(folder / name);
        {
            FileLock first(folder / name);
            CHECK(first.try_acquire());
            CHECK_FALSE(second.try_acquire());
            CHECK(FileLock(folder / "other").try_acquire());
        }
        CHECK(second.try_acquire());
    }
    CHECK(folder.files() == 0);
    CHECK_THROWS_AS(FileLock(folder / "absent/state").acquire(), orme::Error);
}

TEST_CASE("holders that each read and replace a file lose no update") {
    const Folder folder;
    const std::string path = folder / "count";
    write_file(path, "");
    const auto add_five_bytes = [&] {
        for (int turn = 0; turn < 5; ++turn) {
            FileLock lock(path);
            lock.acquire();
            const std::string longer(contents_of(path).size() + 1, '|');
            ReplacementFile file(path);
            file.write(longer.data(), longer.size());
            file.commit();
        }
    };
    std::vector<std::thread> threads(6);
    for (std::thread& thread : threads) thread = std::thread(add_five_bytes);
    for (std::thread& thread : threads) thread.join();
    CHECK(contents_of(path).size() == 30);
    CHECK(folder.files() == 1);
}

TEST_CASE("a replacement shows only once it is committed") {
    const Folder folder;
    const std::string path = folder / "table";
    write_file(path, "old");
    {
        ReplacementFile file(path);
        file.require_writable();
        CHECK(folder.files() == 1);
        file.write("newer", 5);
        file.finish();
    }
    CHECK(contents_of(path).size() == 3);
    CHECK(folder.files() == 1);
    ReplacementFile(path).commit();
    CHECK(contents_of(path).empty());
    CHECK_THROWS_AS(ReplacementFile(folder / "absent/table").require_writable(), orme::Error);
}
