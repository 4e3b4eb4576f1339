#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>

#include "chromawalk/mpi/index/build/build.hpp"
#include "command_line.hpp"

namespace chromawalk::apps {

/// The options that `build`, `convert` and `merge` share. Those that the user leaves out are taken from the
/// first index among the inputs, if there is one.
struct SharedBuildOptions {
    /// Adds the options to `command`. The result must live as long as its action.
    [[nodiscard]] static std::shared_ptr<SharedBuildOptions> add_to(Command& command);

    /// Throws if the options contradict each other.
    [[nodiscard]] mpi::BuildOptions settle(const CommonOptions& common) const;

    mpi::BuildOptions given;
    std::optional<unsigned> k;
    bool forward_only = false;
    std::optional<std::string> graph;
    std::optional<std::string> annotation;
    std::optional<std::string> successor;
    std::optional<std::string> linkage;
    std::optional<std::uint64_t> max_path;
    std::optional<std::uint64_t> max_arity;
    std::optional<std::uint64_t> sample_rows;
    std::optional<std::uint64_t> min_count;
    std::optional<double> count_error;
    bool drops_counts = false;
    bool drops_coordinates = false;

private:
    [[nodiscard]] bool reads_sequences() const {
        return !given.inputs.paths.empty() || !given.inputs.list.empty();
    }
    [[nodiscard]] io::IndexLayers settle_layers(std::span<const io::IndexLayers> of_indexes) const;
};

}  // namespace chromawalk::apps
