#include "chromawalk/mpi/index/export/export.hpp"

#include <algorithm>

#include "chromawalk/core/annotation/row_sweep.hpp"
#include "chromawalk/io/index/export.hpp"
#include "chromawalk/io/index/index_file.hpp"
#include "chromawalk/io/table/tsv.hpp"

namespace chromawalk::mpi {
namespace {

/// By its name as it is, or as we print it.
annotation::Label find_label(const io::IndexFile& file, const std::string& name) {
    const std::vector<std::string> names = file.load_names();
    auto found = std::ranges::find(names, name);
    if (found == names.end()) found = std::ranges::find(names, name, io::tsv_field);
    if (found == names.end())
        throw Error("{}: there is no label '{}' (stats --labels lists them)", file.store().path(), name);
    return static_cast<annotation::Label>(found - names.begin());
}

}  // namespace

void export_index(Job& job, const ExportOptions& options) {
    constexpr std::uint64_t least_free = 16U << 20;
    const io::IndexFile file(options.index);
    io::IndexBytes limits = file.sweep_bytes(1);
    const std::uint64_t fixed = file.name_bytes() + file.table_bytes() + limits.text + limits.annotation() +
                                annotation::RowSweep::bytes_for(file.content().labels);
    job.require_memory(fixed + least_free, options.index);
    const auto label = options.label ? std::optional(find_label(file, *options.label)) : std::nullopt;

    // The pieces of a unitig lie anywhere in the text.
    const std::uint64_t free = job.memory.usable() - fixed;
    const std::uint64_t for_text = options.as_gfa ? std::min(file.loaded_bytes().text, free / 4) : 0;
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
        if (!options.as_gfa) return io::export_fasta(index, label, output);
        io::export_gfa(index.graph, index::compact(index, label, budget), output);
    });
    output.commit();
}

}  // namespace chromawalk::mpi
