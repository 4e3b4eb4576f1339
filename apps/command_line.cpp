#include "command_line.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <limits>
#include <string_view>
#include <type_traits>
#include <utility>

#include <CLI/CLI.hpp>

#include "chromawalk/core/error.hpp"
#include "chromawalk/io/store/dataset.hpp"
#include "chromawalk/mpi/runtime/launcher.hpp"
#include "chromawalk/mpi/runtime/report.hpp"
#include "file_guard.hpp"
#include "manual.hpp"

namespace chromawalk::apps {
namespace {

template <class T>
struct Unwrapped {
    using Type = T;
};
template <class T>
struct Unwrapped<std::optional<T>> {
    using Type = T;
};

/// In decimal, and all of the text. CLI11 would read 031 as octal, and -1 as a huge number.
template <class Number>
std::optional<Number> parse_number(std::string_view text) {
    Number value{};
    const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
    return error == std::errc() && end == text.end() && !std::isnan(static_cast<double>(value))
               ? std::optional(value)
               : std::nullopt;
}

/// Such as 512M, 1.5g or 2GiB. Units are powers of 1024, as they are for Slurm.
std::optional<std::uint64_t> parse_size(const std::string& text) {
    const std::size_t unit_start = std::min(text.find_first_not_of("0123456789."), text.size());
    const std::optional<double> number = parse_number<double>(text.substr(0, unit_start));
    const std::string unit = CLI::detail::to_lower(CLI::detail::trim_copy(text.substr(unit_start)));
    int power = 0;
    for (const std::string prefix : {"", "k", "m", "g", "t"}) {
        if (number && (unit == prefix || unit == prefix + "b" || unit == prefix + "ib")) {
            return static_cast<std::uint64_t>(std::min(std::ldexp(*number, power), 0x1p62));
        }
        power += 10;
    }
    return std::nullopt;
}

void check_files(const CLI::App& command) {
    constexpr std::array output_names{"--output", "--html",        "--placements",
                                      "--report", "--predictions", "--write-kinship"};
    std::vector<NamedFile> inputs;
    std::vector<NamedFile> outputs;
    for (const CLI::Option* option : command.get_options()) {
        if (option->results().empty()) continue;
        if (std::ranges::any_of(output_names, [&](const char* name) { return option->check_name(name); })) {
            outputs.push_back({option->results().back(), option->get_type_name().starts_with("INDEX")});
        } else if (option->get_positional() || option->get_type_name().starts_with("FILE")) {
            for (const std::string& path : option->results())
                inputs.push_back({path, option->get_name() == "INDEX"});
        }
    }
    refuse_clashes(std::move(inputs), std::move(outputs));
}

/// The innermost command that was named.
const CLI::App& chosen_command(const CLI::App& app) {
    return app.get_subcommands().empty() ? app : chosen_command(*app.get_subcommands().front());
}

std::string version() {
    return fmt::format("chromawalk {}", io::program_version());
}

}  // namespace

void refuse_page_on_table(const std::string& html, const CommonOptions& common) {
    if (!html.empty() && html == (common.output.empty() ? "-" : common.output))
        throw Error(Status::bad_usage, "--html and the table need a file each (give another --html or -o)");
}

Option Option::required() {
    return Option(option_->required()->default_str(""));
}

Option Option::one_of(const std::vector<std::string>& choices) {
    return Option(option_->type_name("")->check(CLI::IsMember(choices)));
}

Option Option::between(double least, double most) {
    return Option(option_->check([least, most](const std::string& text) {
        const std::optional<double> value = parse_number<double>(text);
        if (!value || (*value >= least && *value <= most)) return std::string();
        return most == std::numeric_limits<double>::max()
                   ? fmt::format("{} must be at least {}, and finite", text, least)
                   : fmt::format("{} is not between {} and {}", text, least, most);
    }));
}

Option Option::at_least(double least) {
    return between(least, std::numeric_limits<double>::max());
}

Option Option::excludes(Option other) {
    return Option(option_->excludes(other.option_));
}

Option Option::needs(Option other) {
    return Option(option_->needs(other.option_));
}

Option Option::called(const std::string& name) {
    return Option(option_->type_name(name));
}

bool Option::given() const {
    return option_->count() > 0;
}

Command Command::group(const std::string& name, const std::string& summary) {
    CLI::App* app = app_->add_subcommand(name, summary)->require_subcommand(0, 1);
    app->set_version_flag("--version", version());
    return {*line_, app};
}

Command Command::command(const std::string& name, const std::string& summary, const std::string& example) {
    Command added = group(name, summary);
    added.app_->footer("Example:\n  " + example);
    CommonOptions& common = line_->common_;
    added
        .option("-o,--output", common.output,
                "Write here instead of to standard output; .gz, .xz, .bz2 and .zst compress")
        .called("FILE");
    added.option("-t,--threads", common.resources.threads, "Threads per rank (default: the cores granted)")
        .between(1, 4096);
    added.option("--seed", common.seed, "Seed of all random choices");
    added.flag("--quiet", common.resources.quiet, "Log only warnings and errors");
    added.flag("--independent-tasks", common.independent_tasks,
               "Run alone although a launcher has started several tasks without MPI");
    return added;
}

template <class T>
Option Command::option(const std::string& names, T& value, const std::string& help) {
    using Value = typename Unwrapped<T>::Type;
    if constexpr (std::is_same_v<T, std::vector<std::string>>) {
        return Option(app_->add_option(names, value, help)->type_name("")->take_all());
    } else {
        const auto assign = [&value, names](const std::string& text) {
            if constexpr (std::is_same_v<Value, std::string>) {
                value = text;
            } else if (const std::optional<Value> number = parse_number<Value>(text)) {
                value = *number;
            } else {
                throw CLI::ValidationError(
                    names, fmt::format("'{}' is not a {}", text,
                                       std::is_integral_v<Value> ? "whole number in range" : "number"));
            }
        };
        CLI::Option* option = app_->add_option_function<std::string>(names, assign, help);
        if (names.starts_with('-')) option->take_last();
        if constexpr (std::is_same_v<T, Value>) option->default_str(fmt::format("{}", value));
        if constexpr (std::is_arithmetic_v<Value>)
            return Option(option).called(std::is_integral_v<Value> ? "N" : "X");
        return Option(option).called(names.starts_with('-') ? "TEXT" : "");
    }
}

template Option Command::option(const std::string&, std::string&, const std::string&);
template Option Command::option(const std::string&, std::vector<std::string>&, const std::string&);
template Option Command::option(const std::string&, unsigned&, const std::string&);
template Option Command::option(const std::string&, std::uint64_t&, const std::string&);
template Option Command::option(const std::string&, double&, const std::string&);
template Option Command::option(const std::string&, long double&, const std::string&);
template Option Command::option(const std::string&, std::optional<std::string>&, const std::string&);
template Option Command::option(const std::string&, std::optional<unsigned>&, const std::string&);
template Option Command::option(const std::string&, std::optional<std::uint64_t>&, const std::string&);
template Option Command::option(const std::string&, std::optional<double>&, const std::string&);

Option Command::flag(const std::string& names, bool& value, const std::string& help) {
    return Option(app_->add_flag(names, value, help));
}

void Command::require_output(const std::string& name, const std::string& help) {
    app_->get_option("--output")
        ->required()
        ->type_name(name)
        ->description(help)
        ->check([](const std::string& path) {
            return path.empty() || path == "-" ? "this result cannot go to standard output (name a file)"
                                               : "";
        });
}

void Command::take_scratch_dir() {
    option("--scratch-dir", line_->common_.resources.scratch_dir,
           "Where each rank spills what --memory cannot hold (default: $TMPDIR, or /tmp)")
        .called("DIR");
}

void Command::take_report() {
    option("--report", line_->common_.report, "Write each stage's time, memory and traffic as JSON")
        .called("FILE");
}

void Command::take_memory_cap() {
    const auto assign = [line = line_](const std::string& text) {
        line->common_.resources.memory = parse_size(text);
        if (!line->common_.resources.memory) {
            throw CLI::ValidationError("--memory",
                                       fmt::format("'{}' is not a size such as 800M or 4G", text));
        }
    };
    app_->add_option_function<std::string>("--memory", assign,
                                           "Most memory per rank, such as 4G (default: what is granted)")
        ->type_name("SIZE")
        ->take_last();
}

void Command::run(Action action) {
    app_->callback([line = line_, action = std::move(action)] { line->chosen_ = action; });
}

CommandLine::CommandLine()
    : app_(std::make_unique<CLI::App>("Indexes and analyses labelled biological graphs, alone or under MPI.",
                                      "chromawalk")) {
    app_->set_version_flag("--version", version());
    // Like --version, these end the parsing and print a text.
    app_->add_flag_callback(
        "--man-page", [this] { throw CLI::CallForVersion(man_page(*app_), 0); },
        "Print the manual, for man -l -");
    app_->add_flag_callback(
        "--bash-completion", [this] { throw CLI::CallForVersion(bash_completion(*app_), 0); },
        "Print a completion script, for bash to source");
    app_->require_subcommand(0, 1);
    app_->footer(
        "Example:\n  chromawalk build genomes/*.fa.gz -o index.h5 && chromawalk query index.h5 reads.fq.gz");
}

CommandLine::~CommandLine() = default;

void CommandLine::run(mpi::Cluster& cluster, int argc, const char* const* argv) {
    try {
        app_->parse(argc, argv);
        if (!chosen_) throw CLI::RequiredError("A command");
    } catch (const CLI::ParseError& error) {
        if (error.get_exit_code() == 0) {  // --help or --version
            if (cluster.is_root()) app_->exit(error);
            return;
        }
        throw Error(Status::bad_usage,
                    fmt::format("{} (see {} --help)", error.what(), full_name(chosen_command(*app_))));
    }
    mpi::check_launch(cluster.size(), common_.independent_tasks);
    if (cluster.is_root()) check_files(chosen_command(*app_));
    cluster.barrier();
    mpi::Job job(cluster, common_.resources);
    mpi::Report report(job, common_.report);
    chosen_(job, common_);
    report.write();
    job.finish();
}

}  // namespace chromawalk::apps
