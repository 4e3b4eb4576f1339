#include <cstdlib>
#include <exception>
#include <filesystem>
#include <fstream>

#include <gmock/gmock.h>

#include "mpi/world.hpp"

namespace chromawalk::test {
namespace {

mpi::Cluster* cluster = nullptr;

/// Names the rank of each failure. The root alone prints GoogleTest's usual report.
class RankReporter : public testing::EmptyTestEventListener {
    void OnTestStart(const testing::TestInfo& test) override {
        name_ = fmt::format("{}.{}", test.test_suite_name(), test.name());
    }

    void OnTestPartResult(const testing::TestPartResult& result) override {
        if (!result.failed()) return;
        fmt::print(stderr, "[ RANK {} of {} ] {} failed at {}:{}\n{}\n", world().rank(), world().size(),
                   name_, result.file_name() == nullptr ? "?" : result.file_name(), result.line_number(),
                   result.message());
        // This rank leaves the test, and the others would wait for it until the timeout.
        if (result.fatally_failed() && world().size() > 1) std::_Exit(1);
    }

    std::string name_;
};

}  // namespace

mpi::Cluster& world() {
    return *cluster;
}

SharedDir::SharedDir() {
    std::string pattern = std::filesystem::temp_directory_path() / "chromawalk-test-XXXXXX";
    folder_ = world().broadcast(world().is_root() ? mkdtemp(pattern.data()) : "");
}

SharedDir::~SharedDir() {
    if (std::uncaught_exceptions() == 0) world().barrier();
    std::error_code ignored;
    if (world().is_root()) std::filesystem::remove_all(folder_, ignored);
}

std::string SharedDir::write(std::string_view name, std::string_view content) const {
    world().barrier();
    if (world().is_root()) std::ofstream(path(name), std::ios::binary) << content;
    world().barrier();
    return path(name);
}

}  // namespace chromawalk::test

int main(int argc, char** argv) {
    chromawalk::mpi::Cluster cluster;
    chromawalk::test::cluster = &cluster;
    testing::InitGoogleMock(&argc, argv);
    testing::TestEventListeners& listeners = testing::UnitTest::GetInstance()->listeners();
    if (!cluster.is_root()) delete listeners.Release(listeners.default_result_printer());
    listeners.Append(new chromawalk::test::RankReporter);
    return static_cast<int>(cluster.max(RUN_ALL_TESTS()));
}
