#include "chromawalk/core/workers.hpp"

#include <array>
#include <atomic>
#include <latch>
#include <set>
#include <stdexcept>
#include <string>
#include <thread>
#include <vector>

#include <gmock/gmock.h>
#include <unistd.h>

namespace chromawalk::test {
namespace {

/// The kernel's numbers of the threads of a call whose tasks all wait for each other.
std::vector<pid_t> threads_of_one_call(const Workers& workers) {
    std::vector<pid_t> threads(workers.count());
    std::latch all_started(workers.count());
    workers.for_each(workers.count(), [&](std::size_t, unsigned worker) {
        threads[worker] = gettid();
        all_started.arrive_and_wait();
    });
    return threads;
}

TEST(Workers, RunsAllWorkersAtOnceAndReusesTheirThreads) {
    constexpr unsigned calls = 200;
    std::set<pid_t> seen;
    for (unsigned call = 0; call < calls; ++call) {
        const std::vector<pid_t> threads = threads_of_one_call(Workers(4));
        EXPECT_EQ(threads[0], gettid());
        seen.insert(threads.begin(), threads.end());
    }
    EXPECT_GE(seen.size(), 4);
    EXPECT_LT(seen.size(), calls / 2);  // earlier tests may have grown the pool
}

TEST(Workers, NestedAndConcurrentCallsRunEachTaskOnceOnAWorkerOfTheirOwn) {
    constexpr std::size_t side = 40;
    const Workers workers(3);
    std::array<std::vector<int>, 3> runs;
    const auto fill = [&](std::vector<int>& cells) {
        cells.resize(side * side);
        workers.for_each(side, [&](std::size_t row, unsigned) {
            std::array<std::atomic<bool>, 3> busy{};
            workers.for_each(side, [&](std::size_t column, unsigned worker) {
                EXPECT_FALSE(busy.at(worker).exchange(true));
                ++cells[row * side + column];
                std::this_thread::yield();
                busy.at(worker) = false;
            });
            threads_of_one_call(workers);
        });
    };
    {
        const std::jthread first(fill, std::ref(runs[0]));
        const std::jthread second(fill, std::ref(runs[1]));
        fill(runs[2]);
    }
    for (const std::vector<int>& cells : runs) EXPECT_EQ(cells, std::vector<int>(side * side, 1));
}

TEST(Workers, PassesOnTheFailureOfTheFirstTaskAndStaysUsable) {
    const Workers workers(4);
    const auto fail = [&] {
        workers.for_each(1000, [](std::size_t task, unsigned) {
            if (task >= 7) throw std::runtime_error(std::to_string(task));
        });
    };
    EXPECT_THAT(fail, testing::ThrowsMessage<std::runtime_error>(testing::StrEq("7")));
    EXPECT_THAT(threads_of_one_call(workers), testing::Each(testing::Gt(0)));
}

#ifndef __SANITIZE_THREAD__  // which allows no threads after a fork
TEST(Workers, WorkInAForkedChild) {
    threads_of_one_call(Workers(3));
    const auto in_child = [] {
        alarm(60);
        threads_of_one_call(Workers(3));
        _exit(0);
    };
    EXPECT_EXIT(in_child(), testing::ExitedWithCode(0), "");
}
#endif

}  // namespace
}  // namespace chromawalk::test
