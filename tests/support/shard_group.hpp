// Shards as threads of one process, with an all-reduce among them.
#pragma once

#include <condition_variable>
#include <cstddef>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

#include "support/client.hpp"

namespace support {

class ShardGroup {
public:
    ShardGroup(std::size_t shards, std::size_t sources, const OptionList& options) : seats_(shards) {
        for (std::size_t shard = 0; shard < shards; ++shard) {
            clients_.emplace_back(sources, options);
            attach(shard);
        }
    }

    const Client& operator[](std::size_t shard) const { return clients_[shard]; }
    void replace(std::size_t shard, Client client) {
        clients_[shard] = std::move(client);
        attach(shard);
    }

    // Runs `call` for every shard at once.
    std::vector<orme_status> together(const std::function<orme_status(std::size_t)>& call) const {
        std::vector<orme_status> statuses(clients_.size());
        std::vector<std::thread> threads;
        threads.reserve(statuses.size());
        for (std::size_t shard = 0; shard < statuses.size(); ++shard) {
            threads.emplace_back([&, shard] { statuses[shard] = call(shard); });
        }
        for (std::thread& thread : threads) thread.join();
        return statuses;
    }

    // Returns once every shard has called it. MinGW's std::barrier can hang.
    void meet() {
        std::unique_lock lock(mutex_);
        const std::size_t all = (arrivals_++ / seats_.size() + 1) * seats_.size();
        if (arrivals_ == all) arrived_.notify_all();
        arrived_.wait(lock, [&] { return arrivals_ >= all; });
    }
    std::size_t calls() const { return seats_[0].calls; }
    std::size_t numbers_sent() const { return seats_[0].numbers; }

private:
    struct Seat {
        ShardGroup* group = nullptr;
        double* values = nullptr;
        std::size_t count = 0;
        std::size_t calls = 0;
        std::size_t numbers = 0;
    };

    void attach(std::size_t shard) {
        seats_[shard].group = this;
        check(orme_set_threads(clients_[shard].get(), 1));
        check(orme_set_allreduce(clients_[shard].get(), reduce, &seats_[shard]));
    }

    static int reduce(double* values, std::size_t count, void* context) {
        Seat& seat = *static_cast<Seat*>(context);
        std::vector<Seat>& seats = seat.group->seats_;
        seat = {seat.group, values, count, seat.calls + 1, seat.numbers + count};
        seat.group->meet();
        bool same_size = true;
        for (const Seat& other : seats) same_size = same_size && other.count == count;
        for (std::size_t i = 0; same_size && &seat == seats.data() && i < count; ++i) {
            double sum = 0;
            for (const Seat& other : seats) sum += other.values[i];
            for (const Seat& other : seats) other.values[i] = sum;
        }
        seat.group->meet();
        return same_size ? 0 : 1;
    }

    std::mutex mutex_;
    std::condition_variable arrived_;
    std::size_t arrivals_ = 0;
    std::vector<Seat> seats_;
    std::vector<Client> clients_;
};

}  // namespace support
