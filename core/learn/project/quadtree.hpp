#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace chromawalk::learn {

struct Point {
    float x = 0;
    float y = 0;
};

/// Sums t-SNE's repulsion by the method of Barnes and Hut: a cell that looks small acts from its centre of
/// mass.
class Quadtree {
public:
    /// With q = 1 / (1 + distance²): the sums of q² (place - point) and of q, over all points.
    struct Repulsion {
        Point force;
        float closeness = 0;
    };

    /// A cell looks small if its side is below `angle` times its distance. An angle of 0 gives exact sums.
    Quadtree(std::span<const Point> points, float angle);

    [[nodiscard]] Repulsion at(Point place) const;

private:
    /// Cells are in preorder, so a visit is a loop. A chain of cells that hold the same points is one cell.
    struct Cell {
        Point centre;
        float mass;
        float far;            // the squared distance from which it looks small; 0 for a leaf
        std::uint32_t after;  // the first cell that is not inside it
    };

    void add_cell(std::span<Point> points, Point corner, float side);

    float angle_;
    std::vector<Cell> cells_;
};

}  // namespace chromawalk::learn
