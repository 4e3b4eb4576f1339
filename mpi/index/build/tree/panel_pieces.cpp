#include "chromawalk/mpi/index/build/tree/panel_pieces.hpp"

#include <algorithm>

namespace chromawalk::mpi {

PanelPieces::PanelPieces(Job& job, const RowFile& rows)
    : rows_(rows), sizes_(job), shape_(job), marks_(job), lows_(job) {
    // Each panel pays for its own tree, so a label should have dozens of bits in it.
    const std::uint64_t most_bits = std::max<std::uint64_t>(1U << 21, 64 * std::uint64_t{rows.label_count()});
    for (std::uint64_t block = 0; block < rows.block_count(); ++block) {
        const Range grown{panels_.empty() ? block : panels_.back().begin, block + 1};
        if (!panels_.empty() && rows.relations(grown) <= most_bits &&
            rows.rows_of(grown).size() <= most_bits / 2) {
            panels_.back() = grown;
        } else {
            panels_.push_back({block, block + 1});
        }
    }
}

void PanelPieces::add(std::size_t panel, const annotation::PanelCode& code) {
    sizes_.add(panel, std::vector<io::PanelSize>{{rows_.rows_of(panels_[panel]).size(), code.shape.size(),
                                                  code.pool.marks.size(), code.pool.lows.size()}});
    shape_.add(panel, code.shape);
    marks_.add(panel, code.pool.marks);
    lows_.add(panel, code.pool.lows);
}

void PanelPieces::encode_each(Job& job, annotation::PanelCode (*encode)(const annotation::LabelSets& rows)) {
    std::uint64_t most_bytes = 1;
    for (const Range blocks : panels_) {
        most_bytes = std::max(most_bytes, 16 * rows_.relations(blocks) + 48 * rows_.rows_of(blocks).size());
    }
    const Range own = job.cluster.share({0, panels_.size()});
    const std::uint64_t at_once = std::max<std::uint64_t>(job.memory.working() / most_bytes, 1);
    for (std::uint64_t wave = 0; wave < divide_up(own.size(), at_once); ++wave) {
        const Range some = own.block(wave, at_once);
        job.workers.for_each(some.size(), [&](std::size_t task, unsigned) {
            annotation::LabelSets rows(rows_.label_count());
            rows_.for_each_chunk(panels_[some.begin + task], [&](Range, const annotation::LabelSets& chunk) {
                for (const annotation::LabelSet row : chunk) rows.add(row);
            });
            add(some.begin + task, encode(rows));
        });
    }
}

void PanelPieces::write(SharedFile& file) {
    file.add(io::datasets::panels, sizes_);
    file.add(io::datasets::shape, shape_);
    file.add(io::datasets::marks, marks_);
    file.add(io::datasets::lows, lows_);
}

}  // namespace chromawalk::mpi
