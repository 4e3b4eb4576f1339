#include "chromawalk/mpi/index/build/graph/path_writer.hpp"

#include <algorithm>

#include "chromawalk/core/radix_sort.hpp"
#include "chromawalk/mpi/index/build/graph/segment_pieces.hpp"
#include "chromawalk/mpi/index/build/work_files.hpp"
#include "chromawalk/mpi/shuffle/slices.hpp"

namespace chromawalk::mpi {

std::uint64_t write_paths(Job& job, NodeOrder& nodes, io::IndexContent content, SharedFile& file) {
    const Slices slices(job, {&nodes.path_starts, &nodes.last_bases});
    const std::vector<std::uint64_t> paths_before =
        slices.sums_before([&](const Slice& slice) { return nodes.path_starts.read(slice).size(); });
    content.paths = paths_before.back();
    const unsigned overlap = content.spec.k - 1;

    Pieces texts(job);
    Pieces kmer_starts(job);
    SegmentPieces path_starts(job, {content.text_size(), content.paths});
    slices.consume([&](const Slice& slice, unsigned) {
        std::vector<PathStart> starts = nodes.path_starts.read(slice);
        std::vector<LastBases> pieces = nodes.last_bases.read(slice);
        radix_sort(starts, std::mem_fn(&PathStart::key));
        radix_sort(pieces, std::mem_fn(&LastBases::key));

        bits::BitString text;
        bits::BitString marks;
        std::vector<std::uint64_t> positions;
        const std::uint64_t shift =
            overlap * paths_before[slice.index];  // from nodes to positions, at the slice's start
        for (const LastBases& piece : pieces) {
            if (positions.size() < starts.size() && starts[positions.size()].node == piece.node) {
                const PathStart& start = starts[positions.size()];
                positions.push_back(start.node + shift + overlap * positions.size());
                text.append(start.bases[0], 2 * std::min(overlap, 32U));
                text.append(start.bases[1], 2 * (overlap - std::min(overlap, 32U)));
                if (start.node > 0) marks.append_zeros(overlap);  // the end of the path before
            }
            text.append(piece.bases, 2 * piece.count);
            marks.append(~std::uint64_t{0}, piece.count);
        }
        if (slice.keys.end == content.kmers) marks.append_zeros(overlap);
        texts.add(slice.index, text);
        kmer_starts.add(slice.index, marks);
        path_starts.add(slice.index,
                        {slice.keys.begin + shift, slice.keys.end + shift + overlap * starts.size()},
                        positions);
    });
    file.add(io::datasets::text, texts);
    file.add(work::kmer_starts, kmer_starts);
    path_starts.write(file, io::datasets::path_starts);
    return content.paths;
}

}  // namespace chromawalk::mpi
