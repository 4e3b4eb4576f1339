#pragma once

#include <functional>
#include <vector>

#include "chromawalk/core/learn/matrix.hpp"
#include "chromawalk/core/learn/project/quadtree.hpp"
#include "chromawalk/core/workers.hpp"

// Rows as points of the plane. Nothing here depends on a seed, or on the number of threads.
namespace chromawalk::learn {

struct Projection {
    std::vector<Point> points;
    std::vector<double> shares;  ///< Of the variance on each axis; empty where axes mean nothing.
};

[[nodiscard]] Projection project_by_pca(Matrix rows);

struct TsnePlan {
    double perplexity = 30;  ///< Few points lower it to a third of their number.
    unsigned iterations = 750;
};

/// Barnes-Hut t-SNE (van der Maaten 2014), from the first two principal components.
[[nodiscard]] Projection project_by_tsne(Matrix rows, const TsnePlan& plan, const Workers& workers,
                                         const std::function<void(unsigned iteration)>& on_progress);

}  // namespace chromawalk::learn
