#pragma once

#include <vector>

#include "chromawalk/core/learn/matrix.hpp"
#include "chromawalk/mpi/runtime/job.hpp"

namespace chromawalk::mpi {

/// Parameters that every rank holds and changes by itself, and that are made equal again from time to time.
///
/// Adding the ranks' changes overshoots where they all learnt the same, and averaging them throws work away
/// where they did not. So each row moves by the sum S of its changes d, times min(1, 1.5 Σ|d|² / |S|²). That
/// is the sum for changes at right angles, and 1.5 times the mean for equal ones; from twice on, it could
/// diverge.
class Replicas {
public:
    /// `matrices` must be equal on all ranks, and outlive this. It keeps a copy of them.
    Replicas(Job& job, std::vector<learn::Matrix*> matrices);

    /// Collective.
    void merge();

private:
    void merge(learn::Matrix& own, learn::Matrix& agreed);

    Job& job_;
    std::vector<learn::Matrix*> matrices_;
    std::vector<learn::Matrix> agreed_;
};

}  // namespace chromawalk::mpi
