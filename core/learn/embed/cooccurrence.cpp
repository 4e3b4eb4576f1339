#include "chromawalk/core/learn/embed/cooccurrence.hpp"

#include <algorithm>
#include <utility>

#include "chromawalk/core/error.hpp"
#include "chromawalk/core/learn/random.hpp"
#include "chromawalk/core/numbering.hpp"
#include "chromawalk/core/walk/generator.hpp"

namespace chromawalk::learn {
namespace {

using graph::Node;

/// Pairs are counted in this many tables, so that threads share none and each stays in the cache.
constexpr std::size_t bucket_count = 512;

using Occurrences = std::vector<std::vector<Cooccurrence>>;  // for each bucket

constexpr std::uint64_t key_of(const Cooccurrence& pair) {
    return std::uint64_t{pair.first} << 32 | pair.second;
}

struct Bucket {
    Numbering<std::uint64_t> keys{0};
    std::vector<float> counts;

    void add(const Cooccurrence& occurrence) {
        const std::uint32_t number = keys.insert(key_of(occurrence));
        if (number == counts.size()) counts.push_back(0);
        counts[number] += occurrence.count;
    }
};

void list_occurrences(std::span<const Node> walk, unsigned window, Copy copy, Occurrences& occurrences) {
    const Range own{copy.index * bucket_count, (copy.index + 1) * bucket_count};
    for (std::size_t at = 1; at < walk.size(); ++at) {
        for (std::size_t distance = 1; distance <= std::min<std::size_t>(window, at); ++distance) {
            const auto [first, second] = std::minmax(walk[at], walk[at - distance]);
            const Cooccurrence pair{first, second, 1 / static_cast<float>(distance)};
            const std::uint64_t bucket = scale(mix(key_of(pair)), copy.count * bucket_count);
            if (first != second && own.contains(bucket)) occurrences[bucket - own.begin].push_back(pair);
        }
    }
}

std::vector<Cooccurrence> drain_shuffled(std::vector<Bucket>& buckets, std::size_t count,
                                         std::uint64_t seed) {
    std::vector<Cooccurrence> pairs;
    pairs.reserve(count);
    Random random(seed_for(Purpose::pair_order, seed), 0);
    for (Bucket& bucket : buckets) {
        // A bucket is a random sample of the pairs, so it is enough to shuffle within it.
        const std::size_t first = pairs.size();
        for (std::uint32_t number = 0; number < bucket.keys.size(); ++number) {
            const std::uint64_t key = bucket.keys.key(number);
            pairs.push_back({static_cast<Node>(key >> 32), static_cast<Node>(key), bucket.counts[number]});
            std::swap(pairs.back(), pairs[first + random.below(number + 1)]);
        }
        bucket = Bucket();
    }
    return pairs;
}

}  // namespace

std::vector<Cooccurrence> count_cooccurrences(const graph::Graph& graph, const EmbeddingPlan& plan, Copy copy,
                                              std::uint64_t most_bytes, const Workers& workers) {
    constexpr std::uint64_t bytes_per_pair = 48;  // in a table that has just grown
    constexpr std::uint64_t tasks_per_batch = 32;
    constexpr std::uint64_t occurrences_per_task = 1U << 17;
    const walk::Generator generator(graph, plan.walks, workers);
    const std::uint64_t length = plan.walks.length;
    const std::uint64_t task_walks = divide_up(occurrences_per_task, length * plan.window);
    const Range all{0, generator.walks() * plan.epochs};

    std::vector<Bucket> buckets(bucket_count);
    std::vector<Occurrences> occurrences(tasks_per_batch, Occurrences(bucket_count));
    std::uint64_t count = 0;
    for (std::uint64_t index = 0; index < divide_up(all.size(), task_walks * tasks_per_batch); ++index) {
        const Range batch = all.block(index, task_walks * tasks_per_batch);
        workers.for_each(divide_up(batch.size(), task_walks), [&](std::size_t task, unsigned) {
            const Range walks = batch.block(task, task_walks);
            std::vector<Node> rows(walks.size() * length);
            generator.generate(walks, rows);
            for (std::span<const Node> rest = rows; !rest.empty(); rest = rest.subspan(length)) {
                list_occurrences(walk::visited(rest.first(length)), plan.window, copy, occurrences[task]);
            }
        });
        workers.for_each(bucket_count, [&](std::size_t bucket, unsigned) {
            for (Occurrences& lists : occurrences) {
                for (const Cooccurrence& occurrence : lists[bucket]) buckets[bucket].add(occurrence);
                lists[bucket].clear();
            }
        });
        count = 0;
        for (const Bucket& bucket : buckets) count += bucket.counts.size();
        if (count * bytes_per_pair > most_bytes) {
            throw Error(
                "GloVe's counts outgrow the memory after {} of {} walks (use more ranks, a lower --window, "
                "or --model skipgram)",
                batch.end, all.end);
        }
    }
    return drain_shuffled(buckets, count, plan.walks.seed);
}

}  // namespace chromawalk::learn
