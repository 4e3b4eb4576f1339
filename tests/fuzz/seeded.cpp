// fuzz_tests [TARGET [RUNS]]: the same mutations of each target's seeds on every run, without libFuzzer.
#include <cstdio>
#include <exception>
#include <random>

#include <fmt/format.h>

#include "fuzz/target.hpp"

namespace chromawalk::fuzz {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view tokens[] = {
    "\t",   "\n",   "\r",     " ",      ",",   ";",     "\"",         "'",          "#",
    "%",    "+",    "-",      "*",      ">",   "@",     "0",          "-1",         "\0"sv,
    "\xff", "\xe9", "\u00a0", "\ufeff", "NaN", "1e999", "2147483647", "4294967296", "18446744073709551615"};

void mutate(std::string& bytes, const std::vector<std::string>& seeds, std::mt19937& random) {
    const std::size_t at = random() % (bytes.size() + 1);
    const std::size_t length = random() % 8;
    const std::string& other = seeds[random() % seeds.size()];
    const std::size_t from = random() % (other.size() + 1);
    switch (random() % 8) {
        case 0:
            bytes.resize(at);
            break;
        case 1:
            bytes.erase(at, length);
            break;
        case 2:
            bytes.insert(at, other, from, 8 * length);
            break;
        case 3:
        case 4:
            if (at < bytes.size()) bytes[at] = static_cast<char>(bytes[at] ^ 1 << length);
            break;
        default:
            bytes.replace(at, length % 3, tokens[random() % std::size(tokens)]);
    }
}

bool passes(std::string_view name, const Target& target, unsigned long runs) {
    std::mt19937 random(1);
    std::string bytes;
    try {
        for (const std::string& seed : target.seeds()) {
            const std::string refusal = target.refusal(bytes = seed);
            expect(refusal.empty(), "a seed is accepted, but: " + refusal);
        }
        unsigned long refused = 0;
        for (unsigned long run = 0; run < runs; ++run) {
            bytes = target.seeds()[run % target.seeds().size()];
            for (auto left = 1 + random() % 4; left > 0; --left) mutate(bytes, target.seeds(), random);
            refused += target.refusal(bytes).empty() ? 0 : 1;
        }
        expect(refused > 0, "some of the mutated inputs are refused");
        fmt::print("{} of {} refused\n", refused, runs);
        return true;
    } catch (const std::exception& fault) {
        std::string escaped;
        for (const char c : bytes) escaped += fmt::format("\\x{:02x}", static_cast<unsigned char>(c));
        fmt::print("FAILED: {}\nthe input of {}: {}\n", fault.what(), name, escaped);
        return false;
    }
}

}  // namespace
}  // namespace chromawalk::fuzz

int main(int argc, char** argv) {
    unsigned passed = 0;
    unsigned failed = 0;
    for (const auto& [name, target] : chromawalk::fuzz::Target::all()) {
        if (argc > 1 && name != argv[1]) continue;
        fmt::print("{}: ", name);
        static_cast<void>(std::fflush(stdout));  // A crash must show whose it is.
        ++(chromawalk::fuzz::passes(name, *target, argc > 2 ? std::stoul(argv[2]) : 3000) ? passed : failed);
    }
    return passed > 0 && failed == 0 ? 0 : 1;
}
