#include "support/program.hpp"

#include <cstdlib>
#include <sstream>

#include <fmt/format.h>
#include <gtest/gtest.h>
#include <sys/wait.h>

#include "support/temp_dir.hpp"

namespace chromawalk::test {

std::string quote(const std::string& word) {
    std::string quoted = "'";
    for (const char letter : word) quoted += letter == '\'' ? std::string("'\\''") : std::string(1, letter);
    return quoted + "'";
}

std::string command_for(const std::vector<std::string>& arguments, unsigned ranks) {
    std::string command = quote(CHROMAWALK_PROGRAM);
    if (ranks > 0)
        command =
            fmt::format("env {} {} -n {} {}", CHROMAWALK_MPI_ENVIRONMENT, CHROMAWALK_MPIEXEC, ranks, command);
    for (const std::string& argument : arguments) command += " " + quote(argument);
    return command;
}

Outcome shell(const std::string& script) {
    const TempDir dir;
    // Launchers that share a session folder race to create and remove it.
    const std::string command = fmt::format(
        "OMPI_MCA_orte_tmpdir_base={} timeout -s KILL 120 bash {} </dev/null >{} 2>{}", quote(dir.path()),
        quote(dir.write("script", script)), quote(dir.path("out")), quote(dir.path("err")));
    const int status = std::system(command.c_str());
    return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status), read_file(dir.path("out")),
            read_file(dir.path("err"))};
}

std::string output_of(const std::vector<std::string>& arguments, unsigned ranks) {
    const Outcome outcome = run(arguments, ranks);
    EXPECT_EQ(outcome.status, 0) << command_for(arguments, ranks) << "\n" << outcome.err;
    return outcome.out;
}

std::string data_file(const std::string& name) {
    const Outcome outcome = shell(quote(CHROMAWALK_SOURCE_DIR "/scripts/get-data") + " " + quote(name));
    return outcome.status == 0 ? outcome.out.substr(0, outcome.out.find('\n')) : "";
}

Outcome run_oracle(const std::string& name, const std::vector<std::string>& arguments) {
    // Debian's packages are for its own Python, which need not be the first on the PATH.
    std::string command =
        "PATH=/usr/bin:$PATH python3 " + quote(CHROMAWALK_SOURCE_DIR "/tests/oracles/" + name);
    for (const std::string& argument : arguments) command += " " + quote(argument);
    return shell(command);
}

std::vector<std::string> errors_of(const Outcome& outcome) {
    std::vector<std::string> errors;
    std::istringstream lines(outcome.err);
    for (std::string line; std::getline(lines, line);) {
        if (line.starts_with("chromawalk: ")) errors.push_back(line);
    }
    return errors;
}

}  // namespace chromawalk::test
