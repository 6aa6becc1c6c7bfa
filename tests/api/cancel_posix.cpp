// pthread_cancel acts between calls, and never inside one.
#include <doctest/doctest.h>
#include <pthread.h>

#include <functional>

#include "support/files.hpp"
#include "support/random.hpp"

using namespace support;

namespace {

struct Attempt {
    std::function<orme_status()> call;
    int status = -1;
};

// The call's status, on a thread that has been cancelled before it.
int status_when_cancelled(std::function<orme_status()> call) {
    Attempt attempt{std::move(call)};
    const auto body = [](void* shared) -> void* {
        pthread_cancel(pthread_self());
        static_cast<Attempt*>(shared)->status = static_cast<Attempt*>(shared)->call();
        pthread_testcancel();
        return nullptr;
    };
    pthread_t thread{};
    void* result = nullptr;
    REQUIRE(pthread_create(&thread, nullptr, body, &attempt) == 0);
    REQUIRE(pthread_join(thread, &result) == 0);
    CHECK(result == PTHREAD_CANCELED);
    return attempt.status;
}

}  // namespace

TEST_CASE("a cancelled thread finishes its save or load") {
    const Folder folder;
    const std::string path = folder / "state";
    const Client client(3);
    CHECK(status_when_cancelled([&] { return orme_save_file(client.get(), path.c_str()); }) == ORME_OK);
    CHECK(contents_of(path) == client.save());
    orme_estimator* loaded = nullptr;
    CHECK(status_when_cancelled([&] { return orme_load_file(path.c_str(), &loaded); }) == ORME_OK);
    orme_destroy(loaded);
}

TEST_CASE("a cancelled thread finishes its push, also where the all-reduce callback could be cancelled") {
    const Table table = Random(1).round(40, 5000);
    const Client client(40);
    const auto alone = [](double* /*values*/, std::size_t /*count*/, void* /*context*/) {
        pthread_testcancel();
        return 0;
    };
    check(orme_set_allreduce(client.get(), alone, nullptr));
    CHECK(status_when_cancelled([&] { return client.try_push(table); }) == ORME_OK);
    CHECK(orme_round_count(client.get()) == 1);
}
