#include "chromawalk/mpi/index/export/export.hpp"

#include <memory>

#include "chromawalk/io/text/compressor.hpp"
#include "commands.hpp"

namespace chromawalk::apps {

void add_export(Command parent) {
    struct Options {
        std::string index;
        std::optional<std::string> label;
        std::optional<std::string> format;
    };
    const auto options = std::make_shared<Options>();

    Command command =
        parent.command("export", "Write an index's k-mers or records as FASTA, or its compacted graph as GFA",
                       "chromawalk export index.h5 --label sample7 -o sample7.fa.gz");
    command.option("INDEX", options->index, "The index").required();
    command.option("--label", options->label, "Only the k-mers or records of this label").called("NAME");
    command.option("--format", options->format, "Default: gfa if the output's name ends so, else fasta")
        .one_of({"fasta", "gfa", "records"});
    command.take_memory_cap();
    command.run([options](mpi::Job& job, const CommonOptions& common) {
        const bool named_gfa = io::without_compression_ending(common.output).ends_with(".gfa");
        using Format = mpi::ExportOptions::Format;
        const std::string name = options->format.value_or(named_gfa ? "gfa" : "fasta");
        const Format format = name == "gfa"       ? Format::gfa
                              : name == "records" ? Format::records
                                                  : Format::fasta;
        if (job.cluster.is_root())
            mpi::export_index(job, {options->index, options->label, format, common.output});
    });
}

}  // namespace chromawalk::apps
