#include "chromawalk/mpi/index/export/export.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "chromawalk/core/annotation/row_sweep.hpp"
#include "chromawalk/core/coordinates/spell.hpp"
#include "chromawalk/io/index/export.hpp"
#include "chromawalk/io/index/export_layers.hpp"
#include "chromawalk/io/index/index_file.hpp"
#include "chromawalk/io/index/layers.hpp"
#include "chromawalk/mpi/index/export/export_rows.hpp"

namespace chromawalk::mpi {
namespace {

using ExportFormat = ExportOptions::Format;

/// For a GFA, `stretches` stand for the options' label and filter.
void export_alone(Job& job, const io::IndexFile& file, const ExportOptions& options,
                  std::optional<std::vector<Range>> stretches) {
    constexpr std::uint64_t least_free = 16U << 20;
    if (options.format == ExportFormat::records) io::require_coordinates(file);
    io::IndexBytes limits = file.sweep_bytes(1);
    const std::uint64_t fixed = file.name_bytes() + file.table_bytes() + limits.text + limits.annotation() +
                                annotation::RowSweep::bytes_for(file.content().labels);
    job.require_memory(fixed + least_free, options.index);
    const auto label = options.label ? std::optional(file.find_label(*options.label)) : std::nullopt;

    // The pieces of a unitig or a record lie anywhere in the text.
    const std::uint64_t free = job.memory.usable() - fixed;
    const std::uint64_t for_text =
        options.format != ExportFormat::fasta ? std::min(file.loaded_bytes().text, free / 4) : 0;
    limits.text += for_text;
    const index::CompactionBudget budget{free / 4, [&](std::uint64_t bytes) {
                                             // Under a higher cap, a quarter of it goes to the search again,
                                             // and up to a quarter to the text.
                                             if (bytes > free / 4 * 3 - for_text)
                                                 job.require_memory(fixed + 2 * bytes,
                                                                    "the unitigs of " + options.index);
                                         }};

    const index::Index index = file.open(limits);
    io::TextOutput output(options.output);
    file.store().with_context([&] {
        if (stretches)
            return io::export_gfa(index.graph, index::compact(index.graph, std::move(*stretches), budget),
                                  output);
        if (options.format == ExportFormat::gfa)
            return io::export_gfa(index.graph, index::compact(index, label, budget), output);
        if (options.format == ExportFormat::records) {
            const std::uint64_t letters =
                std::min<std::uint64_t>(free / 2 / coordinates::spelling_bytes, 1U << 24);
            return io::export_records(index.graph, io::open_coordinates(file), label, letters, output);
        }
        if (file.layers().has_counts)
            return io::export_counted_fasta(index, io::open_counts(file), label, output);
        io::export_fasta(index, label, output);
    });
    output.commit();
}

}  // namespace

void export_index(Job& job, const ExportOptions& options) {
    const io::IndexFile file(options.index);
    std::optional<std::vector<Range>> stretches;
    if (options.filter || options.format == ExportFormat::rtab || options.format == ExportFormat::pyseer) {
        const cohort::Selection selection = read_selection(job, file, options);
        if (options.format != ExportFormat::gfa) {
            const io::PresenceFormat format = options.format == ExportFormat::rtab ? io::PresenceFormat::rtab
                                              : options.format == ExportFormat::pyseer
                                                  ? io::PresenceFormat::pyseer
                                                  : io::PresenceFormat::fasta;
            return write_selected_rows(job, file, selection, format, options.output);
        }
        stretches = gather_selected_stretches(job, file, selection);
    }
    if (job.cluster.is_root()) export_alone(job, file, options, std::move(stretches));
}

}  // namespace chromawalk::mpi
