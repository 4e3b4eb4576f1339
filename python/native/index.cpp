#include <charconv>
#include <limits>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <pybind11/stl.h>

#include "chromawalk/io/index/index_stats.hpp"
#include "chromawalk/io/index/layers.hpp"
#include "chromawalk/mpi/index/locate/locate.hpp"
#include "chromawalk/mpi/index/query/answerer.hpp"
#include "chromawalk/python/native/bindings.hpp"
#include "chromawalk/python/native/lone_job.hpp"
#include "chromawalk/python/native/match_columns.hpp"

namespace chromawalk::python {
namespace {

/// Views of the Python strings, which the tuple keeps alive and unchanged.
std::vector<std::string_view> letters_of(const pybind11::tuple& sequences) {
    std::vector<std::string_view> all(sequences.size());
    for (std::size_t number = 0; number < all.size(); ++number) {
        const pybind11::handle sequence = sequences[number];
        if (!PyUnicode_Check(sequence.ptr()) && !PyBytes_Check(sequence.ptr())) {
            throw pybind11::type_error(fmt::format("sequence {} is a {} (give str or bytes)", number,
                                                   Py_TYPE(sequence.ptr())->tp_name));
        }
        all[number] = sequence.cast<std::string_view>();
        if (all[number].size() > std::numeric_limits<std::int32_t>::max())
            throw pybind11::value_error(fmt::format("sequence {} has 2^31 letters or more (cut it)", number));
    }
    return all;
}

pybind11::tuple labels_of(const io::IndexFile& file) {
    pybind11::list names;
    for (const std::string& name : file.load_names()) names.append(to_str(name));
    return {names};
}

/// The command reads a fraction from its digits, with more precision than a double has.
long double as_typed(double fraction) {
    const std::string digits = fmt::format("{}", fraction);
    long double value = 0;
    std::from_chars(digits.data(), digits.data() + digits.size(), value);
    return value;
}

/// What queries keep for the next.
struct QueryState {
    QueryState(const io::IndexFile& file, const Limits& limits)
        : lone(limits), plan(plan_for_any_query(lone.job, file)), index(lone.job, file, plan) {}

    static mpi::QueryPlan plan_for_any_query(mpi::Job& job, const io::IndexFile& file) {
        mpi::QueryOptions options;
        options.counts = file.layers().has_counts;
        return mpi::QueryPlan::make(job, file, options);
    }

    LoneJob lone;
    mpi::QueryPlan plan;
    mpi::OpenIndex index;
};

class Index {
public:
    Index(const std::string& path, Limits limits)
        : file_(path), limits_(std::move(limits)), labels_(labels_of(file_)) {}

    [[nodiscard]] std::string stats() const { return io::stats_as_json(file_); }

    [[nodiscard]] pybind11::tuple labels() const { return labels_; }

    /// One at a time: the Python layer has the lock, where Ctrl-C ends a wait for it.
    std::vector<Array> query(const pybind11::tuple& sequences, double min_fraction,
                             std::optional<std::uint64_t> top, bool counts) {
        if (counts) io::require_counts(file_);
        mpi::QueryOptions options;
        options.format = mpi::QueryOptions::Format::records;
        options.min_fraction = as_typed(min_fraction);
        options.top = top;
        options.counts = counts;
        const std::vector<std::string_view> reads = letters_of(sequences);
        MatchColumns matches({PySequence_Fast_ITEMS(labels_.ptr()), labels_.size()}, counts);
        std::vector<Array> columns = without_gil([&](std::vector<std::string>& warnings) {
            // A failure may leave the state half changed, so only a query that succeeds puts it back.
            std::unique_ptr<QueryState> state = std::move(state_);
            file_.store().with_context([&] {
                if (!state) state = std::make_unique<QueryState>(file_, limits_);
                mpi::OrderedText output(state->lone.job,
                                        [&](std::string_view records) { matches.add(records); });
                mpi::Answerer answerer(state->lone.job, state->index, options, output);
                answerer.answer_all(mpi::batches_of(reads));
                if (!reads.empty() && answerer.totals().valid_kmers == 0)
                    warnings.push_back(fmt::format("no sequence holds a valid {}-mer, so none can match",
                                                   file_.content().spec.k));
            });
            state_ = std::move(state);
            return matches.take(state_->lone.job.workers);
        });
        columns[MatchColumns::label].own_objects();
        return columns;
    }

    [[nodiscard]] pybind11::bytes locate(const pybind11::tuple& sequences, bool aligns,
                                         std::optional<std::string> label,
                                         std::optional<std::uint64_t> max_hits) const {
        const mpi::LocateOptions options{file_.store().path(), {}, "", std::move(label), max_hits, aligns};
        const std::vector<std::string_view> reads = letters_of(sequences);
        return run_job(limits_,
                       [&](mpi::Job& job) { return mpi::locate_in_memory(job, file_, options, reads); });
    }

private:
    io::IndexFile file_;
    Limits limits_;
    pybind11::tuple labels_;
    std::unique_ptr<QueryState> state_;
};

}  // namespace

void bind_index(pybind11::module_& native) {
    pybind11::class_<Index>(native, "Index")
        .def(pybind11::init<const std::string&, Limits>())
        .def("stats", &Index::stats)
        .def("labels", &Index::labels)
        .def("query", &Index::query)
        .def("locate", &Index::locate);
}

}  // namespace chromawalk::python
