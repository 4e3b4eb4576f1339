#include "chromawalk/mpi/store/ordered_text.hpp"

#include <cassert>
#include <utility>
#include <vector>

namespace chromawalk::mpi {
namespace {

constexpr std::size_t message_bytes = 1U << 20;

}  // namespace

// Each piece of text is a member of its own in a compressed file, so all threads compress.
OrderedText::Writer::Writer(OrderedText& owner, const std::string& path)
    : text([this, &owner](std::string_view piece) {
          owner.text_bytes_ += piece.size();
          owner.order_->put(task, compressor ? compressor->compress(piece, true) : piece);
      }),
      compressor(io::compressor_for(path)) {}

OrderedText::OrderedText(Job& job, const std::string& path, std::string_view header)
    : job_(job), held_(job.pages) {
    Cluster& cluster = job.cluster;
    const std::string temporary =
        cluster.broadcast(cluster.is_root() ? file_.emplace(path).temporary_path() : "");
    if (!cluster.is_root() && !temporary.empty()) {
        if (auto joined = io::OutputFile::join(path, temporary)) file_.emplace(std::move(*joined));
    }
    is_shared_ = cluster.sum(file_ ? 1 : 0) == cluster.size() && cluster.size() > 1;
    if (!is_shared_ && !cluster.is_root()) file_.reset();

    while (writers_.size() < job.workers.count()) writers_.emplace_back(*this, path);
    io::Compressor* compressor = writers_.front().compressor.get();
    if (cluster.is_root()) add(compressor != nullptr ? compressor->compress(header, true) : header);
}

OrderedText::OrderedText(Job& job, io::TextBuffer::Sink sink)
    : job_(job), sink_(std::move(sink)), held_(job.pages) {
    assert(job.cluster.size() == 1);
    while (writers_.size() < job.workers.count()) writers_.emplace_back(*this, "");
}

void OrderedText::write(std::size_t tasks, const Write& run) {
    job_.log.erase_bar();
    order_.emplace([this](std::string_view bytes) { add(bytes); }, message_bytes * job_.workers.count());
    std::atomic<std::size_t> next = 0;  // a number is taken only by a task that will finish or cancel
    job_.workers.for_each(tasks, [&](std::size_t, unsigned worker) {
        Writer& writer = writers_[worker];
        try {
            run(writer.task = next++, worker, writer.text);
            writer.text.flush();
            order_->finish(writer.task);
        } catch (...) {
            order_->cancel();
            throw;
        }
    });
}

void OrderedText::add(std::string_view bytes) {
    if (sink_) return sink_(bytes);
    if (file_ && !is_shared_) return write_directly(bytes);
    held_.append(std::as_bytes(std::span(bytes)));
}

void OrderedText::write_directly(std::string_view bytes) {
    constexpr std::size_t least_write = 1U << 16;
    if (unwritten_.size() + bytes.size() < least_write) {
        unwritten_ += bytes;
        return;
    }
    file_->write(unwritten_);
    unwritten_.clear();
    file_->write(bytes);
}

std::string OrderedText::read_held(std::uint64_t message) {
    const Range range = Range{0, held_.size()}.block(message, message_bytes);
    std::string bytes(range.size(), '\0');
    held_.read(range.begin, std::as_writable_bytes(std::span(bytes)));
    return bytes;
}

void OrderedText::end_round() {
    Cluster& cluster = job_.cluster;
    job_.log.erase_bar();
    const std::vector<std::uint64_t> sizes = cluster.all_gather(held_.size());
    for (unsigned rank = 0; rank < cluster.size(); file_bytes_ += sizes[rank++]) {
        const bool is_own = rank == cluster.rank();
        if (is_shared_ && !is_own) continue;
        if (is_shared_) file_->seek(file_bytes_);
        for (std::uint64_t message = 0; message < divide_up(sizes[rank], message_bytes); ++message) {
            if (is_shared_) {
                file_->write(read_held(message));
            } else if (const std::string bytes = cluster.send_to_root(is_own ? read_held(message) : "", rank);
                       file_) {
                write_directly(bytes);
            }
        }
    }
    held_.clear();
}

void OrderedText::append(Pieces& pieces) {
    write(1, [&](std::size_t, unsigned, io::TextBuffer& text) {
        pieces.drain([&](const bits::BitString& chunk) {
            text.append({reinterpret_cast<const char*>(chunk.words().data()), chunk.size() / 8});
        });
    });
    end_round();
}

void OrderedText::commit() {
    end_round();
    if (file_ && !job_.cluster.is_root()) file_->commit();
    job_.cluster.barrier();
    if (!job_.cluster.is_root() || !file_) return;
    file_->write(unwritten_);
    file_->commit();
}

}  // namespace chromawalk::mpi
