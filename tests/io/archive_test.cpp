#include "chromawalk/io/text/archive.hpp"

#include "chromawalk/io/system/optional_library.hpp"
#include "support/program.hpp"
#include "support/temp_dir.hpp"
#include "text_samples.hpp"

namespace chromawalk::test {
namespace {

TEST(Archive, GivesAMemberInAnyDialectOfTarAndRefusesACut) {
    if (!io::is_built_with(io::Library::libarchive)) GTEST_SKIP() << "this build has no libarchive";
    const TempDir dir;
    std::mt19937 random(1);
    const std::string content = random_text(random, 200'000, "0123456789\t\n");
    const std::string folder(120, 'x');  // too long for the plain header
    dir.write(folder + "/a.cites", content);
    dir.write(folder + "/._a.cites", "other");
    const auto member_of = [&](const std::string& bytes, const char* name) {
        return io::read_archive_member(dir.write("archive", bytes), "download", name);
    };
    for (const std::string format : {"gnu", "posix"}) {
        const std::string tar =
            shell(fmt::format("tar -c --format {} -C {} {}", format, quote(dir.path()), folder)).out;
        for (const std::string& bytes : {tar, gzip(tar), xz(tar)}) {
            EXPECT_TRUE(member_of(bytes, "a.cites") == content);
            EXPECT_FALSE(member_of(bytes, "b.cites"));
            EXPECT_THAT([&] { member_of(bytes.substr(0, bytes.size() / 2), "a.cites"); },
                        fails_with("download: this is no whole archive"));
        }
    }
    EXPECT_THAT([&] { member_of("<html>Log in</html>", "a.cites"); }, fails_with("no whole archive"));
}

}  // namespace
}  // namespace chromawalk::test
