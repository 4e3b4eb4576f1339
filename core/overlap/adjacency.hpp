#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <string_view>
#include <vector>

namespace chromawalk::overlap {

using ReadId = std::uint32_t;
using OverlapId = std::uint32_t;

/// An oriented read: twice the read, plus one for its reverse complement.
using Vertex = std::uint32_t;

/// An overlap in one direction: twice the overlap, plus one unless the direction is the canonical one.
using EdgeId = std::uint32_t;

[[nodiscard]] constexpr Vertex oriented(ReadId read, bool backwards = false) {
    return 2 * read + (backwards ? 1 : 0);
}
[[nodiscard]] constexpr ReadId read_of(Vertex vertex) {
    return vertex / 2;
}
[[nodiscard]] constexpr bool is_reverse(Vertex vertex) {
    return vertex % 2 != 0;
}

/// Of a vertex or an edge.
[[nodiscard]] constexpr std::uint32_t reverse(std::uint32_t number) {
    return number ^ 1U;
}

/// Reverse symmetry: u -> v and reverse(v) -> reverse(u) are one overlap. This picks one of the two.
[[nodiscard]] constexpr bool is_canonical(Vertex from, Vertex to) {
    return from <= reverse(to);
}

/// A neighbour, and the edge that joins it.
struct Arc {
    Vertex vertex = 0;
    EdgeId edge = 0;

    friend constexpr bool operator==(Arc, Arc) = default;
};

enum class Representation : std::uint8_t { dga, dgs, dgf, bg, uga };

inline constexpr std::array<std::string_view, 5> representation_names{"dga", "dgs", "dgf", "bg", "uga"};

[[nodiscard]] Representation representation_named(std::string_view name);

/// Which oriented reads overlap. All representations give the same arcs, each in an order of its own.
/// An overlap of a read with its own reverse is its own mirror image, and has the even edge only.
class Adjacency {
public:
    Adjacency() = default;
    Adjacency(const Adjacency&) = delete;
    Adjacency& operator=(const Adjacency&) = delete;
    virtual ~Adjacency() = default;

    /// Reads that go must have no overlaps.
    virtual void resize(ReadId reads) = 0;

    /// `from` -> `to` is canonical.
    virtual void link(Vertex from, Vertex to, OverlapId overlap) = 0;
    virtual void unlink(Vertex from, Vertex to, OverlapId overlap) = 0;

    /// Both replace the content of `arcs`.
    virtual void successors(Vertex vertex, std::vector<Arc>& arcs) const = 0;
    virtual void predecessors(Vertex vertex, std::vector<Arc>& arcs) const;

    [[nodiscard]] virtual std::optional<EdgeId> find(Vertex from, Vertex to) const = 0;

    /// Frees the room that lists keep for growing.
    virtual void shrink() = 0;

    /// All that is allocated, spare room included.
    [[nodiscard]] virtual std::uint64_t bytes() const = 0;
};

[[nodiscard]] std::unique_ptr<Adjacency> make_adjacency(Representation representation);

}  // namespace chromawalk::overlap
