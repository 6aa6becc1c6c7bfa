// State in files, on every platform.
#include <doctest/doctest.h>

#include <atomic>
#include <thread>

#include "support/files.hpp"

using namespace support;

namespace {

Client after_a_round(double value) {
    Client client(3);
    client.push({{value}, {value + 1}, {value + 2}});
    return client;
}

}  // namespace

TEST_CASE("a file with any name holds the same bytes as a buffer, and replaces the one before it") {
    const Folder folder;
    const std::string path = folder / "état 状態 🌡.orme";
    for (const double value : {10.0, 26.0}) {
        const Client client = after_a_round(value);
        check(orme_save_file(client.get(), path.c_str()));
        CHECK(contents_of(path) == client.save());
        CHECK(Client::load_file(path).save() == client.save());
        CHECK(folder.files() == 1);
    }
}

TEST_CASE("a path may be longer than 260 characters") {
    const Folder folder;
    const std::string path = folder / std::string(245, 'n').append(".orme");
    check(orme_save_file(after_a_round(1).get(), path.c_str()));
    CHECK(Client::load_file(path).estimate() == Values{2});
}

TEST_CASE("a path that cannot be used is a file error that names it") {
    const Folder folder;
    orme_estimator* loaded = nullptr;
    CHECK(orme_load_file((folder / "absént").c_str(), &loaded) == ORME_ERROR_FILE);
    CHECK(error_mentions("absént"));
    CHECK(orme_load_file(folder.path().c_str(), &loaded) == ORME_ERROR_FILE);
    CHECK(orme_save_file(Client(1).get(), (folder / "absent/state").c_str()) == ORME_ERROR_FILE);
    CHECK(orme_save_file(Client(1).get(), folder.path().c_str()) == ORME_ERROR_FILE);
    CHECK(orme_save_file(Client(1).get(), "") == ORME_ERROR_FILE);
    CHECK(folder.files() == 0);
}

TEST_CASE("a reader finds a whole file at every moment of its replacement") {
    const Folder folder;
    const std::string path = folder / "state";
    check(orme_save_file(after_a_round(0).get(), path.c_str()));
    std::atomic<bool> writing = true;
    int failed_saves = 0;
    std::thread writer([&] {
        for (int i = 0; i < 20; ++i) failed_saves += orme_save_file(after_a_round(i).get(), path.c_str()) != ORME_OK;
        writing = false;
    });
#ifdef _WIN32
    constexpr std::chrono::milliseconds pause(2);  // MinGW does not sleep for under one
#else
    constexpr std::chrono::microseconds pause(200);
#endif
    std::string failure;
    while (writing) {
        orme_estimator* loaded = nullptr;
        if (orme_load_file(path.c_str(), &loaded) != ORME_OK) failure = orme_last_error();
        orme_destroy(loaded);
        std::this_thread::sleep_for(pause);
    }
    writer.join();
    CHECK(failure == "");
    CHECK(failed_saves == 0);
}
