// fuzz_tests --target=NAME CORPUS_FOLDER [libFuzzer's options]. Without a target, it lists their names.
#include <cstdint>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <iostream>

#include "fuzz/target.hpp"

namespace {

using chromawalk::fuzz::Target;

const Target* chosen = nullptr;

void sow(const Target& target, const std::filesystem::path& corpus) {
    std::filesystem::create_directories(corpus);
    for (std::size_t i = 0; i < target.seeds().size(); ++i) {
        std::ofstream(corpus / ("seed-" + std::to_string(i)), std::ios::binary) << target.seeds()[i];
    }
}

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerInitialize(const int* count, char*** words) {
    const std::vector<std::string> arguments(*words + 1, *words + *count);
    for (const auto& [name, target] : Target::all()) {
        if (!arguments.empty() && arguments[0] == "--target=" + std::string(name)) chosen = target;
    }
    if (chosen == nullptr) {
        for (const auto& entry : Target::all()) std::cout << entry.first << '\n';
        std::exit(arguments.empty() ? 0 : 2);
    }
    if (arguments.size() > 1 && !arguments[1].starts_with('-') &&
        !std::filesystem::is_regular_file(arguments[1])) {
        sow(*chosen, arguments[1]);
    }
    return 0;
}

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    static_cast<void>(chosen->refusal({reinterpret_cast<const char*>(data), size}));
    return 0;
}
