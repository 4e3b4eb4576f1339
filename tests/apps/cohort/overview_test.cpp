#include <map>

#include "apps/cohort/fixture.hpp"
#include "chromawalk/io/system/log.hpp"

namespace chromawalk::test {
namespace {

using testing::HasSubstr;
using testing::Not;
using Overview = CohortCommandTest;

TEST_F(Overview, CountsThePangenomeAndNamesTheOutliers) {
    Records records = cohort.genomes;
    records[20] = {"<b>half</b>", records[20].letters.substr(0, 2000)};
    records[30] = {"mixed&up", records[30].letters + random_bases(random, 3000)};
    output_of(build_by_record(records));
    const Arguments command{"stats", index, "--html", dir.path("page.html")};
    EXPECT_EQ(output_of(command), output_of({"stats", index}));
    const std::string page = read_file(dir.path("page.html"));

    const ReferenceIndex reference(records, 31);
    std::map<std::string, std::uint64_t> parts;
    std::uint64_t private_kmers = 0;
    for (const auto& [kmer, labels] : reference.labels_of) {
        ++parts[100 * labels.size() >= 95 * records.size()   ? "Core"
                : 100 * labels.size() >= 15 * records.size() ? "Shell"
                                                             : "Cloud"];
        private_kmers += labels == std::set<std::size_t>{30} ? 1 : 0;
    }
    EXPECT_EQ(parts.size(), 3);
    for (const auto& [name, kmers] : parts)
        EXPECT_THAT(page, HasSubstr(fmt::format("<dt>{}</dt><dd>{}</dd>", name, io::show_count(kmers))));
    EXPECT_THAT(page, HasSubstr(fmt::format("</th></tr>\n<tr><td>mixed&#38;up</td><td>{}</td><td>{}</td>",
                                            io::show_count(reference.kmers("mixed&up").size()),
                                            io::show_count(private_kmers))));
    EXPECT_THAT(
        page, testing::AllOf(HasSubstr("<td>&#60;b&#62;half"), Not(HasSubstr("<b>")), Not(HasSubstr("nan"))));
    for (const unsigned ranks : {2U, 5U}) {
        output_of(command, ranks);
        EXPECT_TRUE(read_file(dir.path("page.html")) == page) << ranks;
    }
}

TEST_F(Overview, DrawsAnIndexOfOneLabelOrOfEqualOnes) {
    for (const unsigned count : {1U, 2U, 70U}) {
        Records records;
        while (records.size() < count) records.push_back({fmt::format("s{}", records.size()), cohort.gene});
        output_of(build_by_record(records));
        output_of({"stats", index, "--html", dir.path("page.html")}, 3);
        EXPECT_THAT(read_file(dir.path("page.html")),
                    testing::AllOf(HasSubstr("<dt>Core</dt><dd>170</dd>"), Not(HasSubstr("nan")),
                                   Not(HasSubstr("inf"))));
    }
}

TEST_F(Overview, StaysSmallWithManyLabels) {
    Records records;
    while (records.size() < 100'000)
        records.push_back({fmt::format("s{}", records.size()),
                           cohort.gene.substr(0, 31 + random() % 100) + random_bases(random, random() % 9)});
    output_of(build_by_record(records));
    output_of({"stats", index, "--html", dir.path("page.html")});
    EXPECT_LT(read_file(dir.path("page.html")).size(), 1'000'000);
}

TEST_F(Overview, ExportNamesTheLineAndANearMatchOfAnUnknownLabel) {
    const std::string cases = dir.write("cases.txt", "s1\nS20\n");
    expect_error(run({"export", index, "--with", cases}, 2),
                 "cases.txt:2: the index has no label 'S20' (did you mean 's20'?)");
    const std::string both = dir.write("both.txt", "s1\n");
    expect_error(run({"export", index, "--with", both, "--without", both}), "the label 's1' is also in");
}

}  // namespace
}  // namespace chromawalk::test
