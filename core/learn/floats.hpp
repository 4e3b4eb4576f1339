#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#ifdef __AVX2__
#include <immintrin.h>
#endif

// Arithmetic on a register of reals at a time, in the compiler's vector types.
namespace chromawalk::learn {

#ifdef __AVX2__
inline constexpr std::size_t lanes = 8;
#else
inline constexpr std::size_t lanes = 4;
#endif

using Floats = float __attribute__((vector_size(4 * lanes)));
using Integers = std::int32_t __attribute__((vector_size(4 * lanes)));

[[nodiscard]] inline Floats splat(float value) {
    return value - Floats{};
}

[[nodiscard]] inline float total(Floats values) {
    float sum = 0;
    for (std::size_t lane = 0; lane < lanes; ++lane) sum += values[lane];
    return sum;
}

/// Lane i of the result is total(values[i]).
[[nodiscard]] inline Floats totals(const std::array<Floats, lanes>& values) {
#ifdef __AVX2__
    const auto pairs = [](Floats a, Floats b) -> Floats {
        return _mm256_shuffle_ps(a, b, 0x88) + _mm256_shuffle_ps(a, b, 0xdd);
    };
    const Floats low = pairs(pairs(values[0], values[1]), pairs(values[2], values[3]));
    const Floats high = pairs(pairs(values[4], values[5]), pairs(values[6], values[7]));
    return _mm256_blend_ps(low, high, 0xf0) + _mm256_permute2f128_ps(low, high, 0x21);
#else
    return Floats{total(values[0]), total(values[1]), total(values[2]), total(values[3])};
#endif
}

[[nodiscard]] inline Floats absolute(Floats values) {
    return reinterpret_cast<Floats>(reinterpret_cast<Integers>(values) & 0x7fffffff);
}

/// -1, 0 or 1.
[[nodiscard]] inline Floats sign(Floats values) {
    return __builtin_convertvector((values < 0) - (values > 0), Floats);
}

[[nodiscard]] inline Floats square_root(Floats values) {
#ifdef __AVX2__
    return _mm256_sqrt_ps(values);
#else
    for (std::size_t lane = 0; lane < lanes; ++lane) values[lane] = __builtin_sqrtf(values[lane]);
    return values;
#endif
}

struct Logistic {
    Floats chance;    ///< 1 / (1 + e^-x)
    Floats softplus;  ///< log(1 + e^x)
};

/// To about four digits. NaN stays NaN in `softplus`.
[[nodiscard]] inline Logistic logistic(Floats x) {
    // e^-|x| is 2^whole, made from its bits, times a polynomial for 2^part. The floor keeps it normal.
    const Floats power = absolute(x) < 40 ? absolute(x) * -1.44269504F : splat(-57.7F);
    const Integers whole = __builtin_convertvector(power - 0.5F, Integers);
    const Floats part = power - __builtin_convertvector(whole, Floats);
    const Floats small = reinterpret_cast<Floats>((whole + 127) << 23) *
                         (1 + part * (0.693147F + part * (0.240227F + part * (0.0555F + part * 0.0096F))));

    const Floats ratio = small / (2 + small);  // log(1 + small) = 2 atanh(ratio)
    const Floats square = ratio * ratio;
    const Floats log = ratio * (2 + square * (2.F / 3 + square * (2.F / 5 + square * (2.F / 7))));
    return {(x < 0 ? small : splat(1)) / (1 + small), (x < 0 ? Floats{} : x) + log};
}

}  // namespace chromawalk::learn
