#include <atomic>
#include <filesystem>
#include <random>

#include <gmock/gmock.h>
#include <zlib.h>

#include "chromawalk/core/hash.hpp"
#include "chromawalk/io/system/machine.hpp"
#include "chromawalk/mpi/shuffle/slices.hpp"
#include "chromawalk/mpi/store/shared_file.hpp"
#include "mpi/world.hpp"

namespace chromawalk::test {
namespace {

constexpr std::uint64_t keys = std::uint64_t{7} << 40;

/// For two threads, this leaves 400 kB for pages and 450 kB for working sets.
std::uint64_t tiny_memory() {
    return mpi::MemoryPlan(0, 2, world().size()).reserve() + 1'000'000;
}

/// Half of the keys crowd into one thousandth of their range.
std::uint64_t skewed_key(std::uint64_t number) {
    return scale(mix(number), number % 2 == 0 ? keys : keys / 1000);
}

struct Item {
    std::uint64_t number;

    [[nodiscard]] std::uint64_t key() const { return skewed_key(number); }
};

TEST(Shuffle, DeliversEachRecordOnceInSlicesThatFitThoughItSpills) {
    constexpr std::uint64_t count = 300'000;
    const SharedDir dir;
    mpi::Job job = make_job(2, tiny_memory());
    job.pages.spill_to(dir.path());
    const mpi::Sharding sharding(job, keys, 0);  // a wrong guess
    mpi::Shuffle<Item> items(job, sharding);
    mpi::ParcelShuffle parcels(job, sharding);
    const auto words_of = [](std::uint64_t number) {
        return std::vector<std::uint32_t>(number % 5000, number & 0xffff);
    };
    job.for_each_of_share(count, [&](std::size_t number, unsigned worker) {
        items.push(worker, {number});
        if (number % 1001 == 0) parcels.push(worker, {skewed_key(number), number, words_of(number)});
    });

    const mpi::Slices slices(job, {&items, &parcels});
    const std::vector<std::uint64_t> before =
        slices.sums_before([](const mpi::Slice& slice) { return slice.keys.size(); });
    std::atomic<std::uint64_t> item_hashes = 0;
    std::atomic<std::uint64_t> parcel_count = 0;
    slices.consume([&](const mpi::Slice& slice, unsigned) {
        EXPECT_EQ(before[slice.index], slice.keys.begin);
        EXPECT_LE(4 * slice.bytes, job.memory.working() / 2);
        for (const Item item : items.read(slice))
            item_hashes += slice.keys.contains(item.key()) ? mix(item.number) : 1;
        for (const mpi::Parcel& parcel : parcels.read(slice)) {
            parcel_count +=
                slice.keys.contains(parcel.key) && std::ranges::equal(parcel.words, words_of(parcel.tag)) ? 1
                                                                                                          : 0;
        }
    });
    std::uint64_t expected = 0;
    for (std::uint64_t number = 0; number < count; ++number) expected += mix(number);
    EXPECT_EQ(before.back(), keys);
    EXPECT_EQ(items.total(), count);
    EXPECT_EQ(world().sum(item_hashes), expected);
    EXPECT_EQ(world().sum(parcel_count), divide_up(count, 1001));
    EXPECT_GT(world().sum(job.pages.bytes_spilled()), 1'000'000U);
}

TEST(Shuffle, ASampleBalancesSkewedKeysWhereEvenRangesDoNot) {
    constexpr std::uint64_t count = 100'000;
    mpi::Job job = make_job();
    const auto busiest = [&](const mpi::Sharding& sharding) {
        mpi::Shuffle<Item> items(job, sharding);
        job.for_each_of_share(count,
                              [&](std::size_t number, unsigned worker) { items.push(worker, {number}); });
        std::atomic<std::uint64_t> own = 0;
        mpi::Slices(job, {&items}).consume([&](const mpi::Slice& slice, unsigned) {
            own += items.read(slice).size();
        });
        EXPECT_EQ(world().sum(own), count);
        return static_cast<double>(world().max(own) * world().size()) / count;
    };
    std::vector<std::vector<std::uint64_t>> drawn(1);
    mpi::SystematicSampler sampler(job, count * sizeof(Item), world().rank());
    const Range own = world().share({0, count});
    for (std::uint64_t number = own.begin; number < own.end; ++number)
        drawn[0].insert(drawn[0].end(), sampler.draws(sizeof(Item)), skewed_key(number));
    EXPECT_LT(busiest({job, keys, count * sizeof(Item), mpi::gather_sample(job, drawn)}), 1.1);
    EXPECT_GT(busiest({job, keys, count * sizeof(Item)}), 0.49 * (world().size() + 1));
}

TEST(Shuffle, OneKeyThatCannotFitNamesTheCapThatWould) {
    const auto work = [] {
        mpi::Job job = make_job(2, tiny_memory());
        mpi::Shuffle<Item> items(job, mpi::Sharding(job, keys, 0));
        for (int i = 0; i < 100'000; ++i) items.push(0, {5});
        const mpi::Slices slices(job, {&items});
    };
    EXPECT_THAT([&] { world().run(work); },
                testing::ThrowsMessage<Error>(testing::ContainsRegex("--memory [0-9]+M")));
}

TEST(Cluster, SendsAMessagePast2GiB) {
    constexpr std::uint64_t size = (std::uint64_t{1} << 31) + 12345;
    if (world().size() != 2 || world().max(io::granted_memory() < 4 * size ? 1 : 0) == 1)
        GTEST_SKIP() << "takes two ranks and 9 GB";
    std::vector<std::string> outgoing(2);
    if (world().is_root()) outgoing[1].assign(size, 'x').back() = 'y';
    const std::string received = std::move(world().all_to_all(std::move(outgoing)).front());
    EXPECT_EQ(received.size(), world().is_root() ? 0 : size);
    EXPECT_EQ(received.find('y'), world().is_root() ? std::string::npos : size - 1);
}

TEST(SharedFile, JoinsPiecesOfAnyLengthFromAllRanksAndThreads) {
    constexpr io::Format format{"test", 1};
    const SharedDir dir;
    mpi::Job job = make_job(2, tiny_memory());
    std::mt19937_64 random(1);
    mpi::SharedFile file(job, dir.path("shared.h5"), format);
    std::vector<bits::BitString> expected;
    for (const auto& [count, longest] : {std::pair{0, 1}, {1, 5}, {4, 9}, {40, 200}, {7, 9'000'000}}) {
        std::vector<bits::BitString> parts(count);
        expected.emplace_back();
        for (bits::BitString& part : parts) {
            for (std::uint64_t left = random() % longest; left > 0;
                 left -= std::min<std::uint64_t>(left, 61)) {
                part.append(random(), static_cast<unsigned>(std::min<std::uint64_t>(left, 61)));
            }
            expected.back().append(part);
        }
        mpi::Pieces pieces(job);
        job.for_each_of_share(count, [&](std::size_t part, unsigned) { pieces.add(part, parts[part]); });
        file.add(fmt::format("bits/{}", expected.size() - 1), pieces);
    }
    mpi::Pieces letters(job);
    letters.add_text(0, std::string(world().rank() + 2, static_cast<char>('a' + world().rank())));
    file.add<char>("letters", letters);
    EXPECT_FALSE(std::filesystem::exists(dir.path("shared.h5")));
    file.commit();

    const io::StoreReader reader(dir.path("shared.h5"), format);
    for (std::size_t i = 0; i < expected.size(); ++i)
        EXPECT_TRUE(reader.read_bits(fmt::format("bits/{}", i)) == expected[i]) << i;
    const std::vector<char> text = reader.read<char>("letters");
    EXPECT_EQ(std::string(text.begin(), text.end()),
              std::string("aabbbccccdddddeeeeee").substr(0, text.size()));
    EXPECT_EQ(text.size(), world().size() * (world().size() + 3) / 2);
    EXPECT_EQ(reader.dataset("letters").checksum,
              crc32_z(0, reinterpret_cast<const Bytef*>(text.data()), text.size()));
    EXPECT_EQ(mpi::first_damaged(world(), reader), std::nullopt);
}

TEST(SharedFile, RanksVerifyEqualPartsOfSmallDatasets) {
    constexpr io::Format format{"test", 1};
    constexpr std::uint64_t datasets = 3;
    constexpr std::uint64_t rank_bytes = 200'001;
    const SharedDir dir;
    mpi::Job job = make_job();
    mpi::SharedFile file(job, dir.path("shared.h5"), format);
    for (std::uint64_t dataset = 0; dataset < datasets; ++dataset) {
        mpi::Pieces letters(job);
        letters.add_text(0, std::string(rank_bytes, static_cast<char>('a' + world().rank())));
        file.add<char>(fmt::format("letters{}", dataset), letters);
    }
    file.commit();

    const io::StoreReader reader(dir.path("shared.h5"), format);
    const std::uint64_t before = io::file_traffic().bytes_read;
    EXPECT_EQ(mpi::first_damaged(world(), reader), std::nullopt);
    EXPECT_LT(io::file_traffic().bytes_read - before, datasets * rank_bytes * 3 / 2);
}

}  // namespace
}  // namespace chromawalk::test
