#pragma once

#include <span>
#include <string>

#include "chromawalk/core/learn/predict/metrics.hpp"
#include "chromawalk/core/learn/predict/pair_sampler.hpp"
#include "chromawalk/io/learn/inputs.hpp"
#include "chromawalk/io/system/log.hpp"

// Inputs on which the figures or scores of edge prediction mislead.
namespace chromawalk::mpi {

/// `pairs` are those of the file at `path`.
void warn_of_impossible_pairs(const std::string& path, std::span<const io::NamedPair> pairs,
                              const graph::PairSpace& space, io::Log& log);

/// Mutual edges and isolated nodes make the figures look better than the predictions are.
void warn_of_easy_tests(const graph::Graph& graph, const graph::PairSpace& space, learn::Negatives negatives,
                        io::Log& log);

/// Where all nodes have about as many edges, those with fewer in training are the ends of the test edges.
void warn_of_even_degrees(std::span<const learn::Comparison> holdouts, io::Log& log);

}  // namespace chromawalk::mpi
