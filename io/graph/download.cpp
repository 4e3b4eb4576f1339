#include "chromawalk/io/graph/download.hpp"

#include "chromawalk/io/system/optional_library.hpp"

#ifdef CHROMAWALK_WITHOUT_CURL

void chromawalk::io::download(const std::string& url, const std::string& /*path*/,
                              const DownloadProgress& /*progress*/) {
    throw missing_library(Library::curl, url);
}

#else

#include <array>
#include <cerrno>
#include <cstdio>
#include <exception>
#include <memory>

#include <curl/curl.h>

#include "chromawalk/io/system/pending_file.hpp"

namespace chromawalk::io {
namespace {

struct Watcher {
    const DownloadProgress& progress;
    std::exception_ptr failure;  // Must not unwind through libcurl.

    static int call(void* self, curl_off_t total, curl_off_t done, curl_off_t /*to_send*/,
                    curl_off_t /*sent*/) {
        auto& watcher = *static_cast<Watcher*>(self);
        try {
            watcher.progress(done, total);
            return 0;
        } catch (...) {
            watcher.failure = std::current_exception();
            return 1;
        }
    }
};

}  // namespace

void download(const std::string& url, const std::string& path, const DownloadProgress& progress) {
    constexpr long patience_seconds = 60;
    constexpr long most_redirects = 10;
    const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(path.c_str(), "wbe"), &std::fclose);
    if (!file) throw write_error(path, errno);
    const std::unique_ptr<CURL, void (*)(CURL*)> curl(curl_easy_init(), &curl_easy_cleanup);
    if (!curl) throw Error("{}: libcurl did not start", url);

    std::array<char, CURL_ERROR_SIZE> cause{};
    Watcher watcher{progress, nullptr};
    const auto set = [&](CURLoption option, auto value) {
        if (curl_easy_setopt(curl.get(), option, value) != CURLE_OK)
            throw Error("{}: libcurl refuses an option", url);
    };
    set(CURLOPT_URL, url.c_str());
    const bool is_secure = url.starts_with("https:");
#if LIBCURL_VERSION_NUM >= 0x075500  // 7.85 deprecates the bit masks
    set(CURLOPT_PROTOCOLS_STR, "http,https");
    set(CURLOPT_REDIR_PROTOCOLS_STR, is_secure ? "https" : "http,https");
#else
    set(CURLOPT_PROTOCOLS, long{CURLPROTO_HTTP | CURLPROTO_HTTPS});
    set(CURLOPT_REDIR_PROTOCOLS, long{is_secure ? CURLPROTO_HTTPS : CURLPROTO_HTTP | CURLPROTO_HTTPS});
#endif
    set(CURLOPT_FOLLOWLOCATION, 1L);
    set(CURLOPT_MAXREDIRS, most_redirects);
    set(CURLOPT_FAILONERROR, 1L);
    set(CURLOPT_CONNECTTIMEOUT, patience_seconds);
    set(CURLOPT_LOW_SPEED_TIME, patience_seconds);
    set(CURLOPT_LOW_SPEED_LIMIT, 1L);
    set(CURLOPT_USERAGENT, "chromawalk");
    set(CURLOPT_ERRORBUFFER, cause.data());
    set(CURLOPT_WRITEDATA, file.get());
    set(CURLOPT_NOPROGRESS, 0L);
    set(CURLOPT_XFERINFOFUNCTION, &Watcher::call);
    set(CURLOPT_XFERINFODATA, &watcher);

    const CURLcode result = curl_easy_perform(curl.get());
    if (watcher.failure) std::rethrow_exception(watcher.failure);
    if (std::fflush(file.get()) != 0 || std::ferror(file.get()) != 0) throw write_error(path, errno);
    if (result != CURLE_OK) {
        throw Error("{}: {} (check the address and the network; nothing was kept)", url,
                    cause[0] != '\0' ? cause.data() : curl_easy_strerror(result));
    }
}

}  // namespace chromawalk::io

#endif
