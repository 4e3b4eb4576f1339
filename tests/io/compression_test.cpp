#include "chromawalk/io/text/compression.hpp"

#include "chromawalk/io/sequence/sequence_reader.hpp"
#include "support/temp_dir.hpp"
#include "text_samples.hpp"

namespace chromawalk::test {
namespace {

std::string content_of(const std::string& bytes, std::size_t largest_read = 1 << 20) {
    io::ByteStream stream = io::decompressed(trickle(bytes, largest_read));
    std::string content;
    for (std::string_view part; !(part = stream.peek()).empty(); stream.consume(part.size())) content += part;
    return content;
}

struct Codec {
    const char* name;
    std::string (*compress)(std::string);

    friend std::ostream& operator<<(std::ostream& out, const Codec& codec) { return out << codec.name; }
};

class Compression : public testing::TestWithParam<Codec> {
protected:
    static std::string compress(std::string text) { return GetParam().compress(std::move(text)); }

    std::mt19937 random_{7};
};

INSTANTIATE_TEST_SUITE_P(Formats, Compression,
                         testing::Values(Codec{"gzip", gzip}, Codec{"bgzip", bgzip}, Codec{"xz", xz},
                                         Codec{"bzip2", bzip2}, Codec{"zstd", zstd}),
                         testing::PrintToStringParamName());

TEST_P(Compression, JoinsMembersWhereverReadsEnd) {
    std::string text;
    std::string packed;
    for (const std::size_t size : {0, 1, 200'000, 0, 65'536, 37}) {
        const std::string part = random_text(random_, size, "ACGT\n");
        text += part;
        packed += compress(part);
    }
    for (const std::size_t largest_read : {1, 13, 5000, 1 << 20}) {
        EXPECT_TRUE(content_of(packed, largest_read) == text) << largest_read;
    }
}

TEST_P(Compression, DrainsOutputThatOutlastsTheInput) {
    const std::string text(1 << 20, 'N');
    EXPECT_TRUE(content_of(compress(text)) == text);
}

TEST_P(Compression, AcceptsZeroPaddingAndASecondLayer) {
    EXPECT_EQ(content_of(compress("ACGT") + std::string(512, '\0')), "ACGT");
    EXPECT_EQ(content_of(gzip(compress("ACGT"))), "ACGT");
}

TEST_P(Compression, RejectsEveryCut) {
    const TempDir dir;
    const std::string packed = compress(">a\n" + random_text(random_, 300, "ACGT\n"));
    for (std::size_t size = 1; size < packed.size(); ++size) {
        const auto read_all = [&] {
            for (io::SequenceReader reader(dir.write("cut", packed.substr(0, size))); reader.next_record();)
                continue;
        };
        // Too little of a magic number is just not a sequence file.
        EXPECT_THAT(read_all, fails_with(size < 10 ? dir.path("cut") : "is cut off")) << size;
    }
}

TEST_P(Compression, NeverPassesOnADamagedByte) {
    const std::string text = random_text(random_, 300, "ACGT\n");
    const std::string packed = compress(text);
    for (std::size_t at = 10; at < packed.size(); ++at) {
        std::string damaged = packed;
        damaged[at] ^= 0x10;
        try {
            EXPECT_EQ(content_of(damaged), text) << at;
        } catch (const Error& error) {
            EXPECT_THAT(error.what(), testing::ContainsRegex("^input: .* (corrupt|cut off)")) << at;
        }
    }
}

TEST_P(Compression, NamesTheBytesAfterTheLastMember) {
    EXPECT_THAT([] { content_of(compress(">a\nAC\n") + ">b\nACGTACGTACGTACGT\n"); },
                fails_with("input: other bytes, starting '>b?ACGTACG', follow the end"));
    EXPECT_THAT([] { content_of(compress(">a\nAC\n") + "garbage"); }, fails_with("starting 'garbage'"));
}

TEST(CompressionMagic, SkipsALeadingSkippableZstdFrame) {
    EXPECT_EQ(content_of(std::string("\x50\x2a\x4d\x18\1\0\0\0x", 9) + zstd("ACGT")), "ACGT");
}

TEST(CompressionMagic, LeavesLookalikeTextAlone) {
    EXPECT_EQ(content_of("BZh9\tsample.fa\n"), "BZh9\tsample.fa\n");
}

}  // namespace
}  // namespace chromawalk::test
