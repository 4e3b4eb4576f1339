#include "chromawalk/mpi/runtime/memory_plan.hpp"

#include <algorithm>

#include "chromawalk/core/error.hpp"
#include "chromawalk/core/range.hpp"
#include "chromawalk/io/system/log.hpp"

namespace chromawalk::mpi {
namespace {

constexpr std::uint64_t mebibyte = 1U << 20;

}  // namespace

std::uint64_t MemoryPlan::reserve() const {
    // The queues and messages for another rank.
    const std::uint64_t per_rank = (160 + 3 * std::uint64_t{threads_}) << 10;
    return (40 + 8 * std::uint64_t{threads_}) * mebibyte + ranks_ * per_rank;
}

void MemoryPlan::require_labels(std::uint64_t labels) const {
    // The column sample and the panels grow with the labels once those are many, and are bounded before that.
    const std::uint64_t least = std::max(96 * mebibyte, labels * (1800 + 128 * std::uint64_t{threads_}));
    if (least <= usable()) return;
    refuse(least, labels == 0 ? io::show_count(threads_, "thread") : io::show_count(labels, "label"));
}

void MemoryPlan::require_working(std::uint64_t bytes, std::string_view purpose) const {
    if (bytes > working()) refuse(divide_up(bytes, 45) * 100, purpose);
}

void MemoryPlan::refuse(std::uint64_t usable_bytes, std::string_view purpose) const {
    throw Error("{} of memory per rank is too little for {}: it takes --memory {}M or more",
                cap_ < mebibyte ? io::show_count(cap_, "byte") : fmt::format("{}M", cap_ / mebibyte), purpose,
                divide_up(reserve() + set_aside_ + usable_bytes, mebibyte));
}

}  // namespace chromawalk::mpi
