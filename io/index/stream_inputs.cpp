#include "chromawalk/io/index/stream_inputs.hpp"

#include <condition_variable>
#include <deque>
#include <exception>
#include <mutex>
#include <thread>
#include <utility>

namespace chromawalk::io {

struct StreamInputs::Shared {
    /// The body of a thread.
    void read_whole(std::size_t input) {
        std::exception_ptr thrown;
        try {
            const std::unique_ptr<InputReader> reader = open_input(inputs, input, spec);
            for (bool goes_on = true; goes_on;) {
                SequenceBatch batch;
                batch.input = input;
                goes_on = reader->read(batch, batch_bytes);
                if (!hand_over(std::move(batch))) break;
            }
        } catch (...) {
            thrown = std::current_exception();
        }
        const std::scoped_lock lock(mutex);
        if (!error) error = std::move(thrown);
        --open;
        changed.notify_all();
    }

    bool hand_over(SequenceBatch batch) {
        constexpr std::size_t most_ready = 8;
        std::unique_lock lock(mutex);
        changed.wait(lock, [&] { return ready.size() < most_ready || is_abandoned; });
        ready.push_back(std::move(batch));
        changed.notify_all();
        return !is_abandoned;
    }

    Inputs inputs;
    kmer::KmerSpec spec;
    std::size_t batch_bytes = 0;

    std::mutex mutex;  // for all below
    std::condition_variable changed;
    std::deque<std::size_t> unopened;
    std::size_t open = 0;
    std::deque<SequenceBatch> ready;
    std::exception_ptr error;
    bool is_abandoned = false;
};

StreamInputs::StreamInputs(const Inputs& inputs, kmer::KmerSpec spec, std::size_t batch_bytes,
                           std::size_t at_once)
    : at_once_(at_once), shared_(std::make_shared<Shared>()) {
    for (std::size_t input = 0; input < inputs.files.size(); ++input) {
        if (inputs.files[input].is_stream && inputs.files[input].kind != Input::Kind::index)
            shared_->unopened.push_back(input);
    }
    if (!shared_->unopened.empty()) shared_->inputs = inputs;
    shared_->spec = spec;
    shared_->batch_bytes = batch_bytes;
}

StreamInputs::~StreamInputs() {
    const std::scoped_lock lock(shared_->mutex);
    shared_->is_abandoned = true;
    shared_->changed.notify_all();
}

void StreamInputs::open_next() {
    std::thread(&Shared::read_whole, shared_, shared_->unopened.front()).detach();
    shared_->unopened.pop_front();
    ++shared_->open;
}

bool StreamInputs::read(SequenceBatch& batch, std::chrono::milliseconds patience) {
    Shared& shared = *shared_;
    std::unique_lock lock(shared.mutex);
    while (shared.open < at_once_ && !shared.unopened.empty()) open_next();
    const bool is_stalled = !shared.changed.wait_for(
        lock, patience, [&] { return !shared.ready.empty() || shared.open == 0 || shared.error; });
    if (shared.error) std::rethrow_exception(shared.error);
    if (is_stalled && patience.count() > 0 && !shared.unopened.empty()) open_next();
    if (shared.ready.empty()) return false;
    batch = std::move(shared.ready.front());
    shared.ready.pop_front();
    shared.changed.notify_all();
    return true;
}

bool StreamInputs::has_ended() const {
    const std::scoped_lock lock(shared_->mutex);
    return shared_->unopened.empty() && shared_->open == 0 && shared_->ready.empty() && !shared_->error;
}

}  // namespace chromawalk::io
