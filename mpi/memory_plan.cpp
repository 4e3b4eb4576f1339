#include "chromawalk/mpi/memory_plan.hpp"

#include <algorithm>

#include "chromawalk/core/error.hpp"
#include "chromawalk/core/range.hpp"
#include "chromawalk/io/log.hpp"

namespace chromawalk::mpi {
namespace {

constexpr std::uint64_t mebibyte = 1U << 20;

}  // namespace

std::uint64_t MemoryPlan::reserve() const {
    return (40 + 8 * std::uint64_t{threads_}) * mebibyte;
}

void MemoryPlan::require_labels(std::uint64_t labels) const {
    // The column sample and the panels grow with the labels once those are many, and are bounded before that.
    const std::uint64_t least = std::max(96 * mebibyte, labels * (1800 + 128 * std::uint64_t{threads_}));
    if (least <= usable()) return;
    refuse(least, labels == 0 ? fmt::format("{} thread{}", threads_, threads_ == 1 ? "" : "s")
                              : fmt::format("{} labels", io::show_count(labels)));
}

void MemoryPlan::require_working(std::uint64_t bytes, std::string_view purpose) const {
    if (bytes > working()) refuse(divide_up(bytes, 45) * 100, purpose);
}

void MemoryPlan::refuse(std::uint64_t usable_bytes, std::string_view purpose) const {
    throw Error("{}M of memory per rank is too little for {}: it takes --memory {}M or more", cap_ / mebibyte,
                purpose, divide_up(reserve() + usable_bytes, mebibyte));
}

}  // namespace chromawalk::mpi
