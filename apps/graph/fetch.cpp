#include "chromawalk/io/graph/fetch.hpp"

#include <memory>

#include "chromawalk/io/text/text_output.hpp"
#include "graph_commands.hpp"

namespace chromawalk::apps {

void add_graph_fetch(Command parent) {
    const auto request = std::make_shared<io::FetchRequest>();
    Command command =
        parent.command("fetch", "Download a public graph into the cache, and print its path or copy it to -o",
                       "chromawalk graph report \"$(chromawalk graph fetch string:9606)\"");
    command.option("NAME", request->what, "string:TAXON, cora, citeseer, pubmed, or an http or https URL")
        .required();
    command.option("--cache", request->cache, "The cache (default: ~/.cache/chromawalk)").called("DIR");
    command.option("--mirror", request->mirror, "Fetch a named graph from this server instead").called("URL");
    command.flag("--refresh", request->refresh, "Download it even if it is in the cache");
    command.run([request](mpi::Job& job, const CommonOptions& common) {
        if (!job.cluster.is_root()) return;
        const std::string path = io::fetch_graph(*request, [&](std::uint64_t done, std::uint64_t total) {
            job.log.progress("download", done, total);
        });
        job.log.erase_bar();
        if (!common.output.empty() && common.output != "-") return io::copy_whole(path, common.output);
        io::TextOutput output("");
        output.write(path + '\n');
        output.commit();
    });
}

}  // namespace chromawalk::apps
