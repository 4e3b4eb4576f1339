#pragma once

// The first code that runs, and all that is compiled for any x86-64 CPU in a tuned build. It picks the
// variant of the rest that this CPU can run: see cmake/EntryPoint.cmake. A variant that the build lacks is
// null.

using Initialiser = void (*)();

// NOLINTBEGIN: the linker gives these names to the ends of a section
extern "C" {
[[gnu::weak]] extern const Initialiser __start_tuned_initialisers[], __stop_tuned_initialisers[];
[[gnu::weak]] extern const Initialiser __start_portable_initialisers[], __stop_portable_initialisers[];
}
// NOLINTEND

namespace chromawalk::entry {

inline constexpr const char* old_cpu_message =
    "this build needs a CPU with AVX2, BMI2 and FMA, which this one lacks (build it again with "
    "-DCHROMAWALK_DISPATCH=ON or -DCHROMAWALK_PORTABLE=ON)";

/// Constructs the static objects of the better variant, and returns its entry point.
template <class Entry>
Entry* start_variant(Entry* tuned, Entry* portable) {
    __builtin_cpu_init();
    const bool is_tuned = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") &&
                          __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("fma") &&
                          __builtin_cpu_supports("popcnt");
    const Initialiser* next = is_tuned ? __start_tuned_initialisers : __start_portable_initialisers;
    const Initialiser* end = is_tuned ? __stop_tuned_initialisers : __stop_portable_initialisers;
    for (; next != end; ++next) (*next)();
    return is_tuned ? tuned : portable;
}

}  // namespace chromawalk::entry
