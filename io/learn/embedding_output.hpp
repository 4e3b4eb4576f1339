#pragma once

#include <optional>
#include <string>

#include "chromawalk/core/workers.hpp"
#include "chromawalk/io/learn/node_vectors.hpp"
#include "chromawalk/io/store/dataset.hpp"
#include "chromawalk/io/text/text_output.hpp"

namespace chromawalk::io {

/// Where an embedding goes: HDF5 if the path ends in ".h5", NumPy for ".npy", else word2vec text.
class EmbeddingOutput {
public:
    /// Fails now, and not after training, if the path cannot be written.
    explicit EmbeddingOutput(const std::string& path);

    /// Writes and commits. Only HDF5 keeps `origin`.
    void write(const graph::Names& names, const learn::Matrix& values, const Attributes& origin,
               const Workers& workers, Log& log);

private:
    std::string path_;
    std::optional<PendingFile> stored_;
    std::optional<TextOutput> output_;
    std::optional<TextOutput> names_;
};

}  // namespace chromawalk::io
