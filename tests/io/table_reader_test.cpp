#include "chromawalk/io/table/table_reader.hpp"

#include "support/temp_dir.hpp"
#include "text_samples.hpp"

namespace chromawalk::test {
namespace {

using Cells = std::vector<std::vector<std::string>>;

Cells cells_of(const std::string& text) {
    const TempDir dir;
    Cells cells;
    for (const io::TableRow& row : io::read_table(dir.write("table", text))) cells.push_back(row.fields);
    return cells;
}

TEST(TableReader, ReadsOneTableHoweverItWasSaved) {
    for (const char* text : {
             "id\tv\né 1\t2,5\n",
             "id,v\r\né 1,\"2,5\"",
             "id;v;;\n;;;\n\xe9 1 ; 2,5;;\n",
             "  id   v\n\"é 1\" 2,5 \n# a, b; c\n# d, e\n",
             "\ufeffsep=|\nid|v\né 1\u00a0|2,5\n",
             "\t\t\n\tid\tv\n\té 1\t2,5\t\n",
             "\"\",\"id\",\"v\"\n\"1\",\"é 1\",\"2,5\"\n",
             "\"id\" \"v\"\n\"1\" \"é 1\" \"2,5\"\n",
         }) {
        EXPECT_EQ(cells_of(text), (Cells{{"id", "v"}, {"é 1", "2,5"}})) << text;
    }
}

TEST(TableReader, KeepsInnerEmptyFieldsAndNumbersThatAreNames) {
    EXPECT_EQ(cells_of("a\t\tc\n\tb\n"), (Cells{{"a", "", "c"}, {"", "b"}}));
    EXPECT_EQ(cells_of("id,v\n1,a,b\n"), (Cells{{"id", "v"}, {"1", "a", "b"}}));
    EXPECT_EQ(cells_of("\n# nothing\n"), Cells{});
}

TEST(TableReader, UndoesOddSpacesAndOurOwnApostrophe) {
    EXPECT_EQ(cells_of("E\u00a0coli,\"B\u202fsub\u200btilis\"\n"), (Cells{{"E coli", "B subtilis"}}));
    EXPECT_EQ(cells_of("E\xa0"
                       "coli\t'=1\t''@a\t'tis\t'-1\n"),
              (Cells{{"E coli", "=1", "'@a", "'tis", "'-1"}}));
}

TEST(TableReader, CountsLinesThroughQuotedNewlines) {
    const TempDir dir;
    const auto rows = io::read_table(dir.write("table", "# note\na,\"x\n\"\"y\"\"\"\n\nb,5\"\n"));
    ASSERT_EQ(rows.size(), 2U);
    EXPECT_THAT(rows[0].fields, testing::ElementsAre("a", "x\n\"y\""));
    EXPECT_THAT(rows[1].fields, testing::ElementsAre("b", "5\""));
    EXPECT_EQ(rows[0].line, 2U);
    EXPECT_EQ(rows[1].line, 5U);
}

TEST(TableReader, RejectsACodePageThatItWouldGarble) {
    EXPECT_THAT([] { cells_of("a,b\n\xcc\xe0\xf1\xee,c\n"); }, fails_with("table:2: unknown text encoding"));
}

TEST(TableReader, RejectsAnOpenQuote) {
    EXPECT_THAT([] { cells_of("a,b\nc,\"d\ne,f\n"); }, fails_with("table:2: a quote is never closed"));
}

}  // namespace
}  // namespace chromawalk::test
