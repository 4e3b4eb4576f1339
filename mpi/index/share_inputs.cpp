#include "chromawalk/mpi/index/share_inputs.hpp"

#include <cstddef>
#include <cstdint>
#include <mutex>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <boost/serialization/library_version_type.hpp>  // set.hpp lacks it in Boost 1.74
#include <boost/serialization/map.hpp>
#include <boost/serialization/set.hpp>

#include "chromawalk/io/index/sample_sheet.hpp"
#include "chromawalk/io/system/readable.hpp"
#include "chromawalk/mpi/index/alignment_inputs.hpp"
#include "chromawalk/mpi/runtime/messages.hpp"

namespace chromawalk::mpi {
namespace {

using InspectedFiles = decltype(io::Listing::files);

/// Collective. The first_file of each of the root's lists of `places`, for the root. They are dealt in turn,
/// as neighbours are alike and a miss takes several look-ups.
io::Cells find_files(Job& job, std::vector<io::Cells> places) {
    Cluster& cluster = job.cluster;
    const unsigned ranks = cluster.size();
    std::vector<std::string> outgoing(ranks);
    for (unsigned rank = 0; cluster.is_root() && rank < ranks; ++rank) {
        std::vector<io::Cells> part;
        for (std::size_t cell = rank; cell < places.size(); cell += ranks)
            part.push_back(std::move(places[cell]));
        outgoing[rank] = pack(part);
    }
    const auto own =
        unpack<std::vector<io::Cells>>(std::move(cluster.all_to_all(std::move(outgoing)).front()));

    io::Cells found(own.size());
    job.workers.for_each(own.size(),
                         [&](std::size_t cell, unsigned) { found[cell] = io::first_file(own[cell]); });
    std::vector<io::Cells> of_rank = gather(cluster, found);
    io::Cells all(places.size());
    for (std::size_t cell = 0; cell < all.size(); ++cell)
        all[cell] = std::move(of_rank[cell % ranks][cell / ranks]);
    return all;
}

/// Collective. For the root. A list that not all ranks see may name files that they do not see either.
std::vector<io::Sample> read_list(Job& job, const std::string& list, std::vector<std::string>& warnings) {
    Cluster& cluster = job.cluster;
    const std::uint64_t bytes = io::shared_file_size(list).value_or(0);
    const std::uint64_t least = cluster.min(bytes);
    if (const bool is_shared = cluster.max(bytes) == least && least > 0; !is_shared)
        return cluster.is_root() ? io::read_sample_list(list, warnings) : std::vector<io::Sample>();

    io::PathFinder paths(list);
    io::Table table = cluster.is_root() ? io::read_sample_table(list, paths) : io::Table();
    io::Cells cells = paths.shared_cells(table.rows);
    std::vector<io::Cells> places;
    places.reserve(cells.size());
    for (const std::string& cell : cells) places.push_back(paths.places_of(cell));
    io::Cells files = find_files(job, std::move(places));
    if (!cluster.is_root()) return {};
    for (std::size_t cell = 0; cell < cells.size(); ++cell)
        paths.remember(std::move(cells[cell]), std::move(files[cell]));
    paths.forget_rows_without_files(table.rows);
    return io::samples_of(std::move(table), paths, warnings);
}

/// Collective. For the root.
InspectedFiles inspect_files(Job& job, const std::vector<std::string>& paths) {
    InspectedFiles own;
    std::mutex mutex;
    job.for_each_of_share(paths.size(), [&](std::size_t file, unsigned) {
        std::optional<io::InspectedFile> input = io::inspect_file(paths[file]);
        const std::scoped_lock lock(mutex);
        if (input) own.emplace(paths[file], std::move(*input));
    });
    InspectedFiles all;
    for (InspectedFiles& of_rank : gather(job.cluster, own)) all.merge(of_rank);
    return all;
}

}  // namespace

io::Inputs share_inputs(Job& job, const io::InputRequest& request, kmer::KmerSpec spec) {
    Cluster& cluster = job.cluster;
    std::vector<std::string> warnings;
    io::Listing listing;
    if (!request.list.empty()) listing.samples = read_list(job, request.list, warnings);
    std::vector<std::string> paths = request.paths;
    for (const io::Sample& sample : listing.samples) paths.push_back(sample.path);
    paths = broadcast(cluster, paths);
    listing.files = inspect_files(job, paths);

    io::Inputs inputs;
    if (cluster.is_root()) inputs = io::gather_inputs(request, listing, spec, warnings);
    for (const std::string& warning : warnings) job.log.warn("{}", warning);
    inputs = broadcast(cluster, inputs);
    set_aside_cram_reference(job, inputs.reference_bytes);
    return inputs;
}

}  // namespace chromawalk::mpi
