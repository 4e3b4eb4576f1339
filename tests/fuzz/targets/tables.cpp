#include "chromawalk/io/cohort/trait_files.hpp"
#include "chromawalk/io/graph/node_list.hpp"
#include "chromawalk/io/index/gather_inputs.hpp"
#include "chromawalk/io/index/label_tables.hpp"
#include "chromawalk/io/index/sample_list.hpp"
#include "chromawalk/io/rwr/inputs.hpp"
#include "chromawalk/io/table/header.hpp"
#include "fuzz/target.hpp"

namespace chromawalk::fuzz {
namespace {

graph::Names nodes() {
    graph::Names names;
    for (const char* name : {"a", "b", "c", "sp|P1|KIN"}) names.insert(name);
    return names;
}

const Target table_target("table",
                          [](std::string_view bytes) {
                              std::uint64_t line = 0;
                              const io::Table read = io::read_table(file_of(bytes), {});
                              for (const io::TableRow& row : read.rows) {
                                  expect(!row.cells.empty() && !row.cells.back().empty(),
                                         "a row ends with text");
                                  expect(std::exchange(line, row.line) < row.line, "lines ascend");
                                  for (const std::string& field : row.cells) expect_name(field);
                              }
                          },
                          {"id\tv\n\xe9 1\t2,5\n# note\n", "sep=;\n;a;\"x\n\"\"y\"\"\"\n;b;;\n",
                           "\"\",\"id\",\"v\"\n\"1\",a,b\n\"2\",c,d\n", "\"id\" \"v\"\n\"1\" a b\n"});

const Target sample_list("sample-list",
                         [](std::string_view bytes) {
                             file_of("", ".fa");
                             std::vector<std::string> warnings;
                             for (const io::Sample& sample : io::read_sample_list(file_of(bytes), warnings)) {
                                 expect_name(sample.label);
                                 expect(!sample.path.empty(), "a sample has a file");
                             }
                         },
                         {"My samples\nlabel,path,site\none,input.fa,gut\ntwo,input.fa,input.fa\n",
                          "one : input.fa ; input.fa ! 2\n", "input.fa\ninput.fa\tinput.fa\n",
                          "sample,fastq_1,fastq_2,fasta\na,,,input.fa\n"});

const Target label_map("label-map",
                       [](std::string_view bytes) {
                           io::InputRequest request;
                           request.label_map = file_of(bytes);
                           std::vector<std::string> warnings;
                           for (const auto& entry : io::gather_inputs(request, {}, {}, warnings).label_map) {
                               expect(!entry.first.empty() && !entry.second.empty(), "a name has a label");
                           }
                       },
                       {"Families\nname,label\na,one\nb,two\n", "a E coli\nb E\n"});

io::LabelNames five_labels() {
    return io::LabelNames(std::vector<std::string>{"a", "b", "c", "d", "e"});
}

const Target label_list("label-list",
                        [](std::string_view bytes) {
                            const io::LabelList list = io::read_label_list(file_of(bytes), five_labels());
                            expect(!list.labels.empty() && list.labels.back() < 5, "a list has known labels");
                        },
                        {"a\nb\nz\n", "site,label\ngut,a\nskin,c\n"});

void expect_testable(const io::TraitFiles& files) {
    io::Log log(io::Log::Level::silent);
    const cohort::Trait trait = io::read_trait(files, five_labels(), log);
    expect(trait.size() >= trait.covariates() + 2, "a test has a degree of freedom");
    double squares = 0;
    for (const double value : trait.residuals) squares += value * value;
    expect(squares > 0.999 && squares < 1.001, "the residuals have length 1");
}

const Target phenotype("phenotype",
                       [](std::string_view bytes) {
                           expect_testable({file_of(bytes), "", ""});
                       },
                       {"id;mic\na;1,5\nb;2\nc;NA\nd;1e300\nz;1\n", "a R\nb S\nc r\n",
                        "FID IID y\n0 a 1\n0 b 2\n0 c -9\n0 d 1\n"});

const Target covariates(
    "covariates",
    [](std::string_view bytes) {
        expect_testable({file_of("a 1\nb 4\nc 2\nd 8\ne 5\n", ".tsv"), "", file_of(bytes)});
    },
    {"id,age,site\na,30,gut\nb,41,gut\nc,25,skin\nd,60,skin\ne,33,gut\n", "a 1\nb 2\nc 7\nd 3\n"});

const Target node_list("node-list",
                       [](std::string_view bytes) {
                           graph::Labels labels;
                           io::Log log(io::Log::Level::silent);
                           const io::NodeList list = io::read_node_list(file_of(bytes), log);
                           io::add_node_types(list, labels.nodes.insert_packed(list.names), labels);
                           io::complete_node_types(labels);
                           expect(labels.type_of_node.empty() ||
                                      labels.type_of_node.size() == labels.nodes.size(),
                                  "all nodes have a type, or none");
                       },
                       {"Nodes\ntype,id\ngene,a\n,b\ngene,a\n", "name\na\nb\n"});

const Target query_sets("query-sets",
                        [](std::string_view bytes) {
                            io::Log log(io::Log::Level::silent);
                            const rwr::QuerySets sets = io::read_query_sets(file_of(bytes), nodes(), log);
                            expect(sets.names.size() == sets.members.size(), "each set has a name");
                            for (const rwr::Starts& set : sets.members) {
                                expect(!set.empty() && set.back() < nodes().size(), "a set has known nodes");
                            }
                        },
                        {"one\tnote\ta\tb\tP1\ntwo\t\tc\n", "node,set,x\na,one,1\nb,one,2\n",
                         "one a\ntwo b\n", "gene\na\nz\n"});

const Target species("species",
                     [](std::string_view bytes) {
                         io::Log log(io::Log::Level::silent);
                         const rwr::Species read = io::read_species(file_of(bytes), nodes(), log);
                         for (const std::uint32_t kind : read.of_node) {
                             expect(kind == graph::Names::absent || kind < read.names.size(),
                                    "a species has a name");
                         }
                     },
                     {"a\tE coli\nb\tNA\nz\tyeast\n", "taxid,gene\n9606,a\n9606,b\n"});

}  // namespace
}  // namespace chromawalk::fuzz
