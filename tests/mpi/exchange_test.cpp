#include <atomic>
#include <filesystem>
#include <fstream>

#include <gmock/gmock.h>

#include "chromawalk/core/hash.hpp"
#include "chromawalk/io/system/machine.hpp"
#include "chromawalk/mpi/runtime/messages.hpp"
#include "chromawalk/mpi/runtime/scratch_file.hpp"
#include "chromawalk/mpi/shuffle/slices.hpp"
#include "chromawalk/mpi/store/work_dir.hpp"
#include "mpi/world.hpp"

namespace chromawalk::test {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

constexpr std::uint64_t key_limit = 1U << 30;

struct Numbered {
    std::uint64_t number;

    [[nodiscard]] std::uint64_t key() const { return scale(mix(number), key_limit); }
};

/// Each rank pushes `count` records.
void push_all(mpi::Job& job, mpi::Shuffle<Numbered>& shuffle, std::uint64_t count) {
    constexpr std::uint64_t per_task = 1000;
    job.workers.for_each(divide_up(count, per_task), [&](std::size_t task, unsigned worker) {
        const Range own = Range{count * world().rank(), count * (world().rank() + 1)}.block(task, per_task);
        for (std::uint64_t number = own.begin; number < own.end; ++number) shuffle.push(worker, {number});
    });
}

void expect_each_once(mpi::Job& job, mpi::Shuffle<Numbered>& shuffle, std::uint64_t count) {
    std::atomic<std::uint64_t> hashes = 0;
    mpi::Slices(job, {&shuffle}).consume([&](const mpi::Slice& slice, unsigned) {
        std::uint64_t sum = 0;
        for (const Numbered record : shuffle.read(slice))
            sum += slice.keys.contains(record.key()) ? mix(record.number) : 1;
        hashes += sum;
    });
    std::uint64_t expected = 0;
    for (std::uint64_t number = 0; number < count * world().size(); ++number) expected += mix(number);
    EXPECT_EQ(world().sum(hashes), expected);
}

TEST(Exchange, RecordsLeaveInLargeMessagesWhileOthersArePushed) {
    constexpr std::uint64_t count = 2'000'000;
    mpi::Job job = make_job();
    mpi::Shuffle<Numbered> shuffle(job, mpi::Sharding(job, key_limit, 0));
    const mpi::Traffic before = world().traffic();
    push_all(job, shuffle, count);
    world().poll();
    EXPECT_EQ(world().traffic().bytes_sent > before.bytes_sent, world().size() > 1);
    EXPECT_EQ(world().traffic().collectives, before.collectives);
    shuffle.deliver();
    const mpi::Traffic after = world().traffic();
    EXPECT_LE(after.collectives - before.collectives, 2);
    EXPECT_GE(after.bytes_sent - before.bytes_sent, (after.messages - before.messages) << 20);
    expect_each_once(job, shuffle, count);
}

TEST(Exchange, RanksWithNothingToSayCostNoMessage) {
    std::vector<std::string> outgoing(world().size());
    if (world().is_root()) outgoing.back() = "hello";
    const std::uint64_t before = world().traffic().messages;
    EXPECT_EQ(world().all_to_all(outgoing).front(), world().rank() + 1 == world().size() ? "hello" : "");
    EXPECT_EQ(world().sum(world().traffic().messages - before), world().size() > 1 ? 1 : 0);
}

TEST(Exchange, ShortMessagesCrossToANodeTogether) {
    const mpi::Nodes real = world().nodes();
    std::vector<unsigned> keys(world().size());
    for (unsigned rank = 0; rank < keys.size(); ++rank) keys[rank] = rank == 0 ? 0 : 1;
    world().set_nodes(mpi::Nodes(keys));
    for (const std::uint64_t count : {0, 500, 300'000}) {
        mpi::Job job = make_job();
        mpi::Shuffle<Numbered> shuffle(job, mpi::Sharding(job, key_limit, 0));
        const std::uint64_t before = world().traffic().messages;
        push_all(job, shuffle, count);
        shuffle.deliver();
        if (world().is_root() && count == 500) {
            EXPECT_EQ(world().traffic().messages - before, std::min(world().size() - 1, 1U));
        }
        expect_each_once(job, shuffle, count);
    }
    world().set_nodes(real);
}

TEST(Exchange, OneFailureEndsItAndLeavesNoMessageBehind) {
    const auto work = [] {
        mpi::Job job = make_job();
        mpi::Shuffle<Numbered> shuffle(job, mpi::Sharding(job, key_limit, 0));
        push_all(job, shuffle, 1'500'000);
        if (world().rank() == world().size() / 2) throw Error("this rank failed");
        shuffle.deliver();
    };
    EXPECT_THAT([&] { world().run(work); }, ThrowsMessage<Error>(testing::StrEq("this rank failed")));
    mpi::Job job = make_job();
    mpi::Shuffle<Numbered> shuffle(job, mpi::Sharding(job, key_limit, 0));
    push_all(job, shuffle, 1000);
    expect_each_once(job, shuffle, 1000);
}

TEST(Exchange, AReceiverThatCannotSpillEndsAllRanks) {
    const SharedDir dir;
    const auto work = [&] {
        mpi::Job job = make_job(2, mpi::MemoryPlan(0, 2, world().size()).reserve() + 1'000'000);
        const std::string folder = dir.path(std::to_string(world().rank()));
        job.pages.spill_to(folder);
        if (world().is_root()) std::filesystem::remove(folder);
        mpi::Shuffle<Numbered> shuffle(job, mpi::Sharding(job, key_limit, 0));
        if (world().rank() + 1 == world().size()) push_all(job, shuffle, 1'000'000);
        shuffle.deliver();
    };
    EXPECT_THAT([&] { world().run(work); }, ThrowsMessage<Error>(HasSubstr("cannot use a scratch file")));
}

TEST(Exchange, AShuffleThatIsNeverDeliveredHoldsNothingUp) {
    mpi::Job job = make_job();
    {
        mpi::Shuffle<Numbered> dropped(job, mpi::Sharding(job, key_limit, 0));
        push_all(job, dropped, 1'500'000);
    }
    std::vector<std::string> texts(world().size());
    for (unsigned rank = 0; rank < world().size(); ++rank) texts[rank].assign(rank, 'x');
    EXPECT_EQ(mpi::all_gather(world(), texts[world().rank()]), texts);
    EXPECT_EQ(mpi::gather(world(), texts[world().rank()]), world().is_root() ? texts : decltype(texts)());
    mpi::Shuffle<Numbered> shuffle(job, mpi::Sharding(job, key_limit, 0));
    push_all(job, shuffle, 1000);
    expect_each_once(job, shuffle, 1000);
}

TEST(ScratchFile, WritesWholeExtentsAndUsesThemAgain) {
    constexpr std::size_t page_bytes = 1U << 16;
    const SharedDir dir;
    mpi::ScratchFile file(dir.path());
    const std::uint64_t before = io::file_traffic().bytes_written;
    std::atomic<std::uint64_t> end = 0;
    Workers(3).for_each(30, [&](std::size_t task, unsigned) {
        std::vector<std::uint64_t> offsets;
        for (std::size_t page = 0; page < 40; ++page)
            offsets.push_back(file.append(std::vector(page_bytes, static_cast<std::byte>(task + page))));
        for (std::size_t page = 0; page < offsets.size(); ++page) {
            std::vector<std::byte> found(100);
            file.read(offsets[page] + page_bytes - found.size(), found);
            EXPECT_THAT(found, testing::Each(static_cast<std::byte>(task + page)));
            file.release(offsets[page]);
        }
        end = std::max<std::uint64_t>(end, std::ranges::max(offsets));
    });
    EXPECT_TRUE(file.empty());
    EXPECT_LT(end, 30 * 40 * page_bytes * 3 / 4);
    const std::uint64_t written = io::file_traffic().bytes_written - before;
    EXPECT_GT(written, 0);
    EXPECT_LT(written % mpi::ScratchFile::extent_bytes, 1000);
}

TEST(WorkDir, ALostWriteIsAnErrorAndLeavesNoStage) {
    const SharedDir dir;
    const std::string text(3'000'000, 'x');
    const auto commit = [&](bool loses_a_write) {
        mpi::Job job = make_job();
        mpi::WorkDir work(job, dir.path("work"), "same", {"stage"});
        static_cast<void>(work.stage("stage", [&](mpi::SharedFile& file) {
            mpi::Pieces pieces(job);
            pieces.add_text(0, text);
            file.add<char>("text", pieces);
            for (const auto& entry : std::filesystem::directory_iterator(dir.path("work"))) {
                if (loses_a_write && world().is_root() && entry.path().stem() == "stage.h5")
                    std::fstream(entry.path(), std::ios::in | std::ios::out).seekp(2'000'000)
                        << std::string(512, '\0');
            }
        }));
    };
    if (world().size() > 1) {  // a lone rank reads only its own writes
        EXPECT_THAT([&] { world().run([&] { commit(true); }); },
                    ThrowsMessage<Error>(HasSubstr("has lost a write")));
        EXPECT_FALSE(std::filesystem::exists(dir.path("work/stage.h5")));
    }
    world().barrier();
    commit(false);
    EXPECT_TRUE(std::filesystem::exists(dir.path("work/stage.h5")));
}

}  // namespace
}  // namespace chromawalk::test
