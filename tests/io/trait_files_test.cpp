#include "chromawalk/io/cohort/trait_files.hpp"

#include <gmock/gmock.h>

#include "chromawalk/io/index/label_tables.hpp"
#include "support/temp_dir.hpp"

namespace chromawalk::io {
namespace {

class TraitTables : public testing::Test {
protected:
    cohort::Trait read(const std::string& phenotype, const std::string& covariates = "",
                       const std::string& column = "") {
        return read_trait(
            {dir.write("y.tsv", phenotype), column, covariates.empty() ? "" : dir.write("c.tsv", covariates)},
            names, log);
    }

    std::string refusal(const std::string& phenotype, const std::string& covariates = "",
                        const std::string& column = "") {
        try {
            read(phenotype, covariates, column);
        } catch (const Error& error) {
            return error.what();
        }
        return "accepted";
    }

    static void expect_same(const cohort::Trait& trait, const cohort::Trait& expected) {
        EXPECT_EQ(trait.samples, expected.samples);
        EXPECT_THAT(trait.basis, testing::Pointwise(testing::DoubleNear(1e-12), expected.basis));
        EXPECT_THAT(trait.residuals, testing::Pointwise(testing::DoubleNear(1e-12), expected.residuals));
        EXPECT_NEAR(trait.unit, expected.unit, 1e-12);
    }

    test::TempDir dir;
    LabelNames names{std::vector<std::string>{"a", "b", "c", "d", "e", "f"}};
    Log log{Log::Level::warnings};
    std::string six = "a 1\nb 4\nc 2\nd 8\ne 5\nf 7\n";
};

TEST_F(TraitTables, ABinaryOneIsTheSameInEverySpelling) {
    const cohort::Trait expected = read("a\t1\nb\t0\nc\t0\ne\t1\n");
    EXPECT_THAT(expected.samples, testing::ElementsAre(0, 1, 2, 4));
    EXPECT_THAT(expected.residuals, testing::Pointwise(testing::DoubleNear(1e-12), {0.5, -0.5, -0.5, 0.5}));
    for (const char* text :
         {"samples\tresistant\r\ne\t1\r\nd\tNA\r\nc\t0\r\nb\t0\r\na\t1\r\n",
          "a,case\nb,Control\nc,control\nd,\ne,CASE\n", "isolate ampicillin\na R\nb S\nc S\nd ?\ne R\n",
          "a\tTRUE\nb\tFALSE\nc\tFALSE\ne\tTRUE\na\tTRUE\n", "a\t+\nb\t-\nc\t-\ne\t+\n",
          "zz\tyes\na\tyes\nb\tno\nc\tno\ne\tyes\n", "FID IID trait\nx a 2\nx b 1\ny c 1\ny d -9\ny e 2\n",
          "a a 1\nb b 0\nc c 0\ne e 1\n", "0 a 1\n0 b 0\n0 c 0\n0 e 1\n",
          "\"\",\"id\",\"y\"\n\"1\",\"a\",1\n\"2\",\"b\",0\n\"3\",\"c\",0\n\"4\",\"e\",1\n",
          "Genome No.;MIC\na;1,5\nb;0,5\nc;0,5\ne;1,5\n", "1\ta\n0\tb\n0\tc\n1\te\n"}) {
        SCOPED_TRACE(text);
        expect_same(read(text), expected);
    }
    const std::string two = "id,age,sick\na,30,1\nb,40,0\nc,45,0\ne,20,1\n";
    expect_same(read(two, "", "Sick"), expected);
    expect_same(read(two, "", "3"), expected);
    EXPECT_THAT(refusal(two),
                testing::HasSubstr("column 2 ('age'), column 3 ('sick') (choose with --phenotype-column)"));
    EXPECT_THAT(refusal(two, "", "ill"), testing::HasSubstr("no phenotype is 'ill'"));
}

TEST_F(TraitTables, ValuesAreNotTakenForLabelsThatAreNumbers) {
    names = LabelNames(std::vector<std::string>{"1", "2", "3", "4", "5", "6"});
    const cohort::Trait expected = read("1 10\n2 20\n6 50\n");
    expect_same(read("row,sample,mic\n1,6,50\n2,1,10\n3,2,20\n", "", "mic"), expected);
    EXPECT_THAT(read("1 3\n2 4\n6 5\n9 1\n").samples, testing::ElementsAre(0, 1, 5));
}

TEST_F(TraitTables, CodesForNoValueAreReadOrWarnedOf) {
    using testing::Contains;
    using testing::HasSubstr;
    expect_same(read("a 1.5\nb -9\nc 2\nd 8\n"), read("a 1.5\nc 2\nd 8\n"));
    expect_same(read(six, "a 3\nb -9\nc 1\nd 4\ne 9\nf 2\n"), read(six, "a 3\nc 1\nd 4\ne 9\nf 2\n"));
    expect_same(read(six, "a ST1\nb -\nc ST1\nd ST2\ne ST2\nf ST1\n"),
                read(six, "a 0\nc 0\nd 1\ne 1\nf 0\n"));
    EXPECT_EQ(read("a -1\nb -9\nc 2\nd 8\n").size(), 4);
    EXPECT_THAT(log.warnings(), Contains(HasSubstr("-9 in column 2 is taken as a number")));
    EXPECT_THAT(log.warnings(), testing::Not(Contains(HasSubstr("0, 1 and 2"))));
    read("a 1\nb 2\nc 0\nd 1\n");
    EXPECT_THAT(log.warnings(), Contains(HasSubstr("0, 1 and 2 are taken as a continuous phenotype")));
}

TEST_F(TraitTables, ATableAsAListOfLabelsGetsAWarning) {
    EXPECT_THAT(read_label_list(dir.write("list.tsv", "sample\tres\na\tR\nb\tS\n"), names).warnings,
                testing::ElementsAre(testing::HasSubstr("list.tsv:1: every row is taken")));
    EXPECT_THAT(read_label_list(dir.write("list.tsv", "sample\na\nb\n"), names).warnings, testing::IsEmpty());
}

TEST_F(TraitTables, CategoriesAreTheirIndicators) {
    expect_same(read(six, "id,site\na,gut\nb,skin\nc,Gut\nd,nose\ne,nose\nf,skin\n"),
                read(six, "a 0 0\nb 0 1\nc 0 0\nd 1 0\ne 1 0\nf 0 1\n"));
    expect_same(read(six, "a 1700000001\nb 1700000002\nc 1700000004\nd 1700000003\n"),
                read(six, "a 1\nb 2\nc 4\nd 3\n"));
}

TEST_F(TraitTables, ALoneCategoryAndAnEmptyColumnGetAWarning) {
    read(six, "id,age,site\na,,gut\nb,,skin\nc,,gut.\nd,,gut\ne,,skin\nf,,skin\n");
    EXPECT_THAT(log.warnings(), testing::ElementsAre(testing::HasSubstr("column 2 ('age') is empty"),
                                                     testing::HasSubstr("only one sample has 'gut.'")));
}

TEST_F(TraitTables, FaultsNameTheFileAndTheCause) {
    using testing::HasSubstr;
    EXPECT_THAT(refusal("a 1\nb 1\nc 1\n"), HasSubstr("y.tsv: the phenotype is constant"));
    EXPECT_THAT(refusal("a R\nb R\nc R\n"), HasSubstr("y.tsv: the phenotype is constant"));
    EXPECT_THAT(refusal("a 1\nb 0\n"), HasSubstr("at least 3 samples"));
    EXPECT_THAT(refusal("a 1\nb 2\nc >32\n"), HasSubstr("y.tsv:3: '>32' in column 2 is no number"));
    EXPECT_THAT(refusal("a R\nb S\nc I\n"), HasSubstr("y.tsv:3: column 2 has 'i' beside 'r' and 's'"));
    EXPECT_THAT(refusal("a 1\nb 2\nc 3\nb 4\n"), HasSubstr("y.tsv:4: 'b' has other values in line 2"));
    EXPECT_THAT(refusal("A 1\nB 2\n"), HasSubstr("y.tsv:1: the index has no label 'A' (did you mean 'a'?)"));
    EXPECT_THAT(refusal("a\nb\nc\n"), HasSubstr("y.tsv:1: a row needs a label, and then its value"));
    EXPECT_THAT(refusal(six, "id,x,z\na,1,3\nb,2,5\nc,3,7\nd,5,11\ne,0,1\n"),
                HasSubstr("c.tsv: column 3 ('z') is collinear"));
    EXPECT_THAT(refusal(six, "a 3\nb 3\nc 3\nd 3\n"),
                HasSubstr("c.tsv: column 2 is the same for all samples"));
    EXPECT_THAT(refusal(six, "a u\nb v\nc w\nd x\ne y\nf z\n"),
                HasSubstr("the covariates are too many for 6 samples"));
    EXPECT_THAT(refusal(six, six), HasSubstr("the phenotype is collinear with the covariates"));
}

}  // namespace
}  // namespace chromawalk::io
