#include <gmock/gmock.h>

#include "chromawalk/io/graph/fetch.hpp"
#include "chromawalk/io/index/kmc_input.hpp"
#include "chromawalk/io/sequence/cram_reference.hpp"
#include "chromawalk/io/sequence/sequence_reader.hpp"
#include "chromawalk/io/system/optional_library.hpp"
#include "chromawalk/io/text/archive.hpp"
#include "support/temp_dir.hpp"

// This executable has the variants of io/ that a build without any optional library has.
namespace chromawalk::test {
namespace {

auto asks_for(const std::string& name, const std::string& package) {
    return testing::ThrowsMessage<Error>(testing::AllOf(
        testing::HasSubstr(name), testing::HasSubstr("was built without"), testing::HasSubstr(package)));
}

TEST(WithoutLibraries, AlignmentsAskForHtslibAndFastqIsRead) {
    const TempDir dir;
    for (const char* start : {"@HD\tVN:1.6\n", "BAM\1....", "CRAM\3...."}) {
        const std::string path = dir.write("reads", start);
        EXPECT_EQ(io::cram_reference_bytes(path), 0U);
        EXPECT_THAT([&] { io::SequenceReader(path).next_record(); }, asks_for(path, "libhts-dev"));
    }
    EXPECT_TRUE(io::SequenceReader(dir.write("reads", "@r\nAC\n+\nII\n")).next_record());
}

TEST(WithoutLibraries, KmcDatabasesAskForItsApi) {
    EXPECT_THAT([] { return io::open_kmc("counts", {31, true}, "label"); }, asks_for("counts", "libkmc-dev"));
}

TEST(WithoutLibraries, FetchingAsksForLibcurlAndLibarchiveAndKeepsNothing) {
    ASSERT_FALSE(io::is_built_with(io::Library::curl));
    const TempDir dir;
    const auto fetch = [&](const std::string& what) {
        return io::fetch_graph({what, "http://127.0.0.1:0", dir.path()}, [](std::uint64_t, std::uint64_t) {});
    };
    EXPECT_THAT([&] { fetch("string:7"); }, asks_for("7.protein.links", "libcurl4-gnutls-dev"));
    EXPECT_THAT([&] { fetch("cora"); }, asks_for("cora.tgz", "libarchive-dev"));
    EXPECT_TRUE(std::filesystem::is_empty(dir.path()));
    EXPECT_THAT([] { return io::read_archive_member("x.tar", "x.tar", "a"); },
                asks_for("x.tar", "libarchive-dev"));
}

}  // namespace
}  // namespace chromawalk::test
