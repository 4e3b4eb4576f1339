#include "chromawalk/io/store/paged_dataset.hpp"

#include <algorithm>
#include <atomic>
#include <mutex>
#include <vector>

#include "chromawalk/io/store/checksum.hpp"
#include "chromawalk/io/store/pages.hpp"

namespace chromawalk::io {
namespace {

constexpr std::uint64_t page_bits = 8 * Page::bytes;

std::vector<Page> make_table(const StoreReader& store, const Dataset& dataset) {
    constexpr std::uint64_t block_bytes = 1U << 20;
    const Range all{0, dataset.bytes()};
    std::vector<Page> table(divide_up(all.size(), Page::bytes));
    std::vector<std::byte> buffer;
    std::uint32_t checksum = 0;
    for (std::uint64_t index = 0; index < divide_up(all.size(), block_bytes); ++index) {
        const Range block = all.block(index, block_bytes);
        buffer.resize(block.size());
        store.read_bytes(dataset.name, block.begin, buffer);
        checksum ^= checksum_share(buffer, all.end - block.end);
        add_to_pages(dataset, block.begin, buffer, table);
    }
    if (checksum != dataset.checksum) throw store.fails_checksum(dataset.name);
    return table;
}

}  // namespace

struct PagedDataset::State {
    State(const StoreReader& file, std::string_view name) : store(file), dataset(file.dataset(name)) {}

    void prepare() {
        const std::string stored = Page::table_of(dataset.name);
        if (Page::has_table(dataset)) {
            pages = store.has(stored) ? store.read<Page>(stored) : make_table(store, dataset);
        } else {
            whole = store.read_bits(dataset.name);
            pages.assign(divide_up(dataset.bytes(), Page::bytes), {});
            add_to_pages(dataset, 0, std::as_bytes(whole.words()).first(dataset.bytes()), pages);
        }
        if (pages.size() != divide_up(dataset.bytes(), Page::bytes))
            throw store.damaged(fmt::format("/{} has the wrong size", stored));
        ones_before.assign(1, 0);
        for (const Page page : pages) ones_before.push_back(ones_before.back() + page.ones);
    }

    void expect_within(std::uint64_t end) const {
        if (end > dataset.bits) throw store.damaged(fmt::format("/{} is too short", dataset.name));
    }

    StoreReader store;
    Dataset dataset;
    std::mutex mutex;
    std::atomic<bool> is_ready = false;
    std::vector<Page> pages;
    std::vector<std::uint64_t> ones_before;  // each page
    bits::BitString whole;                   // if it is too small for a table
};

PagedDataset::PagedDataset(const StoreReader& store, std::string_view name)
    : state_(std::make_shared<State>(store, name)) {}

std::uint64_t PagedDataset::bytes_for(const Dataset& dataset) {
    return Page::has_table(dataset) ? dataset.bytes() / Page::bytes * (sizeof(Page) + 8) : dataset.bytes();
}

std::uint64_t PagedDataset::size() const {
    return state_->dataset.bits;
}

const PagedDataset::State& PagedDataset::ready() const {
    if (state_->is_ready) return *state_;
    const std::scoped_lock lock(state_->mutex);
    if (!state_->is_ready) state_->prepare();
    state_->is_ready = true;
    return *state_;
}

bits::BitString PagedDataset::read(Range range) const {
    const State& state = ready();
    state.expect_within(std::max(range.begin, range.end));
    if (range.empty() || !Page::has_table(state.dataset)) return state.whole.slice(range);

    // A few pages at a time, which are verified and copied while they are in the cache.
    constexpr std::uint64_t pages_at_once = 8;
    const Range pages{range.begin / page_bits, divide_up(range.end, page_bits)};
    bits::BitString buffer(page_bits * std::min(pages.size(), pages_at_once));
    bits::BitString found;
    found.reserve(range.size());
    for (std::uint64_t step = 0; step < divide_up(pages.size(), pages_at_once); ++step) {
        const Range some = pages.block(step, pages_at_once);
        const Range bytes{some.begin * Page::bytes, std::min(some.end * Page::bytes, state.dataset.bytes())};
        const std::span<std::byte> content = std::as_writable_bytes(buffer.words()).first(bytes.size());
        state.store.read_bytes(state.dataset.name, bytes.begin, content);
        for (std::uint64_t page = 0; page < some.size(); ++page) {
            const Range own = Range{0, content.size()}.block(page, Page::bytes);
            if (Page::of(content.subspan(own.begin, own.size())) != state.pages[some.begin + page])
                throw state.store.fails_checksum(state.dataset.name);
        }
        const std::uint64_t first = 8 * bytes.begin;
        found.append(buffer,
                     {std::max(range.begin, first) - first, std::min(range.end, 8 * bytes.end) - first});
    }
    return found;
}

std::uint64_t PagedDataset::rank(std::uint64_t at) const {
    const bits::BitString start = read({at / page_bits * page_bits, at});
    std::uint64_t ones = ready().ones_before[at / page_bits];
    for (const std::uint64_t word : start.words()) ones += bits::popcount(word);
    return ones;
}

std::uint64_t PagedDataset::select(bool bit, std::uint64_t earlier) const {
    const State& state = ready();
    const auto before = [&](std::uint64_t page) {
        return bit ? state.ones_before[page] : std::min(page * page_bits, size()) - state.ones_before[page];
    };
    const std::uint64_t page = Range{0, state.pages.size()}.first_where(
        [&](std::uint64_t one) { return before(one + 1) > earlier; });
    state.expect_within(page * page_bits + 1);
    const bits::BitString content = read(Range{0, size()}.block(page, page_bits));
    earlier -= before(page);
    for (std::uint64_t at = 0; at < content.size(); at += 64) {
        const std::uint64_t word = bit ? content.read(at) : ~content.read(at);
        if (earlier < bits::popcount(word))
            return page * page_bits + at + bits::select_in_word(word, earlier);
        earlier -= bits::popcount(word);
    }
    throw state.store.damaged(fmt::format("/{} has bits past its end", state.dataset.name));
}

}  // namespace chromawalk::io
