#include <map>

#include "chromawalk/core/index/compacted_graph.hpp"
#include "chromawalk/mpi/index/similarity/similarity.hpp"
#include "mpi/index/fixture.hpp"
#include "support/stored_datasets.hpp"

namespace chromawalk::test {
namespace {

using IndexTools = IndexTest;

TEST_F(IndexTools, QueriesKeepOrderFractionAndTop) {
    const Records records = tangled_records(1, 13, 150, 900);
    const ReferenceIndex reference(records, 13);
    const std::string index = build(options_for(records, 13));
    for (const unsigned count : {0, 1, 300}) {
        const Records reads = reads_from(records, count, count);
        EXPECT_EQ(query({index, {}, "", 0.7L, {}, false}, reads), reference.query(reads, 7));
        EXPECT_EQ(query({index, {}, "", 1, {}, false}, reads), reference.query(reads, 10));
        EXPECT_EQ(query({index, {}, "", 0.3L, 2, false}, reads), reference.query(reads, 3, 2));
    }
}

TEST_F(IndexTools, MergingGivesTheDatasetsOfAFreshBuild) {
    for (const unsigned k : {7, 40}) {
        const Records records = tangled_records(k, k, 25, 150);
        const auto expected = stored_datasets(build(options_for(records, k, "fresh")));
        mpi::BuildOptions first = options_for({records.begin(), records.begin() + 50}, k, "first");
        mpi::BuildOptions second = options_for({records.begin() + 50, records.begin() + 100}, k, "second");
        first.index.successor = "last";
        second.index.annotation = "rainbowfish";
        second.complete_graph = k <= 15;
        mpi::BuildOptions all = options_for({records.begin() + 100, records.end()}, k, "all");
        all.inputs.indexes = {build(first), build(second)};
        EXPECT_EQ(stored_datasets(build(all)), expected);
    }
}

TEST_F(IndexTools, DroppingLabelsGivesTheDatasetsOfAFreshBuild) {
    Records records = tangled_records(2, 17, 10, 100);
    mpi::BuildOptions options = options_for({}, 17, "dropped");
    options.inputs.indexes = {build(options_for(records, 17))};
    options.inputs.drop_labels = dir.write("drop.txt", "label\nlabel3\nlabel7\n");
    std::erase_if(records,
                  [](const Record& record) { return record.name == "label3" || record.name == "label7"; });
    EXPECT_EQ(stored_datasets(build(options)), stored_datasets(build(options_for(records, 17, "fresh"))));
}

TEST_F(IndexTools, SimilarityIsExact) {
    const Records records = tangled_records(3, 11, 200, 500);
    const ReferenceIndex reference(records, 11);
    const std::string index = build(options_for(records, 11));
    for (const auto& [tenths, top] : {std::pair{0U, 0U}, {2U, 0U}, {0U, 3U}, {5U, 1U}}) {
        mpi::Job own = make_job();
        mpi::write_similarity(own, {index, dir.path("pairs.tsv"), tenths / 10.0L,
                                    top == 0 ? std::nullopt : std::optional(top)});
        world().barrier();
        EXPECT_EQ(read_file(dir.path("pairs.tsv")), reference.similarity(tenths, top))
            << tenths << " " << top;
    }
}

std::vector<std::string> unitigs_of(const index::CompactedGraph& graph, const index::Index& index) {
    std::vector<std::string> unitigs(graph.unitig_count());
    for (std::size_t i = 0; i < unitigs.size(); ++i)
        graph.spell(index.graph, i, [&](std::string_view letters) { unitigs[i] += letters; });
    return unitigs;
}

auto links_of(const index::CompactedGraph& graph) {
    std::vector<std::tuple<std::uint64_t, bool, std::uint64_t, bool>> links;
    for (const index::CompactedGraph::Link& link : graph.links)
        links.emplace_back(link.from, link.from_reverse, link.to, link.to_reverse);
    return links;
}

/// The unitigs hold each k-mer once, the links are just the overlaps between their ends, no edge leads into
/// the middle of a unitig, and no link could be contracted.
void expect_compacted(const index::CompactedGraph& graph, const index::Index& index,
                      const ReferenceIndex& reference, const std::set<std::string>& kmers, unsigned k,
                      bool canonical) {
    const auto degree = [&](const std::string& before, const std::string& after) {
        return std::ranges::count_if(std::string("ACGT"), [&](char letter) {
            return kmers.contains(reference.kmers_of(before + letter + after).front());
        });
    };
    std::multiset<std::string> spelled;
    std::vector<std::string> oriented;
    for (const std::string& unitig : unitigs_of(graph, index)) {
        for (const std::string& kmer : reference.kmers_of(unitig)) spelled.insert(kmer);
        for (std::size_t at = 1; at + k <= unitig.size(); ++at) {
            ASSERT_EQ(degree(unitig.substr(at, k - 1), "") + degree("", unitig.substr(at, k - 1)), 2)
                << unitig;
        }
        oriented.insert(oriented.end(), {unitig, canonical ? reverse_complement(unitig) : ""});
    }
    EXPECT_EQ(spelled, std::multiset(kmers.begin(), kmers.end()));

    using Links = std::set<std::pair<std::size_t, std::size_t>>;
    const auto either_strand = [](std::size_t from, std::size_t to) {
        return std::min(std::pair(from, to), std::pair(to ^ 1, from ^ 1));
    };
    Links expected;
    for (std::size_t from = 0; from < oriented.size(); ++from) {
        for (std::size_t to = 0; to < oriented.size() && !oriented[from].empty(); ++to) {
            const std::string junction = oriented[from].substr(oriented[from].size() - k + 1);
            if (!oriented[to].starts_with(junction)) continue;
            expected.insert(either_strand(from, to));
            const bool palindrome = oriented[from] == oriented[from ^ 1] || oriented[to] == oriented[to ^ 1];
            EXPECT_TRUE(from / 2 == to / 2 || palindrome || degree(junction, "") + degree("", junction) > 2)
                << junction;
        }
    }
    Links found;
    for (const index::CompactedGraph::Link& link : graph.links) {
        const std::size_t from = 2 * link.from + (link.from_reverse ? 1 : 0);
        const std::size_t to = 2 * link.to + (link.to_reverse ? 1 : 0);
        EXPECT_TRUE(found.insert(either_strand(from, to)).second) << "a link is there twice";
    }
    EXPECT_EQ(found, expected);
}

TEST_F(IndexTools, ExportGivesEachKmerOnceAndMaximalUnitigs) {
    for (const unsigned k : {4, 7, 10, 33}) {
        const Records records = tangled_records(k + world().size(), k, 3, 40);
        mpi::BuildOptions options = options_for(records, k);
        options.spec.canonical = k != 10;
        options.complete_graph = k == 4;
        const ReferenceIndex reference(records, k, options.spec.canonical);
        const index::Index index = io::IndexFile(build(options)).load(Workers());
        for (const std::optional<annotation::Label> label : {std::optional<annotation::Label>(), {1}}) {
            SCOPED_TRACE(fmt::format("k {}, label {}", k, label.has_value()));
            const std::set<std::string> kmers = reference.kmers(label ? reference.names[*label] : "");
            std::multiset<std::string> exported;
            index.for_each_sequence(label, [&](const std::string& sequence) {
                for (const std::string& kmer : reference.kmers_of(sequence)) exported.insert(kmer);
            });
            EXPECT_EQ(exported, std::multiset(kmers.begin(), kmers.end()));
            const index::CompactedGraph graph = index::compact(index, label);
            expect_compacted(graph, index, reference, kmers, k, options.spec.canonical);

            const index::CompactedGraph in_passes = index::compact(index, label, {.search_bytes = 500});
            EXPECT_EQ(unitigs_of(in_passes, index), unitigs_of(graph, index));
            EXPECT_EQ(links_of(in_passes), links_of(graph));
        }
    }
}

}  // namespace
}  // namespace chromawalk::test
