#pragma once

#include <string>
#include <vector>

namespace chromawalk::test {

struct Outcome {
    int status = 0;
    std::string out;
    std::string err;
};

/// One word for the shell.
std::string quote(const std::string& word);

/// The shell command that runs the real program: under mpirun, or alone if `ranks` is 0.
std::string command_for(const std::vector<std::string>& arguments, unsigned ranks = 0);

/// Runs a bash script without input. After two minutes it is killed, with status 137.
Outcome shell(const std::string& script);

inline Outcome run(const std::vector<std::string>& arguments, unsigned ranks = 0) {
    return shell(command_for(arguments, ranks));
}

/// The standard output of a run; one that fails, fails the test.
std::string output_of(const std::vector<std::string>& arguments, unsigned ranks = 0);

/// The path of the first file of a data set, which scripts/get-data fetches once. Empty if it cannot.
std::string data_file(const std::string& name);

/// Runs a script of tests/oracles. Its status is 77 if a Python package is missing.
Outcome run_oracle(const std::string& name, const std::vector<std::string>& arguments);

/// The program's own error messages in `outcome`, without the launcher's.
std::vector<std::string> errors_of(const Outcome& outcome);

}  // namespace chromawalk::test
