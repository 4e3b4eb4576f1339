#include <memory>
#include <string>

#include "chromawalk/io/index/index_stats.hpp"
#include "chromawalk/io/text/text_output.hpp"
#include "chromawalk/mpi/index/cohort/overview.hpp"
#include "chromawalk/mpi/store/shared_file.hpp"
#include "commands.hpp"

namespace chromawalk::apps {

void add_stats(Command parent) {
    struct Options {
        std::string index;
        std::string html;
        bool json = false;
        bool labels = false;
    };
    const auto options = std::make_shared<Options>();

    Command command = parent.command("stats", "Show what an index holds, and where its bytes go",
                                     "chromawalk stats index.h5 --json");
    command.option("INDEX", options->index, "The index").required();
    const Option json = command.flag("--json", options->json, "Write JSON instead of a table");
    command.flag("--labels", options->labels, "List the labels instead").excludes(json);
    command.option("--html", options->html, "Also write a page on the pangenome and its samples")
        .called("FILE");
    command.take_memory_cap();
    command.run([options](mpi::Job& job, const CommonOptions& common) {
        refuse_page_on_table(options->html, common);
        const io::IndexFile file(options->index);
        mpi::verify_checksums(job.cluster, file.store());
        if (!options->html.empty()) mpi::write_overview(job, file, options->html);
        if (!job.cluster.is_root()) return;
        io::TextOutput output(common.output);
        const auto describe = options->json ? io::stats_as_json : io::stats_as_table;
        output.write(options->labels ? io::labels_as_table(file) : describe(file));
        output.commit();
    });
}

}  // namespace chromawalk::apps
