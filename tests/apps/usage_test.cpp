#include <gmock/gmock.h>

#include "support/program.hpp"

namespace chromawalk::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

TEST(Usage, VersionIsPrintedOnce) {
    EXPECT_THAT(output_of({"--version"}, 3), testing::MatchesRegex("chromawalk [0-9.]+\n"));
}

TEST(Usage, BadUsageHasStatusTwoAndOneMessage) {
    for (const unsigned ranks : {0U, 3U}) {
        const Outcome outcome = run({"stats", "index.h5", "--threads", "-1"}, ranks);
        EXPECT_EQ(outcome.status, 2);
        EXPECT_THAT(errors_of(outcome), ElementsAre(HasSubstr("chromawalk stats --help")));
    }
    EXPECT_EQ(run({}).status, 2);
    EXPECT_EQ(run({"no-such-command"}).status, 2);
}

}  // namespace
}  // namespace chromawalk::test
