#include "chromawalk/io/graph/fetch.hpp"

#include <algorithm>
#include <filesystem>

#include "chromawalk/core/hash.hpp"
#include "chromawalk/io/store/store_reader.hpp"
#include "chromawalk/io/system/machine.hpp"
#include "chromawalk/io/system/optional_library.hpp"
#include "chromawalk/io/table/cells.hpp"
#include "chromawalk/io/table/table_output.hpp"
#include "chromawalk/io/text/archive.hpp"
#include "chromawalk/io/text/ascii.hpp"
#include "chromawalk/io/text/line_reader.hpp"

namespace chromawalk::io {
namespace {

namespace fs = std::filesystem;

struct Remote {
    std::string url;
    std::string member;  // The ending of the citation table's name, if the download is a tar archive.
};

Remote locate(const FetchRequest& request) {
    const std::string& what = request.what;
    if (what.starts_with("http://") || what.starts_with("https://")) return {what, ""};
    const auto at = [&](const std::string& host, const std::string& path) {
        return (request.mirror.empty() ? host
                                       : request.mirror.substr(0, request.mirror.find_last_not_of('/') + 1)) +
               path;
    };
    const std::string linqs = "https://linqs-data.soe.ucsc.edu";
    if (what == "cora" || what == "citeseer")
        return {at(linqs, "/public/lbc/" + what + ".tgz"), what + ".cites"};
    if (what == "pubmed")
        return {at(linqs, "/public/Pubmed-Diabetes.tgz"), "Pubmed-Diabetes.DIRECTED.cites.tab"};
    if (const std::string_view prefix = "string:"; what.starts_with(prefix)) {
        if (const auto taxon = whole_number(what.substr(prefix.size()))) {
            return {at("https://stringdb-downloads.org",
                       fmt::format("/download/protein.links.v12.0/{}.protein.links.v12.0.txt.gz", *taxon)),
                    ""};
        }
    }
    throw Error(Status::bad_usage,
                fmt::format("'{}' is no graph that can be fetched (give an http or https URL, cora, "
                            "citeseer, pubmed, or string: and an NCBI taxon number, as in string:9606)",
                            what));
}

fs::path cache_folder(const std::string& given) {
    if (!given.empty()) return given;
    if (const std::string base = environment_text("XDG_CACHE_HOME"); !base.empty())
        return fs::path(base) / "chromawalk";
    if (const std::string home = environment_text("HOME"); !home.empty())
        return fs::path(home) / ".cache/chromawalk";
    throw Error("HOME is not set, so there is no cache folder (pass --cache)");
}

/// Safe in any shell and file system, and distinct for distinct addresses.
std::string file_name(const Remote& remote) {
    constexpr std::size_t longest = 80;
    std::string name = remote.url.substr(0, remote.url.find_first_of("?#"));
    name = remote.member.empty() ? name.substr(name.rfind('/') + 1, longest) : remote.member + ".tsv";
    std::ranges::replace_if(
        name, [](char c) { return !is_letter(c) && !is_digit(c) && c != '.' && c != '-'; }, '_');
    return fmt::format("{:016x}-{}", hash_text(remote.url), name);
}

/// Lines read "cited citing", or for PubMed "id paper:citing | paper:cited". Edges lead from the citing
/// paper.
void write_citations(std::string text, const std::string& path) {
    TableOutput table(path);
    table.row("source", "target");
    Fields fields;
    for (auto at = text.begin(), end = at; at < text.end(); at = end + (end != text.end())) {
        end = std::find_if(at, text.end(), [](char c) { return c == '\n' || c == '\r'; });
        split_fields({at, end}, '\t', fields);
        const auto paper = [&](std::size_t column) {
            return fields[column].substr(fields[column].find(':') + 1);
        };
        if (fields.size() == 2 && fields[0] != "DIRECTED") table.row(fields[1], fields[0]);
        if (fields.size() == 4 && fields[2] == "|") table.row(paper(1), paper(3));
    }
    table.commit();
}

/// A server that announces no length can stop early unnoticed, and a proxy can answer with a page of its own.
void check_download(const std::string& path, const std::string& url) {
    if (StoreReader::is_hdf5(path)) return;
    try {
        LineReader lines(path);
        const std::string first = lower_case(lines.next_line().value_or("").substr(0, 20));
        if (lines.line() == 0) throw Error("it is empty");
        if (first.starts_with("<!doctype html") || first.starts_with("<html"))
            throw Error("it is a web page");
        while (lines.next_piece(1U << 20)) continue;
    } catch (const Error& error) {
        throw Error("{}: the download is no graph: {}", url, error.what());
    }
}

}  // namespace

std::string fetch_graph(const FetchRequest& request, const DownloadProgress& progress) {
    const Remote remote = locate(request);
    const fs::path folder = cache_folder(request.cache);
    std::string path = folder / file_name(remote);
    std::error_code failure;
    if (!request.refresh && fs::is_regular_file(path, failure)) return path;
    if (!remote.member.empty() && !is_built_with(Library::libarchive))
        throw missing_library(Library::libarchive, remote.url);
    fs::create_directories(folder, failure);
    if (failure) throw write_error(folder, failure.value());

    PendingFile pending(remote.member.empty() ? path : path + ".tar");
    download(remote.url, pending.temporary_path(), progress);
    if (remote.member.empty()) {
        check_download(pending.temporary_path(), remote.url);
        pending.commit();
    } else {
        std::optional<std::string> table =
            read_archive_member(pending.temporary_path(), remote.url, remote.member);
        if (!table)
            throw Error("{}: the archive does not hold {} (has the site changed?)", remote.url,
                        remote.member);
        write_citations(std::move(*table), path);
    }
    return path;
}

void copy_whole(const std::string& from, const std::string& to) {
    PendingFile pending(to);
    std::error_code failure;
    fs::copy_file(from, pending.temporary_path(), fs::copy_options::overwrite_existing, failure);
    if (failure) throw write_error(to, failure.value());
    pending.commit();
}

}  // namespace chromawalk::io
