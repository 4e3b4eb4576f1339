#pragma once

#include <atomic>
#include <deque>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "chromawalk/core/cache_line.hpp"
#include "chromawalk/io/system/output_file.hpp"
#include "chromawalk/io/text/compressor.hpp"
#include "chromawalk/io/text/text_buffer.hpp"
#include "chromawalk/mpi/store/pieces.hpp"
#include "chromawalk/mpi/store/task_order.hpp"

namespace chromawalk::mpi {

/// A text result that all ranks produce in rounds: within a round, it stands in the order of the ranks.
/// Each rank writes its own parts of a file that all can reach. To a pipe or any other file, the root writes
/// all.
class OrderedText {
public:
    using Write = std::function<void(std::size_t task, unsigned worker, io::TextBuffer& text)>;

    /// Collective. As for TextOutput, "" is standard output and an ending such as ".gz" compresses.
    OrderedText(Job& job, const std::string& path, std::string_view header = "");

    /// For a cluster of one. `sink` gets the text in order, and no piece ends within the room that a task has
    /// asked for.
    OrderedText(Job& job, io::TextBuffer::Sink sink);

    /// Runs tasks on all threads, and adds their text to this rank's part of the round, in their order.
    void write(std::size_t tasks, const Write& run);

    /// Collective.
    void end_round();

    /// Collective. A round with the text of all ranks' pieces.
    void append(Pieces& pieces);

    /// Of this rank so far, before compression.
    [[nodiscard]] std::uint64_t text_bytes() const { return text_bytes_; }

    /// Collective.
    void commit();

private:
    /// One thread's.
    struct alignas(unshared) Writer {
        Writer(OrderedText& owner, const std::string& path);

        io::TextBuffer text;
        std::unique_ptr<io::Compressor> compressor;
        std::size_t task = 0;
    };

    void add(std::string_view bytes);
    void write_directly(std::string_view bytes);
    [[nodiscard]] std::string read_held(std::uint64_t message);

    Job& job_;
    std::optional<io::OutputFile> file_;
    io::TextBuffer::Sink sink_;
    bool is_shared_ = false;
    std::deque<Writer> writers_;
    std::optional<TaskOrder> order_;
    std::atomic<std::uint64_t> text_bytes_ = 0;
    std::string unwritten_;         // so that a run that fails early has printed nothing
    SpillBuffer held_;              // this rank's part of the round, until its place is known
    std::uint64_t file_bytes_ = 0;  // of a shared file, before this round
};

}  // namespace chromawalk::mpi
