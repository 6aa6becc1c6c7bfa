// State in files, where there are links, owners and signals.
#include <doctest/doctest.h>
#include <sys/resource.h>
#include <sys/stat.h>

#include <csignal>

#include "support/child.hpp"
#include "support/files.hpp"

using namespace support;

namespace {

// Saves in a child process whose files may not pass 1000 bytes, and returns how the child ended.
int save_on_a_full_disk(const Client& client, const std::string& path, bool killed) {
    return in_child([&] {
        const rlimit limit{1000, 1000};
        setrlimit(RLIMIT_FSIZE, &limit);
        std::signal(SIGXFSZ, killed ? +[](int) { raise(SIGKILL); } : SIG_IGN);
        return orme_save_file(client.get(), path.c_str());
    });
}

std::vector<unsigned> owner_group_and_mode(const std::string& path) {
    struct stat status {};
    REQUIRE(stat(path.c_str(), &status) == 0);
    return {status.st_uid, status.st_gid, status.st_mode & 0777U};
}

}  // namespace

TEST_CASE("saving follows a chain of links, whether or not its end exists") {
    const Folder folder;
    fs::create_directory(folder / "store");
    fs::create_symlink("store/current", folder / "link");
    fs::create_symlink("../store/state", folder / "store/current");
    for (const std::size_t sources : {2, 3}) {
        check(orme_save_file(Client(sources).get(), (folder / "link").c_str()));
        CHECK(fs::is_symlink(folder / "link"));
        CHECK(fs::is_symlink(folder / "store/current"));
        CHECK(contents_of(folder / "store/state") == Client(sources).save());
    }
}

TEST_CASE("a link that leads nowhere usable, or a pipe, is an error and stays") {
    const Folder folder;
    fs::create_symlink("loop", folder / "loop");
    fs::create_symlink("unmounted/state", folder / "away");
    REQUIRE(mkfifo((folder / "pipe").c_str(), 0600) == 0);
    for (const char* name : {"loop", "away", "pipe"}) {
        orme_estimator* loaded = nullptr;
        CHECK(orme_save_file(Client(1).get(), (folder / name).c_str()) == ORME_ERROR_FILE);
        CHECK(orme_load_file((folder / name).c_str(), &loaded) == ORME_ERROR_FILE);
        CHECK_FALSE(fs::is_regular_file(fs::symlink_status(folder / name)));
    }
    CHECK(folder.files() == 3);
}

TEST_CASE("saving keeps a file's mode, and root leaves it with its owner") {
    const Folder folder;
    const std::string path = folder / "state";
    write_file(path, "old");
    if (geteuid() == 0) REQUIRE(chown(path.c_str(), kOtherUser, kOtherUser) == 0);
    for (const mode_t mode : {0600, 0640, 0666}) {
        REQUIRE(chmod(path.c_str(), mode) == 0);
        const std::vector<unsigned> before = owner_group_and_mode(path);
        check(orme_save_file(Client(1).get(), path.c_str()));
        CHECK(owner_group_and_mode(path) == before);
    }
}

TEST_CASE("a user who cannot keep the file's group gives their own group no new access" *
          doctest::skip(geteuid() != 0)) {
    const Folder folder;
    const std::string path = folder / "state";
    write_file(path, "old");
    fs::permissions(folder.path(), fs::perms::all);
    REQUIRE((chown(path.c_str(), kOtherUser, kOtherUser + 1) == 0 && chmod(path.c_str(), 0660) == 0));
    const Client client(1);
    CHECK(in_child([&] {
              if (setgid(kOtherUser) != 0 || setuid(kOtherUser) != 0) return ORME_ERROR_INTERNAL;
              return orme_save_file(client.get(), path.c_str());
          }) == 0);
    CHECK(owner_group_and_mode(path) == std::vector<unsigned>{kOtherUser, kOtherUser, 0600});
}

TEST_CASE("a full disk or a kill in mid-save leaves the old file whole") {
    const Folder folder;
    const std::string path = folder / "state";
    const Client old(2);
    check(orme_save_file(old.get(), path.c_str()));
    const Client large(5000);

    const int full = save_on_a_full_disk(large, path, false);
    CHECK((WIFEXITED(full) && WEXITSTATUS(full) == ORME_ERROR_FILE));
    CHECK(folder.files() == 1);
    CHECK(contents_of(path) == old.save());

    const int killed = save_on_a_full_disk(large, path, true);
    CHECK((WIFSIGNALED(killed) && WTERMSIG(killed) == SIGKILL));
    CHECK(contents_of(path) == old.save());
}
