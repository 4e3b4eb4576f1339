#include "chromawalk/mpi/runtime/report.hpp"

#include <nlohmann/json.hpp>

namespace chromawalk::mpi {
namespace {

nlohmann::ordered_json as_json(const Usage& usage) {
    return {{"cpu_seconds", static_cast<double>(usage[Usage::cpu_microseconds]) / 1e6},
            {"messages", usage[Usage::messages]},
            {"bytes_sent", usage[Usage::bytes_sent]},
            {"bytes_received", usage[Usage::bytes_received]},
            {"bytes_read", usage[Usage::bytes_read]},
            {"bytes_written", usage[Usage::bytes_written]}};
}

nlohmann::ordered_json as_json(const StageCost& stage, unsigned ranks) {
    nlohmann::ordered_json json{{"name", stage.name},
                                {"reused", stage.reused},
                                {"seconds", stage.seconds},
                                {"peak_memory_bytes", stage.peak_bytes},
                                {"bytes_exchanged", stage.total[Usage::bytes_received]},
                                {"bytes_spilled", stage.total[Usage::bytes_spilled]},
                                {"rank_imbalance", stage.imbalance(Usage::busy_microseconds, ranks)},
                                {"byte_imbalance", stage.imbalance(Usage::bytes_held, ranks)},
                                {"messages", stage.total[Usage::messages]},
                                {"collective_rounds", stage.largest[Usage::collectives]},
                                {"largest_rank", as_json(stage.largest)},
                                {"all_ranks", as_json(stage.total)}};
    for (const StageCost& part : stage.parts) json["parts"].push_back(as_json(part, ranks));
    return json;
}

}  // namespace

Report::Report(Job& job, const std::string& path) : job_(job), is_wanted_(!path.empty()) {
    if (is_wanted_ && job.cluster.is_root()) file_.emplace(path);
}

void Report::write(const io::Attributes& options) {
    if (!is_wanted_) return;
    const unsigned ranks = job_.cluster.size();
    const StageCost whole = job_.cost_so_far();
    if (!file_) return;
    nlohmann::ordered_json report{
        {"version", io::program_version()}, {"ranks", ranks},
        {"threads", job_.workers.count()},  {"memory_cap_bytes", job_.memory.cap()},
        {"seconds", job_.log.seconds()},
    };
    for (const auto& option : options) {
        std::visit([&](const auto& value) { report["options"][option.first] = value; }, option.second);
    }
    for (const StageCost& stage : job_.stages()) report["stages"].push_back(as_json(stage, ranks));
    report["total"] = as_json(whole, ranks);
    file_->write(report.dump(2, ' ', false, nlohmann::json::error_handler_t::replace) + "\n");
    file_->commit();
}

}  // namespace chromawalk::mpi
