#include "chromawalk/io/learn/embedding_output.hpp"

#include "chromawalk/io/learn/name_words.hpp"
#include "chromawalk/io/learn/numpy.hpp"
#include "chromawalk/io/learn/stored_embedding.hpp"
#include "chromawalk/io/learn/vector_text.hpp"

namespace chromawalk::io {
namespace {

void warn_of_encoded_names(const graph::Names& names, Log& log) {
    std::uint64_t count = 0;
    std::string_view first;
    for (std::uint32_t node = 0; node < names.size(); ++node) {
        if (word_for(names[node]) != names[node] && count++ == 0) first = names[node];
    }
    if (count == 0) return;
    log.warn(
        "names cannot hold spaces here, so {} percent-encoded: '{}' is written as '{}' (.h5 keeps them as "
        "they are)",
        count == 1 ? "one is" : show_count(count) + " are", first, word_for(first));
}

}  // namespace

EmbeddingOutput::EmbeddingOutput(const std::string& path) : path_(path) {
    if (path.ends_with(".h5.gz") || path.ends_with(".npy.gz")) {
        throw Error(Status::bad_usage, fmt::format("{}: only text can be compressed (leave out .gz)", path));
    }
    if (path.ends_with(".h5")) {
        stored_.emplace(path);
        return;
    }
    output_.emplace(path);
    if (path.ends_with(".npy")) names_.emplace(names_path_for(path));
}

void EmbeddingOutput::write(const graph::Names& names, const learn::Matrix& values, const Attributes& origin,
                            const Workers& workers, Log& log) {
    if (stored_) {
        write_stored_embedding(stored_->temporary_path(), path_, origin, names, values);
        stored_->commit();
        return;
    }
    warn_of_encoded_names(names, log);
    if (names_) {
        write_numpy(*output_, *names_, names, values);
        names_->commit();
    } else {
        write_word2vec(*output_, names, values, workers);
    }
    output_->commit();
}

}  // namespace chromawalk::io
