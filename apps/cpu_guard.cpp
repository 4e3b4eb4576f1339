// Runs before any other code of the program or of its libraries. It calls no inline function, since the
// linker might pick a copy that was compiled for the newer CPU.

#include <unistd.h>

namespace {

void require_tuned_instructions(int /*argc*/, char** /*argv*/, char** /*environment*/) {
    __builtin_cpu_init();
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2") &&
        __builtin_cpu_supports("fma") && __builtin_cpu_supports("popcnt")) {
        return;
    }
    static constexpr auto& message =
        "chromawalk: this build needs a CPU with AVX2, BMI2 and FMA, which this one lacks "
        "(build it again with -DCHROMAWALK_PORTABLE=ON)\n";
    [[maybe_unused]] const ssize_t written = write(STDERR_FILENO, message, sizeof message - 1);
    _exit(1);
}

[[gnu::used, gnu::section(".preinit_array")]] const auto guard = &require_tuned_instructions;

}  // namespace
