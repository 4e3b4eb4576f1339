#include "chromawalk/mpi/index/export/export.hpp"

#include <algorithm>
#include <map>
#include <memory>
#include <string_view>

#include "chromawalk/io/text/compressor.hpp"
#include "commands.hpp"

namespace chromawalk::apps {
namespace {

/// Returns them, for the caller to see whether any is given.
std::vector<Option> add_filter_options(Command command, mpi::ExportFilter& filter) {
    const Option with =
        command.option("--with", filter.with, "Only k-mers that the labels in this list have").called("FILE");
    const Option without =
        command.option("--without", filter.without, "Only k-mers that the labels in this list lack")
            .called("FILE");
    command.option("--with-fraction", filter.with_fraction, "At least this share of --with has the k-mer")
        .between(0, 1)
        .needs(with);
    command
        .option("--without-fraction", filter.without_fraction,
                "At most this share of --without has the k-mer")
        .between(0, 1)
        .needs(without);
    return {
        with, without,
        command.option("--min-frequency", filter.min_frequency, "At least this share of all labels has it")
            .between(0, 1),
        command.option("--max-frequency", filter.max_frequency, "At most this share of all labels has it")
            .between(0, 1)};
}

}  // namespace

void add_export(Command parent) {
    using Format = mpi::ExportOptions::Format;
    struct Options {
        mpi::ExportOptions given;
        mpi::ExportFilter filter;
        std::optional<std::string> format;
    };
    const auto options = std::make_shared<Options>();

    Command command = parent.command(
        "export", "Write an index's k-mers as FASTA, GFA or a presence matrix, or give its records back",
        "chromawalk export index.h5 --with cases.txt --without controls.txt -o specific.fa.gz");
    command.option("INDEX", options->given.index, "The index").required();
    command.option("--label", options->given.label, "Only the k-mers or records of this label")
        .called("NAME");
    command
        .option("--format", options->format, "Default: gfa or rtab if the output's name ends so, else fasta")
        .one_of({"fasta", "gfa", "records", "rtab", "pyseer"});
    const std::vector<Option> filters = add_filter_options(command, options->filter);
    command.take_memory_cap();
    command.take_scratch_dir();
    command.run([options, filters](mpi::Job& job, const CommonOptions& common) {
        const std::map<std::string, Format> formats{{"fasta", Format::fasta},
                                                    {"gfa", Format::gfa},
                                                    {"records", Format::records},
                                                    {"rtab", Format::rtab},
                                                    {"pyseer", Format::pyseer}};
        mpi::ExportOptions& given = options->given;
        const std::string_view name = io::without_compression_ending(common.output);
        const char* by_name = name.ends_with(".gfa") ? "gfa" : name.ends_with(".rtab") ? "rtab" : "fasta";
        given.format = formats.at(options->format.value_or(by_name));
        given.output = common.output;
        if (std::ranges::any_of(filters, &Option::given)) given.filter = options->filter;
        if (given.filter && given.format == Format::records)
            throw Error(Status::bad_usage, "--format records gives whole records, and takes only --label");
        if (options->filter.min_frequency > options->filter.max_frequency)
            throw Error(Status::bad_usage, "--min-frequency is above --max-frequency");
        mpi::export_index(job, given);
    });
}

}  // namespace chromawalk::apps
