#include "chromawalk/mpi/index/build/dictionary/dictionary_stage.hpp"

#include "chromawalk/io/index/layout.hpp"
#include "chromawalk/mpi/index/build/work_files.hpp"
#include "chromawalk/mpi/shuffle/slices.hpp"

namespace chromawalk::mpi {

void build_dictionary(Job& job, const io::StoreReader& graph, SharedFile& file) {
    const io::IndexContent content = io::IndexContent::read(graph);
    const kmer::DictionaryShape shape = content.dictionary_shape();
    Shuffle<kmer::DictionaryEntry> entries(
        job, Sharding(job, shape.buckets, 2 * shape.buckets * sizeof(kmer::DictionaryEntry)));
    job.for_each_of_share(divide_up(content.text_size(), kmer::TextBlock::length), [&](std::size_t index,
                                                                                       unsigned worker) {
        kmer::TextBlock block(Range{0, content.text_size()}.block(index, kmer::TextBlock::length),
                              content.text_size());
        block.bases =
            kmer::Bases(graph.read_bits(io::datasets::text, {2 * block.around.begin, 2 * block.around.end}));
        block.kmer_starts = graph.read_bits(work::kmer_starts, block.around);
        for (const kmer::DictionaryEntry& entry : block.entries(shape, content.spec.k))
            entries.push(worker, entry);
    });

    Pieces bounds(job);
    Pieces positions(job);
    Slices(job, {&entries}, 3).consume([&](const Slice& slice, unsigned) {
        const kmer::DictionaryCode code =
            kmer::DictionaryCode::encode(shape, slice.keys, entries.read(slice));
        bounds.add(slice.index, code.bounds);
        positions.add(slice.index, code.positions);
    });
    file.add(io::datasets::bucket_bounds, bounds);
    file.add(io::datasets::positions, positions);
}

}  // namespace chromawalk::mpi
