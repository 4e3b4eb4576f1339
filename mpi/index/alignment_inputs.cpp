#include "chromawalk/mpi/index/alignment_inputs.hpp"

#include <algorithm>

#include "chromawalk/io/sequence/cram_reference.hpp"
#include "chromawalk/mpi/runtime/messages.hpp"

namespace chromawalk::mpi {

std::uint64_t set_aside_cram_reference(Job& job, std::span<const std::string> paths) {
    std::uint64_t most = 0;
    for (const std::string& path : job.cluster.is_root() ? paths : paths.first(0))
        most = std::max(most, io::cram_reference_bytes(path));
    most = job.cluster.max(most);
    if (most == 0) return 0;
    job.log.info("the reference of a CRAM file may take {} of the memory", io::show_bytes(most));
    job.set_aside(most);
    return most;
}

void warn_of_missing_sequences(Job& job, const io::MissingSequences& own) {
    if (job.cluster.max(own.records) == 0) return;
    io::MissingSequences all;
    for (unsigned rank = 0; rank < job.cluster.size(); ++rank) all.add(broadcast(job.cluster, own, rank));
    all.warn(job.log);
}

}  // namespace chromawalk::mpi
