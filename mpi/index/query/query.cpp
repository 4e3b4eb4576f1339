#include "chromawalk/mpi/index/query/query.hpp"

#include <algorithm>

#include "chromawalk/io/index/layers.hpp"
#include "chromawalk/mpi/index/alignment_inputs.hpp"
#include "chromawalk/mpi/index/query/answerer.hpp"

namespace chromawalk::mpi {
namespace {

/// Collective. Several ranks hold a round's text until it ends, so their batches are sized by the text that
/// the last ones gave.
void answer_all(Job& job, ReadFeed& feed, Answerer& answerer, OrderedText& output, const QueryPlan& plan) {
    Cluster& cluster = job.cluster;
    const std::uint64_t most_text = std::min<std::uint64_t>(job.memory.waiting() / 2, 16 * plan.batch_bytes);
    const bool adapts = cluster.size() > 1 && plan.graph.part != GraphPlan::Part::turns;
    std::uint64_t bytes = divide_up(plan.batch_bytes, adapts ? 16 : 1);
    while (const std::optional<ReadBatch> batch = feed.next(bytes)) {
        const std::uint64_t before = output.text_bytes();
        answerer.answer(*batch);
        if (batch->ends_round) output.end_round();
        std::array<std::uint64_t, 2> sums{answerer.totals().reads, output.text_bytes() - before};
        cluster.sum(sums);
        job.log.progress("reads", sums[0], 0);
        const std::uint64_t growth = sums[1] / cluster.size() / bytes + 1;
        if (adapts)
            bytes = std::clamp(std::min(most_text / growth, 4 * bytes), divide_up(plan.batch_bytes, 256),
                               plan.batch_bytes);
    }
    answerer.finish();
}

/// Collective. Without the warning, such an answer would look like "in no sample".
void log_totals(Job& job, const Answerer& answerer, const QueryOptions& options, unsigned k) {
    Cluster& cluster = job.cluster;
    const std::uint64_t reads = cluster.sum(answerer.totals().reads);
    const std::uint64_t longest = cluster.max(answerer.totals().longest);
    const std::uint64_t held = cluster.max(answerer.bytes_held());
    if (reads == 0) {
        job.log.warn("there is no read in {}", options.reads.size() == 1 ? options.reads[0] : "these files");
    } else if (cluster.sum(answerer.totals().valid_kmers) == 0) {
        job.log.warn(
            "no read holds a valid {}-mer, so none can match: {}", k,
            longest < k && !options.paired
                ? fmt::format("the longest has {} (build the index with a smaller -k)",
                              io::show_count(longest, "letter"))
                : fmt::format("none has {} of A, C, G and T in a row (are they short, masked or protein?)",
                              k));
    }
    job.log.info("answered {}, with {} of the index in memory{}",
                 io::show_count(reads, options.paired ? "pair" : "read"), io::show_bytes(held),
                 cluster.size() > 1 ? " per rank" : "");
}

ReadRequest reads_of(const QueryOptions& options) {
    return {options.reads, options.paired, options.format == QueryOptions::Format::themisto};
}

void query_file(Job& job, const io::IndexFile& file, const QueryOptions& options, const QueryPlan& plan) {
    const unsigned k = file.content().spec.k;
    ReadFeed feed(job, reads_of(options), plan.longest_read, k);
    OrderedText output(job, options.output, Reporter::header(options));
    file.store().with_context([&] {
        Answerer answerer(job, file, options, plan, output);
        job.log.info("opened {} in {:.2f} s{}{}", options.index, job.log.seconds(),
                     plan.shards ? fmt::format(", sharded over {} ranks", job.cluster.size()) : "",
                     plan.graph.part == GraphPlan::Part::turns ? "; its parts take turns in memory" : "");
        job.stage("answer", [&] {
            answer_all(job, feed, answerer, output, plan);
            output.commit();
            return true;
        });
        warn_of_missing_sequences(job, feed.missing_sequences());
        log_totals(job, answerer, options, k);
    });
}

}  // namespace

void query_index(Job& job, const QueryOptions& options) {
    const io::IndexFile file(options.index);
    if (options.counts) io::require_counts(file);
    set_aside_for_reading(job, reads_of(options));
    query_file(job, file, options, QueryPlan::make(job, file, options));
}

void query_index(Job& job, const QueryOptions& options, const QueryPlan& plan) {
    query_file(job, io::IndexFile(options.index), options, plan);
}

}  // namespace chromawalk::mpi
