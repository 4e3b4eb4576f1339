#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "chromawalk/core/annotation/label_matrix.hpp"
#include "chromawalk/core/bits/subset.hpp"

namespace chromawalk::annotation {

/// The stored form of a panel, or of a part of one. Those of consecutive panels are concatenated.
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
    /// One label of the row that a probe with this tag asked for.
    struct Relation {
        std::uint32_t tag;
        Label label;
    };

    Panel() = default;
    Panel(const Panel&) = delete;
    Panel& operator=(const Panel&) = delete;
    virtual ~Panel() = default;

    /// Appends, in any order, the labels of the ascending `rows`.
    virtual void find(std::span<const bits::Probe> rows, std::vector<Relation>& found) const = 0;

    [[nodiscard]] virtual std::vector<std::uint32_t> rows_of(Label label) const = 0;
};

/// A matrix made of panels of one kind.
class Panels final : public LabelMatrix {
public:
    using Load = std::unique_ptr<Panel> (*)(PanelReader& reader, std::uint32_t rows, Label labels);

    /// `heights` are the panels' numbers of rows.
    Panels(std::span<const std::uint32_t> heights, Label labels, PanelCode code, Load load);

    [[nodiscard]] LabelSets labels_of(std::span<const RowId> rows, const Workers& workers) const override;
    [[nodiscard]] std::vector<RowId> rows_of(Label label) const override;

private:
    void decode(std::span<const RowId> rows, LabelSets& sets) const;

    std::vector<RowId> starts_{0};
    std::vector<std::unique_ptr<Panel>> panels_;
};

}  // namespace chromawalk::annotation
