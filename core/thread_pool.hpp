#pragma once

#include <functional>

namespace chromawalk {

/// Calls `work(0)` on this thread, and offers `work(1)` to `work(threads - 1)` to a pooled thread each.
/// Offers that no thread has taken when `work(0)` returns are withdrawn; the others are awaited. `work` must
/// not throw.
///
/// The pool grows until every offer has a thread, so a nested or concurrent call never waits for another.
void run_on_pool(unsigned threads, const std::function<void(unsigned)>& work);

}  // namespace chromawalk
