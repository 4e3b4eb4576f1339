#pragma once

#include <optional>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "chromawalk/io/text/text_block.hpp"
#include "chromawalk/mpi/runtime/job.hpp"

namespace chromawalk::mpi {

/// The text of a graph, which the root reads and deals in blocks to all threads of all ranks.
class DealtText {
public:
    /// Collective.
    DealtText(Job& job, const std::string& path, std::size_t block_bytes);

    /// What messages call the file.
    [[nodiscard]] const std::string& name() const { return name_; }

    /// The first lines, as UTF-8, to tell the format from. They are dealt like the others.
    [[nodiscard]] const std::string& head() const { return head_; }

    /// Collective. In each round, threads call `parse(block)` while the root reads on; then every rank calls
    /// `adopt(results)` with its own, which may be none. A lower rank has the earlier blocks of a round.
    template <class Parse, class Adopt>
    void for_each_round(Parse parse, Adopt adopt) {
        for (Blocks blocks = deal(); job_.cluster.max(blocks.size()) > 0; blocks = deal()) {
            std::vector<std::invoke_result_t<Parse, io::TextBlock>> results(blocks.size());
            job_.workers.for_each(blocks.size() + 1, [&](std::size_t task, unsigned) {
                if (task == 0) return read_ahead();
                results[task - 1] = parse(std::move(blocks[task - 1]));
            });
            adopt(results);
            job_.progress(lines_ ? lines_->line() : 0, 0);
        }
    }

    /// Instead of dealing, the root calls `read(first block, the lines after it)`.
    template <class Read>
    void read_on_root(Read read) {
        if (lines_) read(std::move(ahead_.front()), *lines_);
    }

private:
    using Blocks = std::vector<io::TextBlock>;

    void read_ahead();
    Blocks deal();

    Job& job_;
    std::size_t block_bytes_;
    std::optional<io::LineReader> lines_;  // on the root
    Blocks ahead_;
    std::size_t blocks_per_thread_ = 0;
    std::string name_;
    std::string head_;
};

}  // namespace chromawalk::mpi
