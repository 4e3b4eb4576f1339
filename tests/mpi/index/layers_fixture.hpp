#pragma once

#include <optional>
#include <string>

#include "chromawalk/mpi/index/export/export.hpp"
#include "chromawalk/mpi/index/locate/locate.hpp"
#include "mpi/index/fixture.hpp"
#include "support/reference_layers.hpp"

namespace chromawalk::test {

/// Builds indexes with counts and coordinates on all ranks, and reads them.
class LayersTest : public IndexTest {
protected:
    mpi::BuildOptions with_layers(const Records& records, unsigned k, const std::string& name = "index") {
        mpi::BuildOptions options = options_for(records, k, name);
        options.layers.has_counts = options.layers.has_coordinates = true;
        return options;
    }

    /// `options` for the same layers, from indexes alone.
    mpi::BuildOptions from_indexes(mpi::BuildOptions options, std::vector<std::string> indexes) {
        options.inputs.paths.clear();
        options.inputs.indexes = std::move(indexes);
        options.output = dir.path("from_indexes.h5");
        return options;
    }

    /// Of one label, or of all.
    std::string exported(const std::string& index, const std::string& label,
                         mpi::ExportOptions::Format format = mpi::ExportOptions::Format::fasta) {
        return export_text({index, label.empty() ? std::nullopt : std::optional(label), format, ""});
    }

    std::string locate(mpi::LocateOptions options, const Records& reads) {
        options.reads = {dir.write("reads.fa", to_fasta(reads))};
        options.output = dir.path("answer.paf");
        world().run([&] {
            mpi::Job own = make_job();
            mpi::locate_reads(own, options);
        });
        world().barrier();
        return read_file(options.output);
    }
};

}  // namespace chromawalk::test
