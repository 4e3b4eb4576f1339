#include "chromawalk/io/system/pending_file.hpp"

#include "support/temp_dir.hpp"
#include "text_samples.hpp"

namespace chromawalk::test {
namespace {

namespace fs = std::filesystem;

TEST(PendingFile, ReplacesTheTargetOnlyOnCommit) {
    const TempDir dir;
    const std::string target = dir.write("out", "old");
    const auto permissions = fs::perms::owner_all | fs::perms::group_read;
    fs::permissions(target, permissions);

    io::PendingFile file(target);
    std::ofstream(file.temporary_path()) << "new";
    EXPECT_EQ(read_file(target), "old");
    file.commit();
    EXPECT_EQ(read_file(target), "new");
    EXPECT_EQ(fs::status(target).permissions(), permissions);
    EXPECT_FALSE(fs::exists(file.temporary_path()));
}

TEST(PendingFile, LeavesNothingWithoutCommit) {
    const TempDir dir;
    {
        const io::PendingFile file(dir.path(std::string(255, 'x')));
        EXPECT_TRUE(fs::exists(file.temporary_path()));
    }
    EXPECT_TRUE(fs::is_empty(dir.path()));
}

TEST(PendingFile, WritesThroughADanglingLink) {
    const TempDir dir;
    fs::create_directory(dir.path("store"));
    fs::create_symlink("store/real", dir.path("link"));
    io::PendingFile(dir.path("link")).commit();
    EXPECT_TRUE(fs::is_symlink(dir.path("link")));
    EXPECT_TRUE(fs::is_regular_file(dir.path("store/real")));
}

TEST(PendingFile, RefusesBadTargetsAtOnce) {
    const TempDir dir;
    fs::create_symlink("loop", dir.path("loop"));
    EXPECT_THAT([&] { return io::PendingFile(dir.path()); }, fails_with("is a folder"));
    EXPECT_THAT([&] { return io::PendingFile(dir.path("no/out")); }, fails_with("folder does not exist"));
    EXPECT_THAT([&] { return io::PendingFile(dir.path("loop")); }, fails_with("loop: cannot write"));
}

TEST(PendingFile, RemovesOnlyItsOwnLeftovers) {
    const TempDir dir;
    const io::PendingFile leftover(dir.path("out"));
    const io::PendingFile other(dir.path("out2"));
    const std::string lookalike = dir.write("out.partial-my_notes", "");
    io::PendingFile::remove_leftovers(dir.path("out"));
    EXPECT_FALSE(fs::exists(leftover.temporary_path()));
    EXPECT_TRUE(fs::exists(other.temporary_path()));
    EXPECT_TRUE(fs::exists(lookalike));
}

}  // namespace
}  // namespace chromawalk::test
