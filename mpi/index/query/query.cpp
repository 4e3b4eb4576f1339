#include "chromawalk/mpi/index/query/query.hpp"

#include <functional>

#include "chromawalk/io/index/layers.hpp"
#include "chromawalk/mpi/index/alignment_inputs.hpp"
#include "chromawalk/mpi/index/query/answerer.hpp"

namespace chromawalk::mpi {
namespace {

/// Collective. Without the warning, such an answer would look like "in no sample".
void log_totals(Job& job, const Answerer& answerer, const OpenIndex& index, const QueryOptions& options) {
    const unsigned k = index.file.content().spec.k;
    Cluster& cluster = job.cluster;
    const std::uint64_t reads = cluster.sum(answerer.totals().reads);
    const std::uint64_t longest = cluster.max(answerer.totals().longest);
    const std::uint64_t held = cluster.max(index.bytes_held());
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
        OpenIndex index(job, file, plan);
        Answerer answerer(job, index, options, output);
        job.log.info("opened {} in {:.2f} s{}{}", options.index, job.log.seconds(),
                     plan.shards ? fmt::format(", sharded over {} ranks", job.cluster.size()) : "",
                     plan.graph.part == GraphPlan::Part::turns ? "; its parts take turns in memory" : "");
        job.stage("answer", [&] {
            answerer.answer_all(std::bind_front(&ReadFeed::next, &feed));
            output.commit();
            return true;
        });
        warn_of_missing_sequences(job, feed.missing_sequences());
        log_totals(job, answerer, index, options);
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
