#include "chromawalk/mpi/index/share_inputs.hpp"

#include <filesystem>
#include <string>
#include <vector>

#include <gmock/gmock.h>
#include <sys/stat.h>

#include "chromawalk/io/index/sample_list.hpp"
#include "chromawalk/io/index/sample_sheet.hpp"
#include "io/text_samples.hpp"
#include "mpi/world.hpp"
#include "support/temp_dir.hpp"

namespace chromawalk::test {
namespace {

using Samples = std::vector<io::Sample>;

class ShareInputs : public testing::Test {
protected:
    static Samples shared_samples(const std::string& list) {
        io::InputRequest request;
        request.list = list;
        Samples samples;
        world().run([&] {
            mpi::Job job = make_job();
            for (const io::Input& input : mpi::share_inputs(job, request, {}).files)
                samples.push_back({input.label, input.path});
        });
        return samples;
    }

    SharedDir dir;
    std::string a = dir.write("a.fa", "");
    std::string b = dir.write("b", "");
    std::string c = dir.write("c, d.fq", "");
};

TEST_F(ShareInputs, RanksFindTheFilesThatOneProcessFinds) {
    const Samples expected{{"x", a}, {"x", b}, {"y", c}};
    for (const std::string& text :
         {"x\ta.fa\tb\ny\t" + c, "x\t" + a + ";b\ny\tc, d.fq\n", std::string("x : a.fa ; b\ny : c, d.fq\n"),
          std::string("sample\tday\tfile\tmore\nx\t1/2\ta.fa\tb\ny\t3\tc, d.fq\n")}) {
        const std::string list = dir.write("list", text);
        std::vector<std::string> warnings;
        EXPECT_EQ(io::read_sample_list(list, warnings), expected) << text;
        EXPECT_EQ(shared_samples(list), expected) << text;
    }
}

TEST_F(ShareInputs, AMissingFileHasItsLine) {
    const std::string list = dir.write("list", "x\ta.fa\ny\tb\nz\tgone.fa\n");
    EXPECT_THAT([&] { return shared_samples(list); }, fails_with("list:3: 'gone.fa' is not a file"));
}

TEST_F(ShareInputs, TheRootFindsPipesThatOnlyItSees) {
    const TempDir own;
    const std::filesystem::path before = std::filesystem::current_path();
    std::filesystem::current_path(own.path());
    if (world().is_root()) {
        for (const char* pipe : {"pipe", "pipe.fq"}) EXPECT_EQ(mkfifo(pipe, 0600), 0);
        static_cast<void>(own.write("list", "x\tpipe\n"));
    }
    EXPECT_EQ(shared_samples(dir.write("list", "x\ta.fa\tpipe.fq\n")), (Samples{{"x", a}, {"x", "pipe.fq"}}));
    EXPECT_EQ(shared_samples(dir.write("list", "x\ta.fa\ny\tpipe\n")), (Samples{{"x", a}, {"y", "pipe"}}));
    EXPECT_EQ(shared_samples("list"), (Samples{{"x", "pipe"}}));
    std::filesystem::current_path(before);
}

TEST_F(ShareInputs, RememberedCellsAreNotLookedUpAgain) {
    io::PathFinder paths(dir.path("list"));
    paths.remember("gone.fa", a);
    paths.remember("b", "");
    EXPECT_EQ(paths.find("gone.fa"), a);
    EXPECT_FALSE(paths.find("b"));
    const std::vector<io::TableRow> rows{{{"x", "", "a;b"}}, {{"x", "/dev/fd/63", "/dev/stdin"}}};
    EXPECT_THAT(paths.shared_cells(rows), testing::ElementsAre("a", "a;b", "b", "x"));
}

}  // namespace
}  // namespace chromawalk::test
