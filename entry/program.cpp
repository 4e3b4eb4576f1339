#include <cstdio>

#include "variant.hpp"

extern "C" int tuned_entry(int argc, char** argv);
extern "C" [[gnu::weak]] int portable_entry(int argc, char** argv);

int main(int argc, char** argv) {
    using namespace chromawalk::entry;
    if (auto* const run = start_variant(&tuned_entry, &portable_entry)) return run(argc, argv);
    static_cast<void>(std::fprintf(stderr, "chromawalk: %s\n", old_cpu_message));
    return 1;
}
