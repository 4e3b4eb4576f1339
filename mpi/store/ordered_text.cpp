#include "chromawalk/mpi/store/ordered_text.hpp"

#include <utility>
#include <vector>

namespace chromawalk::mpi {

OrderedText::OrderedText(Job& job, const std::string& path, std::string_view header) : job_(job) {
    if (job.cluster.is_root()) output_.emplace(path).write(header);
    job.cluster.barrier();
}

void OrderedText::append(Pieces& pieces) {
    constexpr std::size_t message_bytes = 1U << 20;
    Cluster& cluster = job_.cluster;
    const auto as_text = [](const bits::BitString& chunk) {
        return std::string_view(reinterpret_cast<const char*>(chunk.words().data()), chunk.size() / 8);
    };
    job_.log.erase_bar();
    if (output_) pieces.drain([&](const bits::BitString& chunk) { output_->write(as_text(chunk)); });

    const std::vector<std::uint64_t> sizes = cluster.all_gather(pieces.bits() / 8);
    for (unsigned rank = 1; rank < cluster.size(); ++rank) {
        if (rank != cluster.rank()) {
            for (std::uint64_t left = divide_up(sizes[rank], message_bytes); left > 0; --left) {
                const std::string text = cluster.send_to_root("", rank);
                if (output_) output_->write(text);
            }
            continue;
        }
        std::string text;
        pieces.drain([&](const bits::BitString& chunk) {
            for (text += as_text(chunk); text.size() >= message_bytes; text.erase(0, message_bytes)) {
                static_cast<void>(cluster.send_to_root(text.substr(0, message_bytes), rank));
            }
        });
        if (!text.empty()) static_cast<void>(cluster.send_to_root(std::move(text), rank));
    }
}

void OrderedText::commit() {
    job_.cluster.barrier();
    if (output_) output_->commit();
}

}  // namespace chromawalk::mpi
