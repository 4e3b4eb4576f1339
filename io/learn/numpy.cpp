#include "chromawalk/io/learn/numpy.hpp"

#include <algorithm>
#include <charconv>
#include <cstring>
#include <filesystem>

#include "chromawalk/io/learn/name_words.hpp"
#include "chromawalk/io/text/encoding.hpp"
#include "chromawalk/io/text/limits.hpp"
#include "chromawalk/io/text/line_reader.hpp"

namespace chromawalk::io {
namespace {

constexpr std::string_view magic = "\x93NUMPY";

template <class T>
T take(ByteStream& bytes) {
    const std::string_view next = bytes.peek(sizeof(T));
    if (next.size() < sizeof(T))
        throw Error("{}: the array ends too soon (is the file cut off?)", bytes.name());
    T value;
    std::memcpy(&value, next.data(), sizeof(T));
    bytes.consume(sizeof(T));
    return value;
}

struct Shape {
    std::uint32_t rows = 0;
    std::uint32_t columns = 0;
    bool doubles = false;
    bool by_column = false;
};

/// The header is a dictionary in Python's syntax.
Shape read_header(ByteStream& bytes) {
    bytes.consume(magic.size());
    const auto major_version = static_cast<std::uint8_t>(take<std::uint16_t>(bytes));
    std::string header;
    for (std::uint32_t left = major_version == 1 ? take<std::uint16_t>(bytes) : take<std::uint32_t>(bytes);
         left > 0; --left) {
        if (const char c = take<char>(bytes); c != ' ') header += c;
        if (header.size() > max_name_bytes)
            throw Error("{}: the header has no end (is the file damaged?)", bytes.name());
    }
    const auto has = [&](std::string_view text) { return header.find(text) != std::string::npos; };
    Shape shape{.doubles = has("'descr':'<f8'"), .by_column = has("'fortran_order':True")};
    if (!shape.doubles && !has("'descr':'<f4'")) {
        throw Error("{}: the array is not of float32 or float64 (convert it with astype)", bytes.name());
    }
    constexpr std::string_view key = "'shape':(";
    const char* end = header.c_str() + header.size();
    const char* at = has(key) ? &header[header.find(key) + key.size()] : end;
    at = std::from_chars(at, end, shape.rows).ptr;
    if (*at == ',') at = std::from_chars(at + 1, end, shape.columns).ptr;
    if (*at != ')' || shape.rows == 0 || shape.columns == 0) {
        throw Error("{}: the array is not a matrix with a row for each node (reshape it)", bytes.name());
    }
    return shape;
}

graph::Names read_names(const std::string& array_path, std::uint32_t rows, Log& log) {
    const std::string path = names_path_for(array_path);
    graph::Names names;
    if (std::error_code ignored; !std::filesystem::exists(path, ignored)) {
        log.warn("{}: there is no {} beside it, so its rows are named 0 to {}", array_path, path, rows - 1);
        for (std::uint32_t row = 0; row < rows; ++row) names.insert(std::to_string(row));
        return names;
    }
    LineReader source(path);
    while (const auto line = source.next_line()) {
        if (line->empty()) continue;
        const std::string name = source.with_context([&] { return name_for(checked_name(as_utf8(*line))); });
        const std::uint32_t next = names.size();
        if (names.insert(name) != next)
            source.fail(fmt::format("'{}' comes twice (names must differ)", name));
    }
    if (names.size() != rows) {
        throw Error("{}: there are {} for the {} of {} (give one on each line)", path,
                    show_count(names.size(), "name"), show_count(rows, "row"), array_path);
    }
    return names;
}

}  // namespace

std::string names_path_for(const std::string& numpy_path) {
    return std::filesystem::path(numpy_path).replace_extension(".names.txt");
}

bool is_numpy(ByteStream& bytes) {
    return bytes.peek(magic.size()).starts_with(magic);
}

NodeVectors read_numpy(ByteStream bytes, Log& log) {
    const Shape shape = read_header(bytes);
    std::vector<float> all;  // grows with what is there, whatever the header claims
    for (std::uint64_t left = std::uint64_t{shape.rows} * shape.columns; left > 0; --left) {
        all.push_back(shape.doubles ? static_cast<float>(take<double>(bytes)) : take<float>(bytes));
    }
    if (!bytes.peek().empty()) throw Error("{}: bytes follow the array (is the file damaged?)", bytes.name());
    NodeVectors vectors{read_names(bytes.name(), shape.rows, log), {shape.rows, shape.columns}};
    for (std::size_t row = 0; row < shape.rows; ++row) {
        for (std::size_t column = 0; column < shape.columns; ++column) {
            vectors.values[row][column] =
                all[shape.by_column ? column * shape.rows + row : row * shape.columns + column];
        }
    }
    return vectors;
}

void write_numpy(TextOutput& array, TextOutput& names_file, const graph::Names& names,
                 const learn::Matrix& values) {
    // The magic, version 1.0, and the length of the rest of a header of 128 bytes.
    array.write(magic);
    array.write({"\x01\x00\x76\x00", 4});
    array.write(
        fmt::format("{:117}\n", fmt::format("{{'descr': '<f4', 'fortran_order': False, 'shape': ({}, {}), }}",
                                            values.rows(), values.columns())));
    for (std::uint32_t row = 0; row < values.rows(); ++row) {
        array.write({reinterpret_cast<const char*>(values[row].data()), values[row].size_bytes()});
        names_file.write(word_for(names[row]) + '\n');
    }
}

}  // namespace chromawalk::io
