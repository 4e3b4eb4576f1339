#include "chromawalk/mpi/rwr/run.hpp"

#include <memory>
#include <optional>

#include "chromawalk/io/rwr/inputs.hpp"
#include "chromawalk/io/rwr/page.hpp"
#include "chromawalk/io/rwr/results.hpp"
#include "chromawalk/io/system/stop_signal.hpp"
#include "chromawalk/io/text/text_output.hpp"
#include "chromawalk/mpi/runtime/collectives.hpp"
#include "chromawalk/mpi/store/ordered_text.hpp"
#include "chromawalk/mpi/store/work_dir.hpp"

namespace chromawalk::mpi {
namespace {

struct Results {
    const graph::Names& nodes;
    const rwr::QuerySets& sets;
    const rwr::Species& species;
    std::vector<rwr::Family> families;
};

// The root alone reads these two files, as either may be its standard input.
rwr::QuerySets share_sets(Job& job, const std::string& path, const graph::Names& nodes) {
    rwr::QuerySets sets;
    if (job.cluster.is_root()) sets = io::read_query_sets(path, nodes, job.log);
    sets.names.insert_packed(job.cluster.broadcast(sets.names.packed()));
    std::vector<std::array<std::uint32_t, 2>> memberships;
    for (std::uint32_t set = 0; set < sets.members.size(); ++set) {
        for (const graph::Node node : sets.members[set]) memberships.push_back({set, node});
    }
    sets.members.assign(sets.names.size(), {});
    for (const auto& [set, node] : allgatherv(job.cluster, std::move(memberships)))
        sets.members[set].push_back(node);
    return sets;
}

rwr::Species share_species(Job& job, const std::string& path, const graph::Names& nodes) {
    rwr::Species species;
    if (job.cluster.is_root() && !path.empty()) species = io::read_species(path, nodes, job.log);
    species.names.insert_packed(job.cluster.broadcast(species.names.packed()));
    species.of_node = allgatherv(job.cluster, std::move(species.of_node));
    return species;
}

void write_table(Job& job, const Results& results, OrderedText& table) {
    Pieces pieces(job);
    job.for_each_of_share(results.families.size(), [&](std::size_t set, unsigned) {
        pieces.add_text(set, io::family_as_tsv(results.sets.names[static_cast<std::uint32_t>(set)],
                                               results.families[set], results.nodes, results.species));
    });
    table.append(pieces);
    table.commit();
}

void store(Job& job, const Results& results, const RwrRequest& request) {
    SharedFile file(job, request.output, io::rwr_format);
    io::Attributes attributes = request.options.attributes();
    attributes.insert({{"queries", request.queries}, {"species_table", request.species}});
    attributes.insert(request.origin.begin(), request.origin.end());
    file.set(attributes);

    const auto add_names = [&](std::string_view name, const graph::Names& names) {
        Pieces pieces(job);
        if (job.cluster.is_root()) pieces.add_text(0, names.packed());
        file.add<char>(name, pieces);
    };
    const auto add_column = [&](std::string_view name, auto value_of) {
        using Value = decltype(value_of(0, rwr::Member()));
        Pieces pieces(job);
        job.for_each_of_share(results.families.size(), [&](std::size_t set, unsigned) {
            std::vector<Value> values;
            for (const rwr::Member& member : results.families[set].members)
                values.push_back(value_of(set, member));
            pieces.add(set, values);
        });
        file.add<Value>(name, pieces);
    };
    add_names("set_names", results.sets.names);
    add_names("node_names", results.nodes);
    add_names("species_names", results.species.names);
    add_column("set", [](std::size_t set, const rwr::Member&) { return static_cast<std::uint32_t>(set); });
    add_column("node", [](std::size_t, const rwr::Member& member) { return member.node; });
    for (const auto& column : io::family_columns) {
        add_column(column.first,
                   [&](std::size_t, const rwr::Member& member) { return member.*column.second; });
    }
    add_column("species",
               [&](std::size_t, const rwr::Member& member) { return results.species.of(member.node); });
    add_column("is_query",
               [](std::size_t, const rwr::Member& member) { return std::uint8_t{member.is_query}; });
    file.commit();
}

}  // namespace

void run_rwr(Job& job, const RwrRequest& request) {
    if (!request.work_dir.empty()) io::stop_on_signals();
    const bool stored = request.output.ends_with(".h5");
    std::optional<io::TextOutput> page;
    if (job.cluster.is_root()) {
        if (stored) const io::PendingFile can_be_written(request.output);
        if (!request.html.empty()) page.emplace(request.html);
    }
    std::optional<OrderedText> table;
    if (!stored) table.emplace(job, request.output, io::family_header());

    const graph::Graph graph = load_graph(job, request.graph);
    const rwr::QuerySets sets = share_sets(job, request.queries, graph.names());
    const rwr::Species species = share_species(job, request.species, graph.names());
    FamilySearch search(job, graph, sets, request.options);
    const std::unique_ptr<WorkDir> work =
        request.work_dir.empty() ? nullptr : search.open_work_dir(request.work_dir);
    const std::vector<std::string> input_warnings = job.log.warnings();
    const Results results{graph.names(), sets, species, search.run(species, work.get())};

    if (page) {
        page->write(io::families_as_html(graph, sets, results.families, species, input_warnings));
        page->commit();
    }
    if (table) {
        write_table(job, results, *table);
    } else {
        store(job, results, request);
    }
    if (work && !request.keep_work) work->discard();
}

}  // namespace chromawalk::mpi
