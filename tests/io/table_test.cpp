#include "chromawalk/io/table/column_names.hpp"
#include "chromawalk/io/table/header.hpp"
#include "support/temp_dir.hpp"
#include "text_samples.hpp"

namespace chromawalk::test {
namespace {

using Grid = std::vector<io::Cells>;

/// Of a kind whose header has a column "id".
io::Table table_of(const std::string& text) {
    const TempDir dir;
    const auto has_id = [](const io::TableRow& top, io::Rows) {
        return io::find_column(top.cells, "id").has_value();
    };
    return io::read_table(dir.write("table", text),
                          {.signs = {.is_header = has_id, .is_title = io::is_lone_cell}});
}

Grid cells_of(const std::string& text) {
    const io::Table table = table_of(text);
    Grid grid;
    if (table.has_header()) grid.push_back(table.header.cells);
    for (const io::TableRow& row : table.rows) grid.push_back(row.cells);
    return grid;
}

TEST(Table, ReadsOneTableHoweverItWasSaved) {
    for (const char* text : {
             "id\tv\né 1\t2,5\n",
             "id,v\r\né 1,\"2,5\"",
             "id;v;;\n;;;\n\xe9 1 ; 2,5;;\n",
             "  id   v\n\"é 1\" 2,5 \n# a, b; c\n# d, e\n",
             "\ufeffsep=|\nid|v\né 1\u00a0|2,5\n",
             "\t\t\n\tid\tv\n\té 1\t2,5\t\n",
             "\"\",\"id\",\"v\"\n\"1\",\"é 1\",\"2,5\"\n",
             ",id,v\n0,é 1,\"2,5\"\n",
             "# made today\n#id\tv\né 1\t2,5\n",
             "id\tv\né 1\t2,5\nid\tv\n",
             "\"id\" \"v\"\n\"1\" \"é 1\" \"2,5\"\n",
         }) {
        EXPECT_EQ(cells_of(text), (Grid{{"id", "v"}, {"é 1", "2,5"}})) << text;
    }
}

TEST(Table, KeepsInnerEmptyFieldsAndNumbersThatAreNames) {
    EXPECT_EQ(cells_of("a\t\tc\n\tb\n"), (Grid{{"a", "", "c"}, {"", "b"}}));
    EXPECT_EQ(cells_of("id,v\n7,a,b\n"), (Grid{{"id", "v"}, {"7", "a", "b"}}));
    EXPECT_EQ(cells_of("\n# nothing\n"), Grid{});
}

TEST(Table, SaysWhatItSkips) {
    io::Table table = table_of("My genes\n\nid,v\na,1,x\nb,2,y,z\n");
    table.warn_of_unnamed_cells(2, "name them");
    EXPECT_THAT(
        table.warnings,
        testing::ElementsAre(testing::EndsWith("table:1: taken as a title, and skipped"),
                             testing::EndsWith("table:4: 'x' is not used (3 such cells in all; name them)")));
    EXPECT_THAT(table_of("# a comment\nid,v\na,1\n").warnings, testing::IsEmpty());
}

TEST(Table, ComparesColumnNamesWithoutCaseAndPunctuation) {
    EXPECT_EQ(io::find_column({"x", "Gene ID", "geneid"}, "gene_id"), 1U);
    EXPECT_EQ(io::find_column({"x", "Gene ID", "geneid"}, "geneid"), 2U);
    EXPECT_EQ(io::find_column({"x", "Gene IDs"}, "gene_id"), std::nullopt);
    EXPECT_THAT(io::words_of("shortReads_R1"), testing::ElementsAre("short", "reads", "r", "1"));
}

TEST(Table, UndoesOddSpacesAndOurOwnApostrophe) {
    EXPECT_EQ(cells_of("E\u00a0coli,\"B\u202fsub\u200btilis\"\n"), (Grid{{"E coli", "B subtilis"}}));
    EXPECT_EQ(cells_of("E\xa0"
                       "coli\t'=1\t''@a\t'tis\t'-1\n"),
              (Grid{{"E coli", "=1", "'@a", "'tis", "'-1"}}));
}

TEST(Table, CountsLinesThroughQuotedNewlines) {
    const auto rows = table_of("# note\na,\"x\n\"\"y\"\"\"\n\nb,5\"\n").rows;
    ASSERT_EQ(rows.size(), 2U);
    EXPECT_THAT(rows[0].cells, testing::ElementsAre("a", "x\n\"y\""));
    EXPECT_THAT(rows[1].cells, testing::ElementsAre("b", "5\""));
    EXPECT_EQ(rows[0].line, 2U);
    EXPECT_EQ(rows[1].line, 5U);
}

TEST(Table, RejectsACodePageThatItWouldGarble) {
    EXPECT_THAT([] { cells_of("a,b\n\xcc\xe0\xf1\xee,c\n"); }, fails_with("table:2: unknown text encoding"));
}

TEST(Table, RejectsAnOpenQuote) {
    EXPECT_THAT([] { cells_of("a,b\nc,\"d\ne,f\n"); }, fails_with("table:2: a quote is never closed"));
}

}  // namespace
}  // namespace chromawalk::test
