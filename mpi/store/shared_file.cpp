#include "chromawalk/mpi/store/shared_file.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <utility>

#include <unistd.h>

#include "chromawalk/core/hash.hpp"
#include "chromawalk/io/system/machine.hpp"
#include "chromawalk/mpi/runtime/collectives.hpp"

namespace chromawalk::mpi {
namespace {

constexpr std::uint64_t buffer_bytes = 1U << 20;

/// A word that may hold bits of several ranks.
struct SharedWord {
    std::uint64_t index;
    std::uint64_t bits;
};

}  // namespace

SharedFile::SharedFile(Job& job, const std::string& path, io::Format format)
    : job_(job),
      cluster_(job.cluster),
      path_(path),
      format_(format),
      temporary_(create(path)),
      writer_(temporary_, path, format, job.cluster.communicator()) {}

std::string SharedFile::create(const std::string& path) {
    if (cluster_.is_root()) pending_.emplace(path);
    std::string temporary = cluster_.broadcast(pending_ ? pending_->temporary_path() : "");
    if (access(temporary.c_str(), W_OK) != 0) {
        throw Error("{}: rank {} cannot reach it (it must be on storage that all nodes share)", path,
                    cluster_.rank());
    }
    cluster_.barrier();
    if (cluster_.nodes().size() > 1) {
        // A file is striped when it is made, so there MPI-IO must make it.
        if (pending_ && io::is_on_network(temporary)) unlink(temporary.c_str());
        cluster_.barrier();
    }
    return temporary;
}

void SharedFile::set(const io::Attributes& attributes) {
    cluster_.barrier();
    writer_.set(attributes);
}

void SharedFile::begin(const io::Dataset& dataset, std::uint64_t columns) {
    cluster_.barrier();
    writer_.begin(dataset, columns);
    if (cluster_.is_root()) writer_.reserve();
    cluster_.barrier();
    dataset_ = dataset;
    if (format_.has_pages && io::Page::has_table(dataset))
        pages_.resize(divide_up(dataset.bytes(), io::Page::bytes));
}

void SharedFile::write(std::uint64_t offset, std::span<const std::byte> bytes) {
    writer_.write(offset, bytes);
    if (!pages_.empty()) io::add_to_pages(dataset_, offset, bytes, pages_);
}

void SharedFile::end(std::uint32_t checksum) {
    writer_.end(checksum);
    std::vector<io::Page> own = std::exchange(pages_, {});
    if (own.empty()) return;

    // Each rank completes and writes a share of the page table.
    struct Share {
        std::uint64_t index;
        io::Page page;
    };
    const Range all{0, own.size()};
    PerRank<Share> shares(cluster_.size());
    for (std::uint64_t index = 0; index < own.size(); ++index) {
        if (own[index] != io::Page())
            shares[all.part_of(index, cluster_.size())].push_back({index, own[index]});
    }
    const Range written = cluster_.share(all);
    own.assign(written.size(), {});
    for (const std::vector<Share>& of_rank : alltoallv(cluster_, std::move(shares))) {
        for (const Share& share : of_rank) own[share.index - written.begin] += share.page;
    }
    begin({io::Page::table_of(dataset_.name), sizeof(std::uint32_t), 8 * sizeof(io::Page) * all.size()});
    pages_.clear();
    writer_.write(sizeof(io::Page) * written.begin, std::as_bytes(std::span(own)));
    writer_.end(cluster_.exclusive_or(writer_.checksum()));
}

void SharedFile::write_words(std::uint64_t first, std::span<const std::uint64_t> words) {
    const std::span<const std::byte> bytes = std::as_bytes(words);
    write(8 * first, bytes.first(std::min(bytes.size(), dataset_.bytes() - 8 * first)));
}

void SharedFile::add_pieces(io::Dataset dataset, Pieces& pieces) {
    const Range own = cluster_.exscan(pieces.bits());
    std::array most{own.end, own.size()};
    cluster_.max(most);
    dataset.bits = most[0];
    begin(dataset);
    job_.count_held(own.size() / 8);
    if (most[1] < 8 * io::stripe_bytes) {
        write_collectively(own, pieces);
    } else {
        write_apart(own, pieces);
    }
    end(cluster_.exclusive_or(writer_.checksum()));
}

// Ranks that write into one stripe take turns at its lock. So small pieces go to one rank for each stripe,
// with the number of their first word before them.
void SharedFile::write_collectively(Range own, Pieces& pieces) {
    constexpr std::uint64_t stripe_words = io::stripe_bytes / 8;
    const Range all{0, divide_up(dataset_.bits, 64)};
    const Range stripes{0, divide_up(all.size(), stripe_words)};
    const std::uint64_t first_writer = mix(hash_text(dataset_.name), dataset_.bits) % cluster_.size();
    const auto writer_of = [&](std::uint64_t stripe) {
        return (first_writer + cluster_.size() * stripe / stripes.size()) % cluster_.size();
    };

    bits::BitString content(own.begin % 64);
    pieces.drain([&](const bits::BitString& chunk) { content.append(chunk); });
    PerRank<std::uint64_t> lists(cluster_.size());
    std::span<const std::uint64_t> words =
        content.words().first(own.empty() ? 0 : divide_up(content.size(), 64));
    for (std::uint64_t first = own.begin / 64; !words.empty();) {
        const std::size_t count = std::min(words.size(), stripe_words - first % stripe_words);
        std::vector<std::uint64_t>& list = lists[writer_of(first / stripe_words)];
        list.push_back(first);
        list.insert(list.end(), words.begin(), words.begin() + static_cast<std::ptrdiff_t>(count));
        first += count;
        words = words.subspan(count);
    }

    Range stripe;
    std::vector<std::uint64_t> joined;
    for (const std::vector<std::uint64_t>& list : alltoallv(cluster_, std::move(lists))) {
        if (list.empty()) continue;
        stripe = all.block(list.front() / stripe_words, stripe_words);
        joined.resize(stripe.size());
        for (std::size_t word = 1; word < list.size(); ++word)
            joined[list.front() - stripe.begin + word - 1] |= list[word];
    }
    if (!joined.empty()) write_words(stripe.begin, joined);
}

// A rank's first and last word may hold bits of others. The rank with the last bit of such a word writes it.
void SharedFile::write_apart(Range own, Pieces& pieces) {
    std::vector<SharedWord> shared;
    std::uint64_t next_word = own.begin / 64;
    bits::BitString buffer(own.begin % 64);
    const auto flush = [&] {
        std::span<const std::uint64_t> full = buffer.words().first(buffer.size() / 64);
        if (!full.empty() && 64 * next_word < own.begin) {
            shared.push_back({next_word++, full.front()});
            full = full.subspan(1);
        }
        write_words(next_word, full);
        next_word += full.size();
        buffer = buffer.slice({buffer.size() / 64 * 64, buffer.size()});
        cluster_.poll();
    };
    pieces.drain([&](const bits::BitString& chunk) {
        buffer.append(chunk);
        if (buffer.size() >= 8 * buffer_bytes) flush();
    });
    flush();
    if (!buffer.empty()) shared.push_back({next_word, buffer.words().front()});

    std::map<std::uint64_t, std::uint64_t> joined;
    for (const SharedWord word : allgatherv(cluster_, shared)) joined[word.index] |= word.bits;
    for (const auto& [index, word] : joined) {
        if (own.contains(std::min(64 * index + 64, dataset_.bits) - 1)) write_words(index, {&word, 1});
    }
}

void SharedFile::add_matrix(std::string_view name, std::uint64_t rows, std::uint64_t columns,
                            const std::function<void(const WriteRows& write_rows)>& fill) {
    constexpr unsigned element_bytes = sizeof(std::uint32_t);
    begin({std::string(name), element_bytes, rows * columns * 8 * element_bytes}, columns);
    fill([&](std::uint64_t first, std::span<const std::uint32_t> values) {
        write(first * columns * element_bytes, std::as_bytes(values));
    });
    end(cluster_.exclusive_or(writer_.checksum()));
}

void SharedFile::copy(const io::StoreReader& source, std::string_view name, std::string_view new_name) {
    io::Dataset dataset = source.dataset(name);
    dataset.name = new_name;
    begin(dataset);
    const Range blocks = cluster_.share({0, divide_up(dataset.bytes(), buffer_bytes)});
    for (std::uint64_t index = blocks.begin; index < blocks.end; ++index) {
        const Range block = Range{0, dataset.bytes()}.block(index, buffer_bytes);
        write(block.begin, source.read<std::byte>(name, block));
        cluster_.poll();
    }
    const std::uint32_t checksum = cluster_.exclusive_or(writer_.checksum());
    if (checksum != dataset.checksum) throw source.fails_checksum(name);
    end(checksum);
}

void SharedFile::commit(io::Durability durability, ReadBack read_back) {
    const bool verifies = read_back == ReadBack::verify && cluster_.size() > 1;
    const bool leaves_node = verifies && cluster_.nodes().size() > 1;
    cluster_.barrier();
    writer_.close(leaves_node ? io::Durability::synced : durability);
    if (leaves_node) writer_.drop_from_cache();
    cluster_.barrier();
    if (const auto lost = verifies ? first_damaged(cluster_, {temporary_, format_}) : std::nullopt) {
        throw Error(
            "{}: /{} does not read back as it was written, so the file system has lost a write (run the same "
            "command again)",
            path_, *lost);
    }
    if (pending_) pending_->commit(durability);
    cluster_.barrier();
}

std::optional<std::string> first_damaged(Cluster& cluster, const io::StoreReader& file) {
    const unsigned part = (cluster.rank() + cluster.size() / 2) % cluster.size();
    for (const io::Dataset& dataset : file.datasets()) {
        const std::uint32_t own = file.checksum_of_part(dataset.name, part, cluster.size());
        if (cluster.exclusive_or(own) != dataset.checksum) return dataset.name;
    }
    return std::nullopt;
}

}  // namespace chromawalk::mpi
