#include "chromawalk/io/index/export.hpp"

#include <algorithm>
#include <memory>

#include "chromawalk/io/index/index_file.hpp"
#include "chromawalk/io/table/tsv.hpp"
#include "commands.hpp"

namespace chromawalk::apps {
namespace {

/// By its name as it is, or as we print it.
annotation::Label find_label(const std::vector<std::string>& names, const std::string& name,
                             const std::string& index) {
    auto found = std::ranges::find(names, name);
    if (found == names.end()) found = std::ranges::find(names, name, io::tsv_field);
    if (found == names.end())
        throw Error("{}: there is no label '{}' (stats --labels lists them)", index, name);
    return static_cast<annotation::Label>(found - names.begin());
}

}  // namespace

void add_export(Command parent) {
    struct Options {
        std::string index;
        std::optional<std::string> label;
        std::optional<std::string> format;
    };
    const auto options = std::make_shared<Options>();

    Command command =
        parent.command("export", "Write an index's k-mers as FASTA, or its compacted graph as GFA",
                       "chromawalk export index.h5 --label sample7 -o sample7.fa.gz");
    command.option("INDEX", options->index, "The index").required();
    command.option("--label", options->label, "Only the k-mers of this label").called("NAME");
    command.option("--format", options->format, "Default: gfa if the output's name ends so, else fasta")
        .one_of({"fasta", "gfa"});
    command.run([options](mpi::Job& job, const CommonOptions& common) {
        if (!job.cluster.is_root()) return;
        const io::IndexFile file(options->index);
        const index::Index index = file.load(job.workers);
        std::optional<annotation::Label> label;
        if (options->label) label = find_label(index.names, *options->label, options->index);
        const bool named_gfa = common.output.ends_with(".gfa") || common.output.ends_with(".gfa.gz");
        const bool as_gfa = options->format ? options->format == "gfa" : named_gfa;
        io::TextOutput output(common.output);
        file.store().with_context(
            [&] { (as_gfa ? io::export_gfa : io::export_fasta)(index, label, output); });
        output.commit();
    });
}

}  // namespace chromawalk::apps
