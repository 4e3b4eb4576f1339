#include "chromawalk/mpi/index/alignment_inputs.hpp"

#include <algorithm>

#include "chromawalk/io/sequence/cram_reference.hpp"
#include "chromawalk/mpi/runtime/messages.hpp"

namespace chromawalk::mpi {

void set_aside_cram_reference(Job& job, std::uint64_t bytes) {
    if (bytes == 0) return;
    job.log.info("the reference of a CRAM file may take {} of the memory", io::show_bytes(bytes));
    job.set_aside(bytes);
}

void set_aside_cram_reference(Job& job, std::span<const std::string> paths) {
    std::uint64_t most = 0;
    const Range own = job.cluster.share({0, paths.size()});
    for (std::size_t file = 0; file < paths.size(); ++file) {
        const bool is_roots = paths[file].starts_with("/dev/") || paths[file].starts_with("/proc/");
        if (is_roots ? job.cluster.is_root() : own.contains(file))
            most = std::max(most, io::cram_reference_bytes(paths[file]));
    }
    set_aside_cram_reference(job, job.cluster.max(most));
}

void warn_of_missing_sequences(Job& job, const io::MissingSequences& own) {
    if (job.cluster.max(own.records) == 0) return;
    io::MissingSequences all;
    for (const io::MissingSequences& of_rank : all_gather(job.cluster, own)) all.add(of_rank);
    all.warn(job.log);
}

}  // namespace chromawalk::mpi
