#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "chromawalk/mpi/runtime/job.hpp"

namespace CLI {  // NOLINT(readability-identifier-naming)
class App;
class Option;
}  // namespace CLI

// A narrow face on CLI11, whose header takes longer to compile than all commands together.
namespace chromawalk::apps {

/// What every command takes.
struct CommonOptions {
    mpi::Resources resources;
    std::string output;  // "" is standard output
    std::uint64_t seed = 1;
    std::string report;  // "" is none
    bool independent_tasks = false;
};

/// Throws if the page of --html would go where the table does.
void refuse_page_on_table(const std::string& html, const CommonOptions& common);

/// Runs on every rank.
using Action = std::function<void(mpi::Job& job, const CommonOptions& common)>;

class Option {
public:
    explicit Option(CLI::Option* option) : option_(option) {}

    Option required();
    Option one_of(const std::vector<std::string>& choices);
    Option between(double least, double most);
    Option at_least(double least);
    Option excludes(Option other);
    Option needs(Option other);

    /// Names the value in the help, as FILE does.
    Option called(const std::string& name);

    /// After parsing.
    [[nodiscard]] bool given() const;

private:
    CLI::Option* option_;
};

class CommandLine;

/// A command, or a group of them. Variables bound to options must live as long as the action does.
class Command {
public:
    Command(CommandLine& line, CLI::App* app) : line_(&line), app_(app) {}

    /// A command that only holds further commands.
    Command group(const std::string& name, const std::string& summary);

    /// A command with the common options. `example` is a whole command line.
    Command command(const std::string& name, const std::string& summary, const std::string& example);

    /// `names` is such as "-t,--threads", or a word in capitals for a positional argument. An option that is
    /// given twice takes its last value. `T` is a string, a vector of strings, a number, or an optional
    /// string or number.
    template <class T>
    Option option(const std::string& names, T& value, const std::string& help);

    Option flag(const std::string& names, bool& value, const std::string& help);

    /// Makes -o required, for a result that is no text.
    void require_output(const std::string& name, const std::string& help);

    /// Adds --memory.
    void take_memory_cap();

    /// Adds --scratch-dir, for a command that has no work folder.
    void take_scratch_dir();

    /// Adds --report, for a command that does not write its own.
    void take_report();

    void run(Action action);

private:
    CommandLine* line_;
    CLI::App* app_;
};

class CommandLine {
public:
    CommandLine();
    ~CommandLine();
    CommandLine(const CommandLine&) = delete;
    CommandLine& operator=(const CommandLine&) = delete;

    [[nodiscard]] Command root() { return {*this, app_.get()}; }

    /// Collective. Parses the arguments and runs the command that they name. Bad usage throws.
    void run(mpi::Cluster& cluster, int argc, const char* const* argv);

private:
    friend Command;

    std::unique_ptr<CLI::App> app_;
    CommonOptions common_;
    Action chosen_;
};

}  // namespace chromawalk::apps
