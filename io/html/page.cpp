#include "chromawalk/io/html/page.hpp"

#include <fmt/format.h>

#include "chromawalk/io/text/encoding.hpp"

namespace chromawalk::io {
namespace {

constexpr std::string_view style = R"(
:root { color-scheme: light dark; --mark: #2a6fb0; --second: #c8551b; --third: #8a8f98; --rule: #8885; }
@media (prefers-color-scheme: dark) { :root { --mark: #7db8f0; --second: #f0985d; } }
body { font: 16px/1.5 system-ui, sans-serif; max-width: 60rem; margin: 2rem auto; padding: 0 1rem; }
h1 { font-size: 1.5rem; }
h1, p { overflow-wrap: anywhere; }
.row { display: flex; flex-wrap: wrap; gap: 1rem 2.5rem; margin: 1.5rem 0; }
dl div { white-space: nowrap; }
dt { font-size: .85rem; opacity: .75; }
dd { margin: 0; font-size: 1.4rem; font-weight: 600; }
figure { flex: 1 1 22rem; margin: 0; }
figcaption { font-weight: 600; }
svg { width: 100%; font-size: 13px; fill: currentColor; }
svg line { stroke: var(--rule); }
figure circle { fill: var(--mark); fill-opacity: .7; }
figure p { margin: .25rem 0; font-size: .85rem; }
.data { width: 100%; border-collapse: collapse; font-size: .85rem; font-variant-numeric: tabular-nums; }
.data th, .data td { padding: .1rem .5rem; text-align: right; border-top: 1px solid var(--rule); }
.data tr > :first-child { padding-left: 0; text-align: left; overflow-wrap: anywhere; }
)";

}  // namespace

std::string escape_markup(std::string_view text) {
    std::string escaped;
    for (const char c : text) {
        if (c == '&' || c == '<' || c == '>' || c == '"' || c == '\'') {
            escaped += fmt::format("&#{};", int{c});
        } else if (static_cast<unsigned char>(c) < ' ' && c != '\t' && c != '\n') {
            escaped += "\ufffd";  // XML has no way to write these.
        } else {
            escaped += c;
        }
    }
    ensure_utf8(escaped);
    return escaped;
}

std::string html_page(std::string_view title, std::string_view body) {
    return fmt::format(R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>{0}</title>
<style>{1}</style>
</head>
<body>
<h1>{0}</h1>
{2}</body>
</html>
)",
                       escape_markup(title), style, body);
}

}  // namespace chromawalk::io
