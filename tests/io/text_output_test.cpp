#include "chromawalk/io/text/text_output.hpp"

#include <csignal>

#include <fcntl.h>
#include <sys/stat.h>

#include "chromawalk/io/table/tsv.hpp"
#include "chromawalk/io/text/compression.hpp"
#include "support/temp_dir.hpp"
#include "text_samples.hpp"

namespace chromawalk::test {
namespace {

void write_all(const std::string& path, std::string_view text) {
    io::TextOutput out(path);
    out.write(text.substr(0, text.size() / 3));
    out.write(text.substr(text.size() / 3));
    out.commit();
}

TEST(TextOutput, WritesPlainTextAndGzipThatZlibReads) {
    const TempDir dir;
    std::mt19937 random(5);
    for (const std::size_t size : {0, 10, 256 << 10, 1'000'000}) {
        const std::string text = random_text(random, size, "ACGT\t\n");
        write_all(dir.path("out"), text);
        EXPECT_TRUE(read_file(dir.path("out")) == text) << size;

        write_all(dir.path("out.gz"), text);
        gzFile file = gzopen(dir.path("out.gz").c_str(), "rb");
        std::string unpacked(size + 1, '\0');
        unpacked.resize(gzfread(unpacked.data(), 1, unpacked.size(), file));
        EXPECT_FALSE(gzdirect(file));
        EXPECT_EQ(gzclose(file), Z_OK);
        EXPECT_TRUE(unpacked == text) << size;
    }
}

TEST(TextOutput, CompressesAsTheEndingAsks) {
    const TempDir dir;
    std::mt19937 random(5);
    for (const auto& [name, magic] :
         {std::pair{"out.xz", "\xfd\x37zXZ"}, {"out.bz2", "BZh"}, {"out.ZST", "\x28\xb5\x2f\xfd"}}) {
        for (const std::size_t size : {0, 10, 256 << 10, 700'000}) {
            const std::string text = random_text(random, size, "ACGT\t\n");
            write_all(dir.path(name), text);
            EXPECT_THAT(read_file(dir.path(name)), testing::StartsWith(magic));
            EXPECT_TRUE(io::decompressed(io::ByteStream(dir.path(name))).peek(size + 1) == text)
                << name << size;
        }
    }
}

TEST(TextOutput, KeepsTheOlderFileWithoutCommit) {
    const TempDir dir;
    io::TextOutput(dir.write("out", "old")).write(std::string(1 << 20, 'x'));
    EXPECT_EQ(read_file(dir.path("out")), "old");
}

TEST(TextOutput, WritesToStandardOutput) {
    testing::internal::CaptureStdout();
    write_all("", "one ");
    write_all("-", "two");
    EXPECT_EQ(testing::internal::GetCapturedStdout(), "one two");
}

TEST(TextOutput, AppendsToAnInheritedDescriptor) {
    const TempDir dir;
    const io::Descriptor file(::open(dir.write("log", "old ").c_str(), O_WRONLY | O_APPEND));
    write_all("/dev/fd/" + std::to_string(file.get()), "new");
    EXPECT_EQ(read_file(dir.path("log")), "old new");
}

TEST(TextOutput, ExplainsAFullDisk) {
    if (!std::filesystem::is_character_file("/dev/full")) GTEST_SKIP() << "there is no /dev/full";
    EXPECT_THAT([] { write_all("/dev/full", "text"); },
                fails_with("/dev/full: cannot write: the disk is full"));
}

TEST(TextOutput, EndsQuietlyWhenTheReaderLeaves) {
    const TempDir dir;
    const std::string fifo = dir.path("fifo");
    ASSERT_EQ(::mkfifo(fifo.c_str(), 0600), 0);
    io::Descriptor reader(::open(fifo.c_str(), O_RDONLY | O_NONBLOCK));
    io::TextOutput out(fifo);
    reader = io::Descriptor();
    out.write("text");

    const auto handler = std::signal(SIGPIPE, SIG_IGN);
    EXPECT_THAT([&] { out.commit(); }, testing::Throws<Error>(testing::Property(&Error::status, Status::ok)));
    std::signal(SIGPIPE, handler);
}

TEST(TsvField, EscapesSeparators) {
    EXPECT_EQ(io::tsv_field("a\tb\nc\rd\\t é"), R"(a\tb\nc\rd\\t é)");
    EXPECT_EQ(io::tsv_field(""), "");
}

TEST(TsvField, DefusesFormulasButNotNumbers) {
    for (const std::string text : {"=1", "+x", "-", "-1+2", "-inf", "--1", "-.", "@a", "\"a"}) {
        EXPECT_EQ(io::tsv_field(text), "'" + text);
    }
    for (const std::string text : {"-1", "+2.5", "-.5e-3", "a=b"}) EXPECT_EQ(io::tsv_field(text), text);
}

}  // namespace
}  // namespace chromawalk::test
