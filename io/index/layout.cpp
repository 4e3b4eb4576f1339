#include "chromawalk/io/index/layout.hpp"

#include <array>
#include <utility>

#include "chromawalk/core/narrow.hpp"

namespace chromawalk::io {
namespace {

constexpr std::array content_numbers{
    std::pair{"kmers", &IndexContent::kmers},   std::pair{"paths", &IndexContent::paths},
    std::pair{"rows", &IndexContent::rows},     std::pair{"relations", &IndexContent::relations},
    std::pair{"digest", &IndexContent::digest},
};

constexpr std::array option_texts{
    std::pair{"annotation", &IndexOptions::annotation},
    std::pair{"successor", &IndexOptions::successor},
    std::pair{"linkage", &IndexOptions::linkage},
    std::pair{"label_by", &IndexOptions::label_by},
};

constexpr std::array option_numbers{
    std::pair{"max_path", &IndexOptions::max_path},
    std::pair{"max_arity", &IndexOptions::max_arity},
    std::pair{"sample_rows", &IndexOptions::sample_rows},
    std::pair{"min_count", &IndexOptions::min_count},
    std::pair{"seed", &IndexOptions::seed},
};

}  // namespace

IndexContent IndexContent::read(const StoreReader& file) {
    const std::uint64_t k = file.number("k");
    if (k < kmer::KmerSpec::min_k || k > kmer::KmerSpec::max_k) throw file.damaged(fmt::format("k is {}", k));
    IndexContent content{.spec = {static_cast<unsigned>(k), file.number("canonical") != 0},
                         .complete = file.text("graph") == "complete",
                         .labels = narrow<annotation::Label>(file.number("labels"))};
    for (const auto& [name, field] : content_numbers) content.*field = file.number(name);
    return content;
}

Attributes IndexContent::attributes() const {
    Attributes all{{"k", spec.k},
                   {"canonical", spec.canonical ? 1U : 0U},
                   {"labels", labels},
                   {"graph", complete ? "complete" : "paths"}};
    for (const auto& [name, field] : content_numbers) all[name] = this->*field;
    return all;
}

IndexOptions IndexOptions::read(const StoreReader& file) {
    IndexOptions options;
    for (const auto& [name, field] : option_texts) options.*field = file.text(name);
    for (const auto& [name, field] : option_numbers) options.*field = file.number(name);
    return options;
}

Attributes IndexOptions::attributes() const {
    Attributes all;
    for (const auto& [name, field] : option_texts) all[name] = this->*field;
    for (const auto& [name, field] : option_numbers) all[name] = this->*field;
    return all;
}

IndexLayers IndexLayers::read(const StoreReader& file) {
    IndexLayers layers{.has_counts = file.has(datasets::counts.starts),
                       .has_coordinates = file.has(datasets::records.starts)};
    if (layers.has_counts) {
        layers.has_header_counts = file.number("header_counts") != 0;
        layers.count_error = file.number("count_error_ppm");
        layers.count_sum = file.number("count_sum");
    }
    if (layers.has_coordinates) {
        layers.records = file.number("records");
        layers.letters = file.number("letters");
    }
    return layers;
}

Attributes IndexLayers::attributes() const {
    Attributes all;
    if (has_counts) {
        all.insert({{"header_counts", has_header_counts ? 1U : 0U},
                    {"count_error_ppm", count_error},
                    {"count_sum", count_sum}});
    }
    if (has_coordinates) all.insert({{"records", records}, {"letters", letters}});
    return all;
}

}  // namespace chromawalk::io
