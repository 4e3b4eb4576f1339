#include "chromawalk/mpi/runtime/traffic.hpp"

#include <ctime>

namespace chromawalk::mpi {

Duration Duration::now() {
    const auto read = [](clockid_t clock) {
        timespec time{};
        clock_gettime(clock, &time);
        return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
    };
    return {read(CLOCK_MONOTONIC), read(CLOCK_THREAD_CPUTIME_ID)};
}

}  // namespace chromawalk::mpi
