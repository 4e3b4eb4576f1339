#pragma once

#include <cstddef>
#include <span>

#include "chromawalk/core/learn/floats.hpp"

/// Threads update shared rows without locks (Hogwild). Now and then an update is lost, which descent
/// forgives.
#define CHROMAWALK_LOCK_FREE __attribute__((no_sanitize("thread")))

// Small matrix products on rows that lie anywhere in memory. A row has `width` registers.
namespace chromawalk::learn {

/// products[i * stride + j] = left[i] · right[j], with a stride of right.size(). That must be a multiple of
/// `lanes` / 2, and left.size() must be even.
void dot_rows(std::span<Floats* const> left, std::span<Floats* const> right, std::size_t width,
              float* products);

/// Where a kernel finds the factor for target i and source j.
struct Factors {
    const float* values;
    std::size_t target_step;
    std::size_t source_step;
};

/// targets[i] += the sum over j of factor(i, j) sources[j]
void add_rows(std::span<Floats* const> targets, Factors factors, std::span<Floats* const> sources,
              std::size_t width);

}  // namespace chromawalk::learn
