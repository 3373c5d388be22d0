#include "core/adapt/case_settler.h"

#include "core/adapt/next_step.h"
#include "core/assembly/trial_space.h"
#include "core/linalg/defect_correction.h"
#include "core/recovery/span_correction.h"

#include <cmath>
#include <limits>
#include <ranges>
#include <utility>

namespace selvage {
namespace {

/// A small correction leaves at most this share of itself.
constexpr double leftShare = 0.3;

/// One load case while it is settled. Its residuals follow its unknowns.
struct Settling {
    const Problem* problem = nullptr;
    Pass* pass = nullptr;
    std::vector<FaceResidual> residuals;
    Eigen::VectorXd uncorrected;
    /// The size of the first correction as a share of the field, once one has been made.
    std::optional<double> drift;
    /// The share that the corrections may have left.
    double left = 0;
};

class Settler {
public:
    Settler(const BoundarySystem& system, const LoopSettings& settings, const std::vector<FaceEdges>& edges,
            const Progress& progress)
        : system_(system), settings_(settings), edges_(edges), progress_(progress),
          samples_(residualSamplesOf(system)), local_(!system.space().active.isWhole()) {}

    /// No more than share one sweep.
    void settle(std::span<Settling> cases) const {
        sample(cases);
        if (!system_.isGalerkin()) {
            recoverAndEstimate(cases);
            return;
        }
        for (Settling& one : cases) {
            one.uncorrected = one.pass->unknowns;
            one.drift =
                correctByResiduals(one, local_ ? std::numeric_limits<double>::infinity() : meaninglessError);
        }
        if (std::ranges::any_of(cases, [](const Settling& one) { return one.drift.has_value(); })) {
            recoverAndEstimate(cases);
        }
        for (Settling& one : cases) {
            if (!one.drift || !(needsNoMore(one) || correctAgain(one))) {
                correctByOwnDefect(one);
            }
        }
    }

private:
    void sample(std::span<Settling> cases) const {
        std::vector<LoadedField> fields;
        for (const Settling& one : cases) {
            fields.push_back({one.problem, &one.pass->unknowns});
        }
        std::vector<std::vector<FaceResidual>> residuals =
            sampleResiduals(fields, system_, samples_, edges_, progress_);
        // Only a part amplifies errors.
        if (settings_.policy->integratesLocalError && system_.isGalerkin() && !local_ &&
            cases.front().problem->medium.domain == Domain::Interior) {
            addEchoes(residuals, system_, samples_, progress_);
        }
        for (std::size_t k = 0; k < cases.size(); ++k) {
            cases[k].residuals = std::move(residuals[k]);
        }
    }

    void recoverAndEstimate(std::span<Settling> cases) const {
        std::vector<CorrectedField> fields;
        for (Settling& one : cases) {
            one.pass->corrections = spanCorrections(one.residuals, system_, edges_);
            for (Eigen::MatrixXd& correction : one.pass->corrections | std::views::join) {
                correction = settings_.policy->correctsSpans ? std::move(correction) : Eigen::MatrixXd();
            }
            fields.push_back({&one.pass->corrections, &one.residuals});
        }
        addResidualsOf(fields, system_, samples_, progress_);
        for (const Settling& one : cases) {
            ErrorEstimate& estimate = one.pass->estimate;
            estimate = estimateError(*one.problem, system_, one.residuals, edges_, progress_);
            estimate.field = std::hypot(estimate.field, one.left);
            estimate.energy = std::hypot(estimate.energy, one.left);
            estimate.drift = one.drift.value_or(0);
        }
    }

    /// The residuals show the defect, so this costs no more integrals. Returns the size of the correction,
    /// or nothing if it would reach `most` and is left out.
    std::optional<double> correctByResiduals(Settling& one, double most) const {
        const Problem& problem = *one.problem;
        Eigen::VectorXd& unknowns = one.pass->unknowns;
        const Eigen::VectorXd defect = defectShown(one.residuals, problem, system_, unknowns);
        const Corrections made =
            DefectCorrection{.defect = [&] { return Eigen::VectorXd(defect); },
                             .share =
                                 [&](const Eigen::VectorXd& step) {
                                     return shareOfField(one.residuals, problem, system_, step);
                                 },
                             .mostRate = most,
                             .tolerance = 3e-2 / contrastOf(problem)}
                .apply(unknowns, system_.linear(), progress_);
        if (made.diverged) {
            return std::nullopt;
        }
        takeOffDefect(one.residuals, defect, problem, system_, unknowns);
        // What a local pass's correction leaves shows in the residual round the peaks, which is all that is
        // judged.
        one.left = local_ ? 0 : leftShare * made.last;
        return made.last;
    }

    [[nodiscard]] bool needsNoMore(const Settling& one) const {
        return local_ ||
               one.drift.value() <= std::max(settings_.discretization.accuracy, one.pass->estimate.field);
    }

    /// False if the corrections do not converge.
    [[nodiscard]] bool correctAgain(Settling& one) const {
        renewResiduals(one.residuals, *one.problem, system_, samples_, one.pass->unknowns, progress_);
        if (!correctByResiduals(one, leftShare * one.drift.value())) {
            return false;
        }
        recoverAndEstimate({&one, 1});
        return true;
    }

    /// Where the equations' samples resolve a thin wall's edge poorly, they differ too much from the
    /// residual's for one to correct the other. The defect at the equations' own samples is then removed, and
    /// the estimate shows the rest.
    void correctByOwnDefect(Settling& one) const {
        // With less progress than this, a better matrix is quicker than more corrections.
        constexpr double worthRepeating = 0.5;
        // One correction alone does not show how fast they converge.
        constexpr double firstRate = 0.2;
        const double negligible = settings_.discretization.accuracy / 4;
        const auto leftBy = [](const Corrections& made) {
            return made.last * (made.diverged ? 1 : std::max(made.rate, made.count == 1 ? firstRate : 0));
        };
        const Problem& problem = *one.problem;
        Eigen::VectorXd& unknowns = one.pass->unknowns;
        unknowns = std::move(one.uncorrected);
        const Corrections made = DefectCorrection{
            [&] { return system_.defect(problem, unknowns, progress_); },
            [&](const Eigen::VectorXd& step) { return shareOfField(one.residuals, problem, system_, step); },
            [&](const Corrections& soFar) {
                return leftBy(soFar) > negligible && soFar.rate < worthRepeating;
            }}.apply(unknowns, system_.linear(), progress_);
        one.left = leftBy(made);
        // Corrections that grow show only that the matrix is too rough.
        one.drift = made.diverged ? 1 : made.largest;
        sample({&one, 1});
        recoverAndEstimate({&one, 1});
    }

    const BoundarySystem& system_;
    const LoopSettings& settings_;
    const std::vector<FaceEdges>& edges_;
    const Progress& progress_;
    Samples samples_;
    bool local_;
};

} // namespace

std::vector<int> independentAmong(const std::vector<OtherCase>& cases) {
    std::vector<int> indices;
    for (int index = 0; index < std::ssize(cases); ++index) {
        if (cases[index].mix.size() == 0) {
            indices.push_back(index);
        }
    }
    return indices;
}

double contrastOf(const Problem& problem) {
    const std::vector<Medium>& media = problem.regions.media;
    return media.empty() ? 1
                         : std::ranges::max(media, {}, &Medium::stiffness).stiffness /
                               std::ranges::min(media, {}, &Medium::stiffness).stiffness;
}

void settleCases(Pass& pass, const std::vector<OtherCase>& cases, const LoopSettings& settings,
                 const std::vector<FaceEdges>& edges, const Progress& progress) {
    const Settler settler(*pass.system, settings, edges, progress);
    const std::vector<int> independent = independentAmong(cases);
    // They are kept only to be summed.
    std::vector<std::vector<FaceResidual>> residuals(cases.size());
    for (const auto& [first, count] : runsPerSweep(std::ssize(independent))) {
        std::vector<Settling> run;
        for (const int index : std::span(independent).subspan(first, count)) {
            run.push_back({cases[index].problem, &caseOf(pass, index)});
        }
        settler.settle(run);
        for (int k = 0; k < count && independent.size() < cases.size(); ++k) {
            residuals[independent[first + k]] = std::move(run[k].residuals);
        }
    }
    for (int index = 0; index < std::ssize(cases); ++index) {
        Pass& one = caseOf(pass, index);
        if (const Eigen::VectorXd& mix = cases[index].mix; mix.size() > 0) {
            one.unknowns.setZero(one.system->unknownCount());
            for (int k = 0; k < mix.size(); ++k) {
                one.unknowns += mix[k] * caseOf(pass, k).unknowns;
            }
            const std::vector<FaceResidual> mixed = mixedResiduals(residuals, mix);
            one.corrections = spanCorrections(mixed, *one.system, edges);
            one.estimate = estimateError(*cases[index].problem, *one.system, mixed, edges, progress);
        }
        if (!one.unknowns.allFinite() || !std::isfinite(one.estimate.field + one.estimate.energy)) {
            throw SolveError("The solution is not a finite number.",
                             "Check the model with \"selvage inspect\".");
        }
    }
}

} // namespace selvage
