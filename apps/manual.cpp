#include "manual.hpp"

#include <algorithm>
#include <string_view>
#include <vector>

#include <CLI/App.hpp>
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "chromawalk/io/store/dataset.hpp"

namespace chromawalk::apps {
namespace {

/// The command and all below it, in the order of the help.
void collect(const CLI::App& command, std::vector<const CLI::App*>& all) {
    all.push_back(&command);
    for (const CLI::App* inner : command.get_subcommands({})) collect(*inner, all);
}

std::vector<const CLI::App*> commands_of(const CLI::App& program) {
    std::vector<const CLI::App*> all;
    collect(program, all);
    return all;
}

std::vector<std::string> names_of(const CLI::Option& option) {
    std::vector<std::string> names;
    for (const std::string& name : option.get_snames()) names.push_back("-" + name);
    for (const std::string& name : option.get_lnames()) names.push_back("--" + name);
    return names;
}

/// Joined by `separator`; empty if any value will do. CLI11 tells them only in the type's name, as ":{a,b}".
std::string choices_of(const CLI::Option& option, char separator) {
    const std::string type = option.get_type_name();
    const std::size_t open = type.find('{');
    if (open == std::string::npos) return "";
    std::string choices = type.substr(open + 1, type.find('}') - open - 1);
    std::ranges::replace(choices, ',', separator);
    return choices;
}

/// Stays text wherever it stands in a line.
std::string roff(std::string_view text) {
    std::string escaped = text.starts_with('.') ? "\\&" : "";
    for (const char letter : text) {
        if (letter == '\\') {
            escaped += "\\e";
        } else if (letter == '\'') {
            escaped += "\\(aq";
        } else if (letter == '-') {
            escaped += "\\-";
        } else {
            escaped += letter;
        }
    }
    return escaped;
}

std::string man_entry(const CLI::Option& option) {
    const std::string choices = choices_of(option, '|');
    const std::string names =
        option.get_positional() ? option.get_name() : fmt::format("{}", fmt::join(names_of(option), ", "));
    const std::string value = choices.empty() ? option.get_type_name() : choices;
    std::string help = option.get_description();
    if (option.get_required()) help += " (required)";
    if (!option.get_default_str().empty()) help += fmt::format(" (default: {})", option.get_default_str());
    return fmt::format(".TP\n\\fB{}\\fR \\fI{}\\fR\n{}\n", roff(names), roff(value), roff(help));
}

std::string man_section(const CLI::App& command) {
    std::string title = full_name(command);
    std::string entries;
    for (const CLI::Option* option : command.get_options()) {
        if (option->get_positional()) {
            title += fmt::format(" {}{}", option->get_name(), option->get_expected_max() > 1 ? "..." : "");
        }
        const bool is_everywhere = option->check_lname("help") || option->check_lname("version");
        if (command.get_parent() == nullptr || !is_everywhere) entries += man_entry(*option);
    }
    std::string section =
        fmt::format(".SS {}\n{}\n{}", roff(title), roff(command.get_description()), entries);
    if (const std::string example = command.get_footer(); !example.empty()) {
        section += fmt::format(".PP\n.EX\n{}\n.EE\n", roff(example));
    }
    return section;
}

constexpr std::string_view man_template = R"(.TH CHROMAWALK 1 "" "chromawalk {}"
.nh
.ad l
.SH NAME
chromawalk \- index and analyse labelled biological graphs
.SH SYNOPSIS
[\fBmpirun\fR | \fBsrun\fR] \fBchromawalk\fR \fICOMMAND\fR [\fIARGUMENT\fR...] [\fIOPTION\fR...]
.SH COMMANDS
{}.SH EXIT STATUS
0 for success, 1 for bad data or a failed run, 2 for bad usage, and 75 for a stopped job that can resume.
.SH FILES
Below the prefix of the installation, \fIshare/chromawalk/slurm\fR has the batch scripts, and
\fIshare/doc/chromawalk\fR the manual.
)";

// With no match, `-o default` completes the names of files.
constexpr std::string_view completion_template = R"(# Made by `chromawalk --bash-completion`.
_chromawalk() {{
    local -A inner=() options=() choices=()
{}
    local command=chromawalk word words current=${{COMP_WORDS[COMP_CWORD]}} previous=${{COMP_WORDS[COMP_CWORD - 1]}}
    for word in "${{COMP_WORDS[@]:1:COMP_CWORD-1}}"; do
        if [[ " ${{inner[$command]}} " == *" $word "* && -n $word ]]; then command+=" $word"; fi
    done
    if [[ $current == -* ]]; then
        words=${{options[$command]}}
    else
        words=${{choices["$command $previous"]:-${{inner[$command]}}}}
    fi
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}}
complete -o default -F _chromawalk chromawalk
)";

}  // namespace

std::string full_name(const CLI::App& command) {
    return command.get_parent() == nullptr
               ? command.get_name()
               : fmt::format("{} {}", full_name(*command.get_parent()), command.get_name());
}

std::string man_page(const CLI::App& program) {
    std::string sections;
    for (const CLI::App* command : commands_of(program)) sections += man_section(*command);
    return fmt::format(man_template, io::program_version(), sections);
}

std::string bash_completion(const CLI::App& program) {
    std::string tables;
    for (const CLI::App* command : commands_of(program)) {
        const std::string name = full_name(*command);
        std::vector<std::string> inner;
        std::vector<std::string> options;
        for (const CLI::App* each : command->get_subcommands({})) inner.push_back(each->get_name());
        for (const CLI::Option* option : command->get_options()) {
            const std::string choices = choices_of(*option, ' ');
            for (const std::string& flag : names_of(*option)) {
                options.push_back(flag);
                if (!choices.empty())
                    tables += fmt::format("    choices['{} {}']='{}'\n", name, flag, choices);
            }
        }
        tables += fmt::format("    inner['{0}']='{1}' options['{0}']='{2}'\n", name, fmt::join(inner, " "),
                              fmt::join(options, " "));
    }
    return fmt::format(completion_template, tables);
}

}  // namespace chromawalk::apps
