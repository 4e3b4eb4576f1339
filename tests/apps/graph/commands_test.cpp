#include <filesystem>
#include <map>
#include <thread>

#include <arpa/inet.h>
#include <gmock/gmock.h>
#include <nlohmann/json.hpp>
#include <sys/socket.h>
#include <unistd.h>

#include "chromawalk/io/system/optional_library.hpp"
#include "support/program.hpp"
#include "support/temp_dir.hpp"

namespace chromawalk::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;
using Words = std::vector<std::string>;

/// The rows under the header, with blanks for tabs and commas for line ends.
std::string rows_of(Words arguments, std::string_view edges = "a b 1\nb c 1\na c 5\nc d 2\nx y 3\n") {
    const TempDir dir;
    arguments.insert(arguments.begin() + 1, dir.write("edges", edges));
    arguments.insert(arguments.begin(), "graph");
    std::string rows = output_of(arguments);
    rows.erase(0, rows.find('\n') + 1);
    std::ranges::replace(rows, '\t', ' ');
    std::ranges::replace(rows, '\n', ',');
    return rows;
}

TEST(GraphCommands, AnalyseASmallGraph) {
    EXPECT_EQ(rows_of({"centrality", "--measure", "betweenness", "--weight-as", "cost"}),
              "a 0,b 2,c 2,d 0,x 0,y 0,");
    EXPECT_EQ(rows_of({"centrality", "--measure", "clustering"}), "a 1,b 1,c 0.333333333,d 0,x 0,y 0,");
    EXPECT_EQ(rows_of({"components"}), "a 1 4,b 1 4,c 1 4,d 1 4,x 2 2,y 2 2,");
    EXPECT_EQ(rows_of({"components", "--directed", "--strong"}, "a b\nb c\nc b\n"), "a 2 1,b 1 2,c 1 2,");
    EXPECT_EQ(rows_of({"paths", "--source", "a", "--target", "d", "--weight-as", "inverse"}),
              "a 0 ,c 0.2 a,d 0.7 c,");
    EXPECT_EQ(rows_of({"paths", "--source", "a", "--depth-first"}), "a 0 ,b 1 a,c 2 b,d 3 c,");
    EXPECT_EQ(rows_of({"spanning-tree"}), "a b 1,b c 1,c d 2,x y 3,");
    EXPECT_EQ(rows_of({"cover"}, "a b\na c\na d\n"), "a,");
    EXPECT_THAT(rows_of({"holdout"}), testing::ContainsRegex("[abc] [abc] [15] 1 test 1,. . 0 1 test 0,$"));
}

TEST(GraphCommands, FilterAndCombine) {
    const TempDir dir;
    EXPECT_EQ(rows_of({"filter", "--min-weight", "2", "--largest-component"}), "a c 5,c d 2,");
    EXPECT_EQ(rows_of({"filter", "--min-degree", "2", "--drop-nodes", dir.write("drop", "b\n")}), "a c 5,");
    EXPECT_EQ(rows_of({"filter", "--type-column", "3", "--edge-type", "p", "--drop-loops"},
                      "a b p\nb c q\nc c p\n"),
              "a b p,");
    EXPECT_EQ(rows_of({"filter", "--nodes", dir.write("types", "My drugs\ntype,name\ndrug,x\ndrug,y\n"),
                       "--node-type", "drug"}),
              "x y 3,");
    const std::string other = dir.write("other", "z c 4\nb a 7\n");
    for (const auto& [operation, rows] : {std::pair{"union", "a b 7,b c 2,c z 4,"},
                                          {"intersection", "a b 7,"},
                                          {"difference", "b c 2,"},
                                          {"symmetric-difference", "b c 2,c z 4,"}}) {
        EXPECT_EQ(rows_of({"combine", other, "--operation", operation}, "a b 1\nb c 2\n"), rows);
    }
}

TEST(GraphCommands, NamesStayText) {
    const TempDir dir;
    const std::string edges = "<script>x</script>\t=1+1\n";
    output_of({"graph", "report", dir.write("<b>.tsv", edges), "--html", dir.path("page.html")});
    EXPECT_THAT(read_file(dir.path("page.html")), AllOf(HasSubstr("&#60;script&#62;x"), HasSubstr("<circle"),
                                                        Not(HasSubstr("<script")), Not(HasSubstr("<b>"))));
    EXPECT_THAT(rows_of({"components"}, edges), HasSubstr(",'=1+1 1 2"));
}

TEST(GraphCommands, ResultsDoNotDependOnRanksOrThreads) {
    const TempDir dir;
    std::string edges;
    for (unsigned i = 0; i < 3000; ++i)
        edges += std::to_string(i % 701) + ' ' + std::to_string(i * i % 997) + '\n';
    const std::string path = dir.write("edges", edges);
    for (Words command : {Words{"graph", "centrality", path, "--measure", "betweenness"},
                          Words{"graph", "report", path, "--json"}}) {
        command.insert(command.end(), {"-t", "1"});
        const std::string alone = output_of(command);
        command.back() = "3";
        EXPECT_EQ(output_of(command, 3), alone);
    }
}

TEST(GraphCommands, ReportsMatchIgraph) {
    const TempDir dir;
    const Outcome oracle = run_oracle("igraph_reports.py", {dir.path()});
    if (oracle.status == 77) GTEST_SKIP() << "python3-igraph is not installed";
    ASSERT_EQ(oracle.status, 0) << oracle.err;
    const auto graphs = nlohmann::json::parse(oracle.out);
    ASSERT_EQ(graphs.size(), 5);
    for (const auto& [path, expected] : graphs.items()) {
        const auto report = nlohmann::json::parse(output_of({"graph", "report", path, "--json"}));
        for (const auto& [key, value] : expected.items())
            EXPECT_NEAR(report.at(key).get<double>(), value.get<double>(), 1e-6) << key << " of " << path;
    }
}

/// Answers each path with fixed bytes, on a free port of the loopback interface.
class LoopbackServer {
public:
    explicit LoopbackServer(std::map<std::string, std::string> replies) : replies_(std::move(replies)) {
        sockaddr_in address{AF_INET, 0, {htonl(INADDR_LOOPBACK)}, {}};
        auto* generic = reinterpret_cast<sockaddr*>(&address);
        socklen_t size = sizeof address;
        if (bind(socket_, generic, size) != 0 || listen(socket_, 4) != 0 ||
            getsockname(socket_, generic, &size) != 0) {
            throw std::runtime_error("cannot listen on the loopback interface");
        }
        url_ = "http://127.0.0.1:" + std::to_string(ntohs(address.sin_port));
        thread_ = std::thread([this] { serve(); });
    }
    ~LoopbackServer() {
        shutdown(socket_, SHUT_RDWR);
        thread_.join();
        close(socket_);
    }

    [[nodiscard]] const std::string& url() const { return url_; }

private:
    void serve() const {
        for (int client = 0; (client = accept(socket_, nullptr, nullptr)) >= 0; close(client)) {
            std::string request;
            for (char c = 0; !request.ends_with("\r\n\r\n") && recv(client, &c, 1, 0) == 1;) request += c;
            const auto found = replies_.find(request.substr(4, request.find(' ', 4) - 4));
            const std::string reply =
                found == replies_.end() ? "HTTP/1.1 404 Not Found\r\n\r\n" : found->second;
            send(client, reply.data(), reply.size(), MSG_NOSIGNAL);
        }
    }

    std::map<std::string, std::string> replies_;
    int socket_ = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
    std::string url_;
    std::thread thread_;
};

TEST(GraphFetch, KeepsWholeFilesOnly) {
    if (!io::is_built_with(io::Library::curl) || !io::is_built_with(io::Library::libarchive))
        GTEST_SKIP() << "this build has no libcurl or no libarchive";
    const TempDir dir;
    dir.write("sets/cora.cites", "35\t1033\n");
    dir.write("sets/Pubmed-Diabetes.DIRECTED.cites.tab",
              "DIRECTED\tcites\nNO_FEATURES\n9\tpaper:1033\t|\tpaper:35\n");
    const std::string archive = shell("tar -czf - -C " + quote(dir.path()) + " sets").out;
    const std::string ok = "HTTP/1.1 200 OK\r\nConnection: close\r\n\r\n";
    std::optional<LoopbackServer> server;
    server.emplace(std::map<std::string, std::string>{
        {"/download/protein.links.v12.0/7.protein.links.v12.0.txt.gz", ok + "a b\n"},
        {"/public/lbc/cora.tgz", ok + archive},
        {"/public/Pubmed-Diabetes.tgz", ok + archive},
        {"/short", "HTTP/1.1 200 OK\r\nContent-Length: 99\r\n\r\na b\n"},
        {"/page", ok + "<html>Log in</html>"}});
    const std::string url = server->url();
    const auto fetch = [&](const std::string& what) {
        return shell("no_proxy='*' " +
                     command_for({"graph", "fetch", what, "--mirror", url, "--cache", dir.path("cache")}));
    };
    const auto fetched = [&](const std::string& what) {
        const std::string line = fetch(what).out;
        return read_file(line.substr(0, line.find('\n')));
    };
    for (const char* path : {"/short", "/page", "/absent"})
        EXPECT_THAT(errors_of(fetch(url + path)), ElementsAre(HasSubstr(path)));
    EXPECT_TRUE(std::filesystem::is_empty(dir.path("cache")));
    EXPECT_EQ(fetch("string:human").status, 2);
    EXPECT_EQ(fetched("string:7"), "a b\n");
    for (const char* name : {"cora", "pubmed"}) EXPECT_EQ(fetched(name), "source\ttarget\n1033\t35\n");
    server.reset();
    EXPECT_EQ(fetched("string:7"), "a b\n");
}

}  // namespace
}  // namespace chromawalk::test
