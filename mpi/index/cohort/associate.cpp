#include "chromawalk/mpi/index/cohort/associate.hpp"

#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "chromawalk/core/cohort/selection.hpp"
#include "chromawalk/io/system/stop_signal.hpp"
#include "chromawalk/mpi/index/cohort/null_model.hpp"
#include "chromawalk/mpi/index/cohort/permutations.hpp"
#include "chromawalk/mpi/index/cohort/ranking.hpp"
#include "chromawalk/mpi/index/cohort/sketch.hpp"
#include "chromawalk/mpi/index/row_tasks.hpp"
#include "chromawalk/mpi/runtime/collectives.hpp"

namespace chromawalk::mpi {
namespace {

/// Collective. The root alone reads the files, as either may be its standard input.
cohort::Trait share_trait(Job& job, const io::IndexFile& file, const AssociateOptions& options) {
    cohort::Trait trait;
    if (job.cluster.is_root())
        trait = io::read_trait(options.trait, io::LabelNames(file.load_names()), job.log);
    broadcast_values(job.cluster, trait.samples);
    broadcast_values(job.cluster, trait.basis);
    broadcast_values(job.cluster, trait.residuals);
    broadcast_values(job.cluster, std::span(&trait.unit, 1));
    if (options.is_mixed && trait.size() > cohort::most_mixed_model_samples) {
        throw Error(
            "{}: {} have a phenotype, and the mixed model takes at most {} (test a subset, or give "
            "--model plain with the lineages as covariates)",
            options.trait.phenotype, io::show_count(trait.size(), "label"),
            io::show_count(cohort::most_mixed_model_samples));
    }
    return trait;
}

/// Leaves the job the memory for patterns, results and lines, all of which may spill.
void set_memory_aside(Job& job, const io::IndexFile& file, const cohort::Trait& trait,
                      const AssociateOptions& options) {
    constexpr std::uint64_t bytes_per_task_row = 192;  // its hash, its occurrence and its share of the lists
    constexpr std::uint64_t task_bytes = bytes_per_task_row * RowTasks::most_rows;
    constexpr std::uint64_t bytes_per_replicate = 48;  // two maxima, in a vector that grows
    constexpr std::uint64_t least_free_per_thread = 8U << 20;
    const annotation::Label labels = file.content().labels;
    const unsigned threads = job.workers.count();
    const std::uint64_t fixed =
        RowTasks::bytes_for(job, file) + file.name_bytes() + cohort::Sketch::bytes_for(labels) +
        threads * (cohort::PatternTracker::bytes_for(labels) + task_bytes) +
        3 * sizeof(double) * trait.basis.size() +
        (options.is_mixed ? 2 * cohort::SquareMatrix<double>::bytes_for(trait.size()) : 0) +
        Permutations::bytes_for(trait.size(), options.is_mixed ? cohort::grid_points : 1, threads) +
        bytes_per_replicate * options.permutations;
    job.require_memory(fixed + (threads + 1) * least_free_per_thread, io::show_count(trait.size(), "sample"));
    job.set_aside(fixed);
}

std::unique_ptr<WorkDir> open_work_dir(Job& job, const io::IndexFile& file, const cohort::Trait& trait,
                                       const AssociateOptions& options) {
    if (options.work_dir.empty()) return nullptr;
    Fingerprint print;
    // The rows decide the order of the samples, and so the permutations.
    print.add(file.content().digest, file.content().rows, options.is_mixed, options.permutations,
              options.min_frequency, options.max_frequency, options.seed, to_bytes(trait.samples),
              to_bytes(trait.basis), to_bytes(trait.residuals));
    return std::make_unique<WorkDir>(job, options.work_dir, print.digest(), std::vector<std::string>(),
                                     std::vector<std::string>{permutation_stage});
}

/// Runs `work` as a stage of the job.
template <class Work>
void run_stage(Job& job, const std::string& name, Work work) {
    job.stage(name, [&] {
        work();
        return true;
    });
}

/// Says what the scan found, and fills its part of the summary.
void summarise(Job& job, const Scan& scan, double degrees_of_freedom, io::AssociationSummary& summary) {
    constexpr double most_inflation = 1.5;  // patterns are correlated, so chance alone moves it far
    if (scan.collinear_rows > 0) {
        job.log.warn("left out: {} whose presence the covariates determine",
                     io::show_count(scan.collinear_rows, "sequence"));
    }
    summary.patterns = scan.histogram.total();
    if (summary.patterns == 0) return job.log.warn("no sequence varies within the frequency bounds");
    summary.inflation = scan.histogram.inflation(degrees_of_freedom);
    summary.quantiles = scan.histogram.quantiles(degrees_of_freedom);
    job.log.info("tested {} of {} in {}; the inflation factor is {:.2f}",
                 io::show_count(summary.patterns, "pattern"), io::show_count(scan.tested_rows, "sequence"),
                 io::show_count(summary.samples, "sample"), summary.inflation);
    if (!summary.heritability && summary.inflation > most_inflation) {
        job.log.warn(
            "the inflation factor is {:.2f}, so the trait seems to follow the lineages, and many small "
            "p-values are false (use --model lmm)",
            summary.inflation);
    }
}

}  // namespace

void associate(Job& job, const AssociateOptions& options) {
    if (!options.work_dir.empty()) io::stop_on_signals();
    const io::IndexFile file(options.index);
    std::optional<io::TextOutput> page;
    std::optional<io::TextOutput> kinship;
    if (job.cluster.is_root() && !options.html.empty()) page.emplace(options.html);
    if (job.cluster.is_root() && !options.kinship.empty()) kinship.emplace(options.kinship);

    cohort::Trait trait = share_trait(job, file, options);
    set_memory_aside(job, file, trait, options);
    OrderedText table(job, options.output, io::association_header);
    run_stage(job, "order",
              [&] { trait.reorder(sketch_labels(job, file).nearest_neighbour_order(trait.samples)); });
    const std::unique_ptr<WorkDir> work = open_work_dir(job, file, trait, options);
    const Study study{file, trait.samples,
                      cohort::counts_between(options.min_frequency, options.max_frequency, trait.size())};

    std::optional<DistinctPatterns> patterns;
    run_stage(job, "patterns", [&] { patterns.emplace(job, study); });
    NullModel model = NullModel::plain(trait);
    if (options.is_mixed) {
        run_stage(job, "kinship", [&] {
            model = NullModel::mixed(job, study, *patterns, trait, kinship ? &*kinship : nullptr);
        });
    }
    const cohort::Regression regression(trait, std::move(model.spectrum));
    const cohort::TraitPermuter permuter(model.lineages, model.tree, trait.residuals);
    const std::optional<double> heritability = regression.heritability();
    if (heritability) {
        job.log.info("the heritability is {:.2f}; permutations keep {}", *heritability,
                     io::show_count(permuter.lineages(), "lineage"));
    }

    io::AssociationSummary summary{.phenotype = options.trait.phenotype,
                                   .samples = trait.size(),
                                   .heritability = heritability,
                                   .permutations = options.permutations};
    std::optional<Scan> scan;
    run_stage(job, "scan", [&] { scan.emplace(job, *patterns, regression, file.content().rows); });
    summarise(job, *scan, trait.degrees_of_freedom(), summary);

    std::vector<float> maxima;
    run_stage(job, permutation_stage, [&] {
        maxima = Permutations{regression, permuter, options.permutations, options.seed}.find_maxima(
            job, scan->tested, work.get());
    });
    const cohort::FamilyWise family_wise(std::move(maxima), trait.degrees_of_freedom());
    run_stage(job, "ranking", [&] { summary.hits = write_ranking(job, study, *scan, family_wise, table); });

    summary.threshold = family_wise.threshold();
    if (!summary.threshold && options.permutations > 0)
        job.log.warn("with fewer than 19 permutations, no adjusted p-value can reach 0.05");
    summary.warnings = job.log.warnings();
    if (page) page->write(io::association_as_html(summary));
    if (page) page->commit();
    if (kinship) kinship->commit();
    if (work && !options.keep_work) work->discard();
}

}  // namespace chromawalk::mpi
