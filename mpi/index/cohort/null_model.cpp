#include "chromawalk/mpi/index/cohort/null_model.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "chromawalk/io/cohort/association_text.hpp"
#include "chromawalk/mpi/index/cohort/distance_sums.hpp"
#include "chromawalk/mpi/runtime/collectives.hpp"

namespace chromawalk::mpi {
namespace {

/// Collective. For the root. It counts rows: by its k-mers, one long gene would make its carriers look
/// related, and so explain away its own effect.
cohort::Distances add_up_distances(Job& job, DistinctPatterns& patterns, std::size_t samples) {
    // Two matrices are set aside for the decomposition. More take from the slices, which need little.
    const std::uint64_t spare = job.memory.working() / 4 / cohort::SharedDifferences::bytes_for(samples);
    DistanceSums sums(samples, std::min<std::uint64_t>(2 + spare, job.workers.count()));
    patterns.for_each([&](unsigned worker, cohort::Flips flips, std::span<const Occurrence> occurrences) {
        std::uint64_t rows = 0;
        for (const Occurrence& occurrence : occurrences) rows += occurrence.rows;
        sums.add(worker, flips, rows);
    });
    return sums.finish(job.cluster);
}

}  // namespace

NullModel NullModel::plain(const cohort::Trait& trait) {
    return {{}, {}, {std::vector<std::uint32_t>(trait.size())}};
}

NullModel NullModel::mixed(Job& job, const Study& study, DistinctPatterns& patterns,
                           const cohort::Trait& trait, io::TextOutput* output) {
    cohort::Distances distances = add_up_distances(job, patterns, trait.size());
    NullModel model = plain(trait);
    if (job.cluster.is_root()) {
        model.tree = cohort::average_linkage(distances);
        model.lineages = cohort::fit_lineages(model.tree, trait.residuals);
        cohort::SquareMatrix<double> kinship = cohort::kinship_from(std::move(distances));
        if (output != nullptr) io::write_kinship(kinship, trait.samples, study.file.load_names(), *output);
        model.spectrum = cohort::Spectrum::of(std::move(kinship), trait);
    } else {
        model.spectrum = {std::vector<double>(trait.size()), cohort::SquareMatrix<double>(trait.size())};
    }
    broadcast_values(job.cluster, model.tree);
    broadcast_values(job.cluster, model.lineages.of_sample);
    for (const std::span<double> values : {model.spectrum.sums.values(),
                                           std::span(model.spectrum.values),
                                           {&model.lineages.ratio, 1},
                                           {&model.lineages.mean, 1}})
        broadcast_values(job.cluster, values);
    return model;
}

}  // namespace chromawalk::mpi
