#include "chromawalk/mpi/runtime/stage_cost.hpp"

#include <algorithm>

#include "chromawalk/io/system/machine.hpp"

namespace chromawalk::mpi {

Usage Usage::of_this_rank(const Cluster& cluster) {
    const auto microseconds = [](double seconds) {
        return static_cast<std::uint64_t>(1e6 * std::max(seconds, 0.0));
    };
    const Traffic& traffic = cluster.traffic();
    const io::FileTraffic files = io::file_traffic();
    return {{microseconds(Duration::now().seconds - traffic.waited.seconds),
             microseconds(io::cpu_seconds() - traffic.waited.cpu_seconds), traffic.messages,
             traffic.collectives, traffic.bytes_sent, traffic.bytes_received, files.bytes_read,
             files.bytes_written}};
}

void StageCost::measure(Cluster& cluster, const Usage& before, const Usage& after,
                        std::uint64_t own_peak_bytes) {
    for (std::size_t count = 0; count < Usage::kinds; ++count)
        total.counts[count] = after.counts[count] - std::min(before.counts[count], after.counts[count]);
    largest = total;
    cluster.sum(total.counts);
    cluster.max(largest.counts);
    peak_bytes = cluster.max(own_peak_bytes);
}

}  // namespace chromawalk::mpi
