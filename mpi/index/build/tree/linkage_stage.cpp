#include "chromawalk/mpi/index/build/tree/linkage_stage.hpp"

#include <algorithm>
#include <functional>
#include <numeric>
#include <utility>
#include <vector>

#include "chromawalk/core/annotation/column_matching.hpp"
#include "chromawalk/core/annotation/row_sampler.hpp"
#include "chromawalk/mpi/index/build/work_files.hpp"
#include "chromawalk/mpi/runtime/collectives.hpp"

namespace chromawalk::mpi {
namespace {

using annotation::RowSampler;

/// Every rank holds the sample, so it is bounded in set bits as well as in rows, whatever the size of the
/// index.
RowSampler make_sampler(Job& job, const RowFile& rows, const io::IndexOptions& options) {
    std::vector<RowSampler::Histogram> of_worker(job.workers.count());
    rows.for_each_of_share(job, 64, [&](Range blocks, unsigned worker) {
        for (const RowSize size : rows.sizes(blocks))
            of_worker[worker][RowSampler::class_of(size.labels)] += size.labels;
    });
    RowSampler::Histogram bits{};
    for (const RowSampler::Histogram& part : of_worker)
        std::ranges::transform(bits, part, bits.begin(), std::plus{});
    job.cluster.sum(bits);
    const std::uint64_t most_bits = std::max<std::uint64_t>(1U << 22, 48 * std::uint64_t{rows.label_count()});
    return {rows.rows().size(), bits, std::min(options.sample_rows, most_bits / 2), most_bits, options.seed};
}

annotation::Lists sample_rows(Job& job, const RowFile& rows, const RowSampler& sampler) {
    const Range own = rows.share(job.cluster);
    std::vector<annotation::Lists> parts(4 * std::size_t{job.workers.count()});
    job.workers.for_each(parts.size(), [&](std::size_t part, unsigned) {
        annotation::Lists lists;
        rows.for_each_chunk(own.part(part, parts.size()),
                            [&](Range blocks, const annotation::LabelSets& sets) {
                                for (std::size_t i = 0; i < sets.size(); ++i) {
                                    if (sampler.draws(blocks.begin * block_rows + i, sets[i].size()))
                                        lists.add(sets[i]);
                                }
                            });
        parts[part] = std::move(lists);
    });

    std::vector<std::uint32_t> sizes(job.cluster.is_root() ? 1 : 0);  // with the 0 that starts the bounds
    std::vector<std::uint32_t> items;
    for (annotation::Lists& part : parts) {
        for (std::uint32_t row = 0; row < part.size(); ++row)
            sizes.push_back(static_cast<std::uint32_t>(part[row].size()));
        items.insert(items.end(), part.items.begin(), part.items.end());
        part = {};
    }
    annotation::Lists sample{allgatherv(job.cluster, std::move(sizes)),
                             allgatherv(job.cluster, std::move(items))};
    std::inclusive_scan(sample.bounds.begin(), sample.bounds.end(), sample.bounds.begin());
    return sample;
}

}  // namespace

void find_linkage(Job& job, const RowFile& rows, const io::IndexOptions& options, SharedFile& file) {
    Cluster& cluster = job.cluster;
    annotation::ColumnMatching matching(rows.label_count(),
                                        sample_rows(job, rows, make_sampler(job, rows, options)));
    while (!matching.done()) {
        job.progress(rows.label_count() - matching.columns(), rows.label_count());
        matching.match(allgatherv(cluster, matching.candidates(cluster.rank(), cluster.size(), job.workers)));
    }
    Pieces pieces(job);
    const std::vector<std::uint32_t> numbers = matching.linkage().to_numbers();
    const Range own = cluster.share({0, numbers.size()});
    pieces.add(0, std::as_bytes(std::span(numbers).subspan(own.begin, own.size())));
    file.add<std::uint32_t>(work::linkage, pieces);
}

}  // namespace chromawalk::mpi
