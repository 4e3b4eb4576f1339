#include <cstdint>

#include "chromawalk/io/index/kmc_header.hpp"
#include "chromawalk/io/index/kmc_input.hpp"
#include "chromawalk/io/system/optional_library.hpp"
#include "fuzz/target.hpp"

namespace chromawalk::fuzz {
namespace {

/// The bytes are the two files, one after the other.
void read_kmc(std::string_view bytes) {
    const std::size_t second = std::min(bytes.find("KMCS"), bytes.size());
    file_of(bytes.substr(0, second), ".kmc_pre");
    file_of(bytes.substr(second), ".kmc_suf");
    const std::uint32_t k = io::check_kmc_files(scratch_path()).k;
    if (!io::is_built_with(io::Library::kmc)) return;
    const kmer::KmerSpec spec{std::clamp<unsigned>(k, kmer::KmerSpec::min_k, kmer::KmerSpec::max_k), true};
    io::SequenceBatch batch;
    io::open_kmc(scratch_path(), spec, "sample")->read(batch, 1U << 16);
    expect(batch.letters.size() == batch.pieces.size() * k, "each k-mer has k letters");
    expect(batch.letters.find_first_not_of("ACGT") == std::string::npos, "k-mers are bases");
}

std::string words(std::initializer_list<std::uint32_t> values) {
    return {reinterpret_cast<const char*>(values.begin()), 4 * values.size()};
}

// Three 5-mers with counts of one byte, in either version of the format.
const std::string table = "KMCP" + words({0, 0, 1, 0, 1, 0, 2, 0});
const std::string ending = "KMCPKMCS\x1b\x02\x2c\x01\x03\x07KMCS";

const Target kmc("kmc", read_kmc,
                 {table + words({5, 0, 1, 1, 1, 255, 3, 0, 0, 0, 0, 0, 0, 0, 0, 0, 64}) + ending,
                  table + words({3, 0, 0, 0, 0, 0, 0}) +
                      words({5, 0, 1, 1, 1, 1, 255, 3, 0, 0, 0, 0, 0, 0, 0, 0, 0x200, 68}) + ending});

}  // namespace
}  // namespace chromawalk::fuzz
