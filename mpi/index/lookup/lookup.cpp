#include "chromawalk/mpi/index/lookup/lookup.hpp"

#include <algorithm>
#include <vector>

#include "chromawalk/core/kmer/locator.hpp"
#include "chromawalk/mpi/index/lookup/routed_lookup.hpp"

namespace chromawalk::mpi {
namespace {

class LocalLookup final : public Lookup {
public:
    LocalLookup(const Job& job, const kmer::Graph& graph)
        : job_(job), graph_(graph), locators_(job.workers.count(), kmer::Locator(graph)) {}

    void start(std::span<const kmer::Window> windows) override { windows_ = windows; }

    // Each step takes as many letters as there is room for hits, so even a hit for every k-mer fits.
    void next(std::uint64_t most_hits, kmer::WindowHits& found) override {
        found.clear();
        while (!windows_.empty() && found.hits.size() <= most_hits / 2) {
            std::size_t count = 0;
            for (std::uint64_t letters = found.hits.size(); count < windows_.size() && letters <= most_hits;)
                letters += windows_[count++].letters.size();
            kmer::locate(windows_.first(count), locators_, job_.workers, found);
            windows_ = windows_.subspan(count);
        }
    }

    [[nodiscard]] std::uint64_t bytes_held() const override {
        return graph_.text.bytes() + graph_.dictionary.bytes();
    }

private:
    const Job& job_;
    const kmer::Graph& graph_;
    std::vector<kmer::Locator> locators_;
    std::span<const kmer::Window> windows_;
};

}  // namespace

GraphPlan GraphPlan::whole(const io::IndexFile& file) {
    const io::IndexBytes all = file.loaded_bytes();
    return {Part::whole, all.text, all.dictionary};
}

GraphPlan GraphPlan::share(const Job& job, const io::IndexFile& file, std::uint64_t bytes) {
    const io::IndexBytes all = file.loaded_bytes();
    const io::IndexBytes least = file.sweep_bytes(job.workers.count());
    // Shares end within blocks.
    const unsigned ranks = job.cluster.size();
    GraphPlan plan{Part::share, largest_share(all.text, ranks) + least.text,
                   largest_share(all.dictionary, ranks) + least.dictionary};
    if (plan.bytes() <= bytes) return plan;
    plan.part = Part::turns;
    if (!file.is_compact()) plan.dictionary_bytes = least.dictionary;
    plan.text_bytes = std::clamp(bytes - std::min(bytes, plan.dictionary_bytes), least.text, plan.text_bytes);
    return plan;
}

std::unique_ptr<Lookup> make_lookup(Job& job, const io::IndexFile& file, kmer::Graph& graph,
                                    const GraphPlan& plan, std::uint64_t working_bytes,
                                    kmer::BucketSearch::Places places) {
    const bool is_local = plan.part == GraphPlan::Part::whole || graph.complete;
    if (file.is_compact()) {
        const Blocking& blocking = graph.dictionary.blocking();
        const Range buckets =
            is_local ? Range{0, blocking.total} : RoutedLookup::own_buckets(job.cluster, graph);
        graph.build_dictionary({blocking.block_of(buckets.begin), blocking.block_of(buckets.end - 1) + 1},
                               working_bytes, job.workers);
    }
    if (is_local) return std::make_unique<LocalLookup>(job, graph);
    const std::uint64_t text_share = file.loaded_bytes().text / job.cluster.size();
    const std::uint64_t turns = text_share <= plan.text_bytes
                                    ? 1
                                    : divide_up(text_share * (job.workers.count() + 1), plan.text_bytes);
    return std::make_unique<RoutedLookup>(job, graph, turns, places);
}

}  // namespace chromawalk::mpi
