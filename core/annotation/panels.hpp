#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "chromawalk/core/annotation/relations.hpp"
#include "chromawalk/core/bits/subset.hpp"
#include "chromawalk/core/block_cache.hpp"

namespace chromawalk::annotation {

/// The stored form of a panel, or of a part of one.
struct PanelCode {
    bits::BitString shape;  // the sizes that delimit the vectors in `pool`
    bits::PoolCode pool;

    void append(const PanelCode& other) {
        shape.append(other.shape);
        pool.append(other.pool);
    }

    /// Bits of any kind, with their number.
    void append_block(const bits::BitString& block) {
        shape.append_number(block.size());
        pool.lows.append(block);
    }

    template <class Archive>
    void serialize(Archive& archive, unsigned /*version*/) {
        archive& shape& pool;
    }
};

/// Takes a PanelCode apart, from front to back. Throws where its sizes contradict each other.
class PanelReader {
public:
    explicit PanelReader(PanelCode code);

    [[nodiscard]] const std::shared_ptr<const bits::Pool>& pool() const { return pool_; }
    [[nodiscard]] bool done() const { return shape_at_ == shape_.size(); }

    /// The next number of the shape, which must be at most `most`.
    [[nodiscard]] std::uint32_t number(std::uint64_t most);

    /// The next number of the shape that was written with just enough bits for those below `limit`.
    [[nodiscard]] std::uint32_t number_below(std::uint64_t limit);

    /// The next subset of the pool.
    [[nodiscard]] bits::Subset subset(std::uint32_t universe, std::uint32_t count);

    /// The next Elias-Fano code of the pool.
    [[nodiscard]] bits::EliasFanoCursor elias_fano(const bits::EliasFanoShape& shape);

    /// What PanelCode::append_block wrote.
    [[nodiscard]] bits::BitString block();

    [[noreturn]] static void refuse();

private:
    bits::BitString shape_;
    std::shared_ptr<const bits::Pool> pool_;
    std::uint64_t shape_at_ = 0;
    std::uint64_t mark_at_ = 0;
    std::uint64_t low_at_ = 0;
};

/// Consecutive rows of a matrix, numbered from 0: few enough to be built in a bounded amount of memory.
class Panel {
public:
    Panel() = default;
    Panel(const Panel&) = delete;
    Panel& operator=(const Panel&) = delete;
    virtual ~Panel() = default;

    /// Adds the labels of `rows`, in any order.
    virtual void find(const bits::Probes& rows, Relations& found) const = 0;

    [[nodiscard]] virtual std::vector<std::uint32_t> rows_of(Label label) const = 0;
};

/// A matrix made of panels of one kind, which are loaded as they are needed.
class Panels {
public:
    using Load = std::unique_ptr<Panel> (*)(PanelReader& reader, std::uint32_t rows, Label labels);
    using Read = std::function<PanelCode(std::size_t panel)>;

    /// `heights` are the panels' numbers of rows. Those in no use are dropped beyond `most_bytes`.
    Panels(std::span<const std::uint32_t> heights, Label labels, Read read, Load load,
           std::uint64_t most_bytes = ~std::uint64_t{0});

    /// About the memory of a panel whose code has so many bits.
    [[nodiscard]] static std::uint64_t bytes_for(std::uint64_t shape, std::uint64_t marks,
                                                 std::uint64_t lows) {
        return 2 * shape + bits::BitVector::bytes_for(marks) +
               lows / 8;  // a node grows from 20 bits to 40 bytes
    }

    [[nodiscard]] RowId row_count() const { return starts_.back(); }
    [[nodiscard]] Label label_count() const { return labels_; }
    [[nodiscard]] const auto& blocks() const { return panels_; }

    /// Adds the labels of `rows`, which ascend strictly. A row's tag is its index among them.
    void find(std::span<const RowId> rows, Relations& found) const;

    /// Those of `rows` that have `label`, ascending.
    [[nodiscard]] std::vector<RowId> rows_of(Label label, Range rows) const;

private:
    struct Loaded {
        [[nodiscard]] std::uint64_t bytes() const { return size; }

        std::unique_ptr<const Panel> panel;
        std::uint64_t size;
    };

    [[nodiscard]] std::size_t panel_of(RowId row) const;

    Label labels_;
    std::vector<RowId> starts_{0};
    BlockCache<Loaded> panels_;
};

}  // namespace chromawalk::annotation
