#include "chromawalk/mpi/runtime/report.hpp"

#include <nlohmann/json.hpp>

namespace chromawalk::mpi {
namespace {

nlohmann::ordered_json as_json(const StageCost& stage) {
    nlohmann::ordered_json json{{"name", stage.name},
                                {"reused", stage.reused},
                                {"seconds", stage.seconds},
                                {"peak_memory_bytes", stage.peak_bytes},
                                {"bytes_exchanged", stage.bytes_exchanged},
                                {"bytes_spilled", stage.bytes_spilled},
                                {"rank_imbalance", stage.imbalance},
                                {"byte_imbalance", stage.byte_imbalance}};
    for (const StageCost& part : stage.parts) json["parts"].push_back(as_json(part));
    return json;
}

}  // namespace

std::string report_as_json(const Job& job, const io::Attributes& options) {
    nlohmann::ordered_json report{
        {"version", io::program_version()}, {"ranks", job.cluster.size()},
        {"threads", job.workers.count()},   {"memory_cap_bytes", job.memory.cap()},
        {"seconds", job.log.seconds()},
    };
    for (const auto& option : options) {
        std::visit([&](const auto& value) { report["options"][option.first] = value; }, option.second);
    }
    for (const StageCost& stage : job.stages()) report["stages"].push_back(as_json(stage));
    return report.dump(2) + "\n";
}

}  // namespace chromawalk::mpi
