#include "chromawalk/mpi/index/share_inputs.hpp"

#include <mutex>
#include <string>
#include <utility>
#include <vector>

#include <boost/serialization/library_version_type.hpp>  // set.hpp lacks it in Boost 1.74
#include <boost/serialization/map.hpp>
#include <boost/serialization/set.hpp>

#include "chromawalk/mpi/index/alignment_inputs.hpp"
#include "chromawalk/mpi/runtime/messages.hpp"

namespace chromawalk::mpi {
namespace {

using InspectedFiles = decltype(io::Listing::files);

/// Collective. For the root.
InspectedFiles inspect_files(Job& job, const std::vector<std::string>& paths) {
    InspectedFiles own;
    std::mutex mutex;
    job.for_each_of_share(paths.size(), [&](std::size_t file, unsigned) {
        std::optional<io::Input> input = io::inspect_file(paths[file]);
        const std::scoped_lock lock(mutex);
        if (input) own.emplace(paths[file], std::move(*input));
    });
    std::vector<std::string> outgoing(job.cluster.size());
    outgoing.front() = pack(own);
    InspectedFiles all;
    for (std::string& bytes : job.cluster.all_to_all(std::move(outgoing))) {
        if (!bytes.empty()) all.merge(unpack<InspectedFiles>(std::move(bytes)));
    }
    return all;
}

}  // namespace

io::Inputs share_inputs(Job& job, const io::InputRequest& request, kmer::KmerSpec spec) {
    Cluster& cluster = job.cluster;
    std::vector<std::string> warnings;
    io::Listing listing;
    if (cluster.is_root() && !request.list.empty())
        listing.samples = io::read_sample_list(request.list, warnings);
    std::vector<std::string> paths = request.paths;
    for (const io::Sample& sample : listing.samples) paths.push_back(sample.path);
    paths = broadcast(cluster, paths);
    listing.files = inspect_files(job, paths);

    io::Inputs inputs;
    if (cluster.is_root()) inputs = io::gather_inputs(request, listing, spec, warnings);
    for (const std::string& warning : warnings) job.log.warn("{}", warning);
    inputs.reference_bytes = set_aside_cram_reference(job, paths);
    return broadcast(cluster, inputs);
}

}  // namespace chromawalk::mpi
