#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#include "chromawalk/io/store/pages.hpp"
#include "chromawalk/io/store/store_reader.hpp"
#include "chromawalk/io/store/store_writer.hpp"
#include "chromawalk/io/system/pending_file.hpp"
#include "chromawalk/mpi/store/pieces.hpp"

namespace chromawalk::mpi {

/// Whether ranks read each other's writes back, and compare them with the checksums, before a file appears.
enum class ReadBack : std::uint8_t { skip, verify };

/// One HDF5 file that all ranks write together. It appears at commit(), or never. Every call is collective.
class SharedFile {
public:
    SharedFile(Job& job, const std::string& path, io::Format format);

    void set(const io::Attributes& attributes);

    /// Each rank writes its own pieces, as an array of `Element`.
    template <class Element = std::uint64_t>
    void add(std::string_view name, Pieces& pieces) {
        add_pieces({.name = std::string(name),
                    .element_bytes = sizeof(Element),
                    .is_real = std::is_floating_point_v<Element>},
                   pieces);
    }

    /// Not collective. Writes whole rows of a matrix, from the row `first` on.
    using WriteRows = std::function<void(std::uint64_t first, std::span<const std::uint32_t> values)>;

    /// A matrix whose rows the ranks write, as they get them, within `fill`.
    void add_matrix(std::string_view name, std::uint64_t rows, std::uint64_t columns,
                    const std::function<void(const WriteRows& write_rows)>& fill);

    /// Each rank copies a part of a dataset, and the copy is verified.
    void copy(const io::StoreReader& source, std::string_view name) { copy(source, name, name); }
    void copy(const io::StoreReader& source, std::string_view name, std::string_view new_name);

    void commit(io::Durability durability = io::Durability::synced, ReadBack read_back = ReadBack::skip);

private:
    [[nodiscard]] std::string create(const std::string& path);
    void add_pieces(io::Dataset dataset, Pieces& pieces);
    void write_apart(Range own, Pieces& pieces);
    void write_collectively(Range own, Pieces& pieces);
    void begin(const io::Dataset& dataset, std::uint64_t columns = 0);
    void write(std::uint64_t offset, std::span<const std::byte> bytes);
    void end(std::uint32_t checksum);
    void write_words(std::uint64_t first, std::span<const std::uint64_t> words);

    Job& job_;
    Cluster& cluster_;
    std::string path_;
    io::Format format_;
    std::optional<io::PendingFile> pending_;  // on the root
    std::string temporary_;
    io::StoreWriter writer_;
    io::Dataset dataset_;
    std::vector<io::Page> pages_;  // what this rank has written of it
};

/// Collective. The first dataset that fails its checksum, if any. Each rank reads the part of the rank
/// farthest from it, so that a file just written is not read from its writer's cache.
[[nodiscard]] std::optional<std::string> first_damaged(Cluster& cluster, const io::StoreReader& file);

/// Collective. Throws if there is one.
inline void verify_checksums(Cluster& cluster, const io::StoreReader& file) {
    if (const std::optional<std::string> name = first_damaged(cluster, file))
        throw file.fails_checksum(*name);
}

}  // namespace chromawalk::mpi
