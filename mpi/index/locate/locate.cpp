#include "chromawalk/mpi/index/locate/locate.hpp"

#include <algorithm>
#include <functional>

#include "chromawalk/core/coordinates/spell.hpp"
#include "chromawalk/io/index/layers.hpp"
#include "chromawalk/io/table/tsv.hpp"
#include "chromawalk/mpi/index/alignment_inputs.hpp"
#include "chromawalk/mpi/index/locate/best_lines.hpp"
#include "chromawalk/mpi/index/read_feed.hpp"

namespace chromawalk::mpi {
namespace {

/// Collective.
NumberedReads number_reads(Cluster& cluster, const ReadBatch& batch, const LocatePlan& plan) {
    NumberedReads reads;
    for (const io::Reads& part : batch.parts) {
        if (part.is_piece()) {
            throw Error(
                "the read '{}' has more than {}, the most that this memory holds (raise --memory, or cut it)",
                part.name(0), io::show_count(plan.longest_read, "letter"));
        }
        for (std::size_t read = 0; read < part.size(); ++read) {
            reads.names.push_back(part.name(read));
            reads.letters.push_back(part.letters(read));
        }
    }
    const std::uint64_t each = cluster.max(reads.names.size());
    reads.first = cluster.rank() * each;
    reads.numbers = cluster.size() * each;
    return reads;
}

/// Holds an open index, and answers batches of reads from it.
class ReadLocator {
public:
    ReadLocator(Job& job, const io::IndexFile& file, const LocateOptions& options, const LocatePlan& plan)
        : job_(job),
          plan_(plan),
          index_(file.open(plan.limits)),
          coordinates_(io::open_coordinates(file, plan.layer_bytes)),
          finder_(job, file, index_.graph, coordinates_, plan,
                  options.label ? std::optional(file.find_label(*options.label)) : std::nullopt),
          labels_(file.load_names()),
          context_{
              index_.graph, coordinates_, labels_, options.aligns,
              std::min<std::uint64_t>(
                  job.memory.working() / job.workers.count() / 2 / coordinates::spelling_bytes, 1U << 22)} {
        for (std::string& label : labels_) label = io::tsv_field(label);
        if (options.max_hits) best_.emplace(job, *options.max_hits);
    }

    /// Collective. Returns the bytes that all ranks have shuffled. `guess` is an estimate of them.
    std::uint64_t answer(const NumberedReads& reads, std::uint64_t guess, OrderedText& output) {
        const std::unique_ptr<Shuffle<RecordMatch>> matches = finder_.find(reads, guess);
        const Slices slices(job_, {matches.get()}, expansion, Slices::Oversize::streamed);
        for (std::size_t slice = 0; slice < slices.size(); ++slice) require_room(slices[slice], reads);
        if (best_) {
            best_->write(*matches, slices, context_, reads, output);
        } else {
            output.write(slices.size(), [&](std::size_t slice, unsigned, io::TextBuffer& text) {
                MatchLines(context_, reads, text).write(matches->read(slices[slice]));
            });
        }
        return finder_.candidate_bytes() + matches->total_bytes();
    }

    /// Collective.
    void finish() const {
        if (best_) best_->warn_of_cut_reads();
    }

private:
    static constexpr unsigned expansion = 8;  // the matches, sorted, and as chains; then their targets

    /// A slice that does not fit has the matches of one read with one record.
    void require_room(const Slice& slice, const NumberedReads& reads) const {
        if (slice.bytes * expansion <= job_.memory.working()) return;
        const std::uint64_t read = slice.keys.begin / coordinates_.record_count();
        job_.memory.require_working(
            plan_.working_to_ask_for(slice.bytes * expansion),
            fmt::format("the repeats of the read '{}'", reads.names.at(read - reads.first)));
    }

    Job& job_;
    const LocatePlan& plan_;
    index::Index index_;
    coordinates::Coordinates coordinates_;
    MatchFinder finder_;
    std::vector<std::string> labels_;
    MatchLines::Context context_;
    std::optional<BestLines> best_;
};

/// Collective. A read's matches grow with the records that share it, so each batch is sized by the last.
void locate_batches(Job& job, const NextBatch& next, ReadLocator& locator, OrderedText& output,
                    const LocatePlan& plan, std::uint64_t growth) {
    Cluster& cluster = job.cluster;
    const auto fitting = [&] {
        return std::clamp<std::uint64_t>(plan.shuffled_bytes / growth, 1024, plan.batch_bytes);
    };
    std::uint64_t located = 0;
    for (std::uint64_t bytes = fitting(); const std::optional<ReadBatch> batch = next(bytes);) {
        const NumberedReads reads = number_reads(cluster, *batch, plan);
        const std::uint64_t shuffled = locator.answer(reads, growth * bytes * cluster.size(), output);
        if (batch->ends_round) output.end_round();
        located += cluster.sum(reads.names.size());
        job.log.progress("reads", located, 0);
        growth = shuffled / cluster.size() / bytes + 1;
        bytes = std::min(fitting(), 4 * bytes);
    }
    job.log.info("located {}", io::show_count(located, "read"));
    if (located == 0) job.log.warn("there is no read in the input");
}

/// Collective.
void locate_all(Job& job, const io::IndexFile& file, const LocateOptions& options, const LocatePlan& plan,
                const NextBatch& next, OrderedText& output) {
    file.store().with_context([&] {
        ReadLocator locator(job, file, options, plan);
        const std::uint64_t mean_count = file.layers().letters / (file.content().kmers + 1);
        job.stage("locate", [&] {
            locate_batches(job, next, locator, output, plan, 1 + 2 * mean_count);
            output.commit();
            return true;
        });
        locator.finish();
    });
}

}  // namespace

void locate_reads(Job& job, const LocateOptions& options) {
    const io::IndexFile file(options.index);
    io::require_coordinates(file);
    const ReadRequest request{options.reads};
    set_aside_for_reading(job, request);
    const LocatePlan plan(job, file, options.aligns);
    ReadFeed feed(job, request, plan.longest_read, file.content().spec.k);
    OrderedText output(job, options.output);
    locate_all(job, file, options, plan, std::bind_front(&ReadFeed::next, &feed), output);
    warn_of_missing_sequences(job, feed.missing_sequences());
}

std::string locate_in_memory(Job& job, const io::IndexFile& file, const LocateOptions& options,
                             std::span<const std::string_view> reads) {
    io::require_coordinates(file);
    std::string lines;
    OrderedText output(job, [&](std::string_view piece) { lines += piece; });
    locate_all(job, file, options, LocatePlan(job, file, options.aligns), batches_of(reads), output);
    return lines;
}

}  // namespace chromawalk::mpi
