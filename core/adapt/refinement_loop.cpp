#include "core/adapt/refinement_loop.h"

#include "core/adapt/basis_memory.h"
#include "core/adapt/carry_over.h"
#include "core/adapt/case_settler.h"
#include "core/adapt/first_basis.h"
#include "core/adapt/local_pass.h"
#include "core/adapt/pass_solver.h"
#include "core/adapt/twin_faces.h"
#include "core/platform/pages.h"
#include "core/platform/resources.h"
#include "core/study/units.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <ranges>
#include <utility>

namespace selvage {
namespace {

/// A part amplifies the errors of its integrals, and on a given basis no later pass tightens them.
Precision precisionFor(const Problem& problem, const DiscretizationSettings& settings) {
    constexpr double finestForStandard = 1e-3;
    return settings.accuracy < finestForStandard ||
                   (settings.size && problem.medium.domain == Domain::Interior)
               ? Precision::Fine
               : Precision::Standard;
}

std::vector<FaceGrid> gridsOf(const Discretization& discretization) {
    std::vector<FaceGrid> grids;
    grids.reserve(discretization.faces.size());
    for (const FaceBasis& face : discretization.faces) {
        grids.push_back(face.grid);
    }
    return grids;
}

/// Of the spans that must shrink for their own sake, once they have.
double narrowestAskedFor(const Discretization& basis, const Needs& needs) {
    double narrowest = std::numeric_limits<double>::infinity();
    for (std::size_t f = 0; f < needs.size(); ++f) {
        for (std::size_t s = 0; s < needs[f].size(); ++s) {
            if (const Vec2& shrink = needs[f][s].shrink; shrink.maxCoeff() > 1) {
                narrowest =
                    std::min(narrowest, basis.faces[f].spans[s].size.cwiseQuotient(shrink).minCoeff());
            }
        }
    }
    return narrowest;
}

class Loop {
public:
    Loop(const Problem& problem, LoopSettings settings, Summary& summary, const Progress& progress)
        : problem_(problem), settings_(std::move(settings)), summary_(summary),
          edges_(settings_.edges ? settings_.edges : std::make_shared<ModelEdges>(classifyEdges(problem))),
          measures_(settings_.measures ? settings_.measures
                                       : std::make_shared<ModelMeasures>(measure(*problem.model))),
          solver_(problem, settings_, *edges_, summary.seconds, progress),
          memory_{settings_.memoryLimit.value_or(availableMemory()), &problem,
                  settings_.discretization.degree, settings_.team->size()},
          method_{.precision = precisionFor(problem, settings_.discretization)} {}

    std::optional<Pass> run() {
        std::optional<Pass> pass;
        try {
            finish(iterate(pass.emplace()));
        } catch (const std::bad_alloc&) {
            // The other ranks know nothing of it.
            if (settings_.team->size() > 1) {
                throw;
            }
            pass.reset();
            if (summary_.history.empty()) {
                throw InputError("The study does not fit in " + memory_.described() +
                                 ". Give a larger span size or a lower degree." + clusterAdvice);
            }
            finish(accurate_ ? Outcome::Converged : Outcome::OutOfMemory);
        } catch (const SolveError& error) {
            pass.reset();
            if (summary_.history.empty() || summary_.estimatedError > meaninglessError) {
                throw;
            }
            // The advice is about the supports, which a coarser basis has borne out.
            summary_.warnings.push_back("A finer basis could not be solved. " + error.cause() +
                                        " Knife edges, very thin walls and faces that touch can cause this.");
            finish(accurate_ ? Outcome::Converged : Outcome::Stalled);
        }
        return pass;
    }

private:
    [[nodiscard]] int components() const { return problem_.medium.components(); }
    [[nodiscard]] int degree() const { return settings_.discretization.degree; }

    [[nodiscard]] LoopRules rules() const {
        // A local pass's matrix is too rough for a greater contrast.
        constexpr double mostContrast = 100;
        const DiscretizationSettings& wanted = settings_.discretization;
        const bool joined = problem_.regions.count() > 1 || problem_.temperature || problem_.isCoupled();
        return {wanted.accuracy,
                wanted.size || !settings_.grids.empty(),
                joined || (wanted.stabilization != Stabilization::None &&
                           settings_.conditionNumber == nullptr && !settings_.atPoints),
                !joined,
                problem_.medium.domain == Domain::Interior,
                wanted.peakAccuracy.has_value(),
                *settings_.policy,
                wanted.peakAccuracy.value_or(wanted.accuracy),
                contrastOf(problem_) < mostContrast && solver_.hasGivenLoads(),
                problem_.regions.count() > 1};
    }

    Outcome iterate(Pass& pass) {
        pass = settings_.start ? resume() : begin();
        for (;;) {
            const Verdict verdict = judge(pass);
            const Decision decision = decide(records_, rules());
            switch (decision.step) {
            case Step::KeepFixed:
                return Outcome::FixedSize;
            case Step::Finish:
                return Outcome::Converged;
            case Step::GiveUp:
                returnToBest(pass, verdict);
                return accurate_ ? Outcome::Converged : Outcome::Stalled;
            case Step::Refine:
            case Step::FitWalls:
            case Step::Tighten:
            case Step::Focus:
                if (!advance(pass, pooledOnLeaders(verdict.needs, *problem_.model), decision)) {
                    return accurate_ ? Outcome::Converged : Outcome::OutOfMemory;
                }
            }
        }
    }

    /// False if there is no finer basis to solve on.
    bool advance(Pass& pass, const Needs& needs, const Decision& decision) {
        // Galerkin equations leave a basis without its collocation points.
        const bool keepsBases = !method_.exactness || decision.method.exactness;
        const bool focused = decision.step == Step::Focus;
        method_ = decision.method;
        const Discretization& current = pass.system->discretization();
        std::optional<Discretization> finer =
            decision.step == Step::FitWalls ? fittedToWalls() : std::nullopt;
        if (decision.step == Step::Tighten && fits(current)) {
            finer = current;
        }
        if (!finer) {
            finer = refined(current, needs, decision, keepsBases);
        }
        if (!finer && accurate_) {
            summary_.warnings.push_back(
                std::string(focused ? "The peak and the probes were" : "The estimated error was") +
                " not confirmed on a finer basis, "
                "which would not fit in " +
                memory_.described() + ".");
        }
        if (!finer || (focused && finer->functionCount() == current.functionCount())) {
            return false;
        }
        if (settings_.onRefine) {
            settings_.onRefine();
        }

        const RefinementPolicy& policy = *settings_.policy;
        ActiveSet active =
            (focused || decision.keepsFactors) && method_.exactness && rules().maySolveLocally
                ? activeFor(pass, *finer, needs, focused ? policy.mostActive : policy.mostOnTwoLevels)
                : ActiveSet();
        if (active.isWhole() || !fitsBeside(*pass.wholeSystem(), active)) {
            pass = {};
            pass = solver_.solve(std::move(*finer), method_);
        } else if (focused) {
            pass = solver_.solveLocally(pass, std::move(*finer), method_, std::move(active));
        } else {
            pass = solver_.solveOnTwoLevels(pass, std::move(*finer), method_, std::move(active));
        }
        return true;
    }

    Pass begin() {
        Discretization first = firstDiscretization();
        if (method_.exactness && first.functionCount() * components() > settings_.policy->mostUnsketched &&
            settings_.onRefine && !rules().fixed && solver_.hasGivenLoads()) {
            showSketch();
        }
        return solver_.solve(std::move(first), method_);
    }

    /// A quick pass on linear spans as large as their faces, to look at meanwhile. It steers nothing.
    void showSketch() {
        const std::vector<FaceGrid> grids =
            plainGrids(*problem_.model, *measures_, {.degree = 1, .size = measures_->diagonal()});
        try {
            Pass sketch = solver_.solve(solver_.discretize(grids, method_), method_);
            for (int index = 0; index <= std::ssize(sketch.otherCases); ++index) {
                caseOf(sketch, index).isSketch = true;
            }
            report(sketch);
        } catch (const SolveError&) {
            // A proper basis may yet be solved.
            return;
        }
        settings_.onRefine();
    }

    Pass resume() {
        const BoundarySystem& start = *settings_.start;
        method_ = {start.isGalerkin() ? std::optional(start.tolerance()) : std::nullopt, start.precision()};
        return solver_.solve(std::move(settings_.start));
    }

    /// Galerkin equations pay on parts, which may magnify errors. They store every entry of the matrix, so a
    /// basis that starts out very large is collocated, and so is one that is given or examined.
    Discretization firstDiscretization() {
        constexpr int mostGalerkinUnknowns = 30000;
        const DiscretizationSettings& wanted = settings_.discretization;
        const auto suitsGalerkin = [&](double functions, QuadratureTolerance exactness) {
            return functions * components() <= mostGalerkinUnknowns &&
                   memory_.neededFor(functions, exactness) <= memory_.limit;
        };
        const LoopRules allowed = rules();
        if (!allowed.mayCollocate) {
            const FirstBasis first = firstBasis(problem_, *measures_, *edges_, wanted, allowed.policy);
            const std::vector<FaceGrid> grids =
                allowed.fixed ? plainGrids(*problem_.model, *measures_, wanted) : first.grids;
            method_.exactness = first.exactness;
            method_.amplification = first.amplification;
            memory_.require(leastFunctions(grids), first.exactness);
            Discretization built = solver_.discretize(grids, method_);
            memory_.require(built.functionCount(), first.exactness);
            return built;
        }
        if (!allowed.fixed && allowed.mayUseGalerkin && allowed.interior) {
            const FirstBasis first = firstBasis(problem_, *measures_, *edges_, wanted, allowed.policy);
            if (suitsGalerkin(leastFunctions(first.grids), first.exactness)) {
                Discretization built = solver_.discretize(first.grids, {first.exactness});
                if (suitsGalerkin(built.functionCount(), first.exactness)) {
                    method_.exactness = first.exactness;
                    method_.amplification = first.amplification;
                    return built;
                }
            }
        }
        const std::vector<FaceGrid> grids =
            settings_.grids.empty() ? plainGrids(*problem_.model, *measures_, wanted) : settings_.grids;
        memory_.require(leastFunctions(grids));
        Discretization built = solver_.discretize(grids, method_);
        memory_.require(built.functionCount());
        return built;
    }

    /// Puts a pass into the summary.
    Verdict report(const Pass& pass) {
        releaseFreePages();
        Verdict verdict = settings_.judge(pass);
        const bool allHeld = std::ranges::all_of(problem_.constraints, &Constraint::holdsAll);
        summary_.unknowns = pass.system->unknownCount();
        summary_.estimatedError =
            verdict.estimatedError.value_or(allHeld ? pass.estimate.energy : pass.estimate.field);
        summary_.shortfall = verdict.excess <= 1 ? "" : verdict.shortfall;
        summary_.history.push_back({summary_.unknowns, summary_.estimatedError, verdict.energy, verdict.peak,
                                    whole_.seconds(), verdict.regularPeak, verdict.peakUncertainty});
        return verdict;
    }

    Verdict judge(const Pass& pass) {
        Verdict verdict = report(pass);
        accurate_ = verdict.excess <= 1;
        double magnification = pass.estimate.magnification;
        double drift = pass.estimate.drift;
        for (const Pass& other : pass.otherCases) {
            magnification = std::max(magnification, other.estimate.magnification);
            drift = std::max(drift, other.estimate.drift);
        }
        records_.push_back({method_, summary_.unknowns, verdict.excess, verdict.wantsMore,
                            pass.estimate.field, magnification, pass.system->degree() == degree(), drift,
                            narrowestAskedFor(pass.system->discretization(), verdict.needs) /
                                (measures_->diagonal() * contrastOf(problem_))});

        if (verdict.excess < bestExcess_) {
            bestExcess_ = verdict.excess;
            bestGrids_ = gridsOf(pass.system->discretization());
        }
        return verdict;
    }

    void returnToBest(Pass& pass, const Verdict& last) {
        constexpr double muchWorse = 1.5;
        if (last.excess > muchWorse * bestExcess_) {
            pass = {};
            pass = solver_.solve(solver_.discretize(bestGrids_, method_), method_);
            judge(pass);
        }
    }

    [[nodiscard]] bool fits(const Discretization& basis) const {
        const double forPrecision = !method_.exactness && method_.precision == Precision::Fine ? 1.3 : 1;
        return forPrecision * memory_.neededFor(basis.functionCount(), method_.ofMatrix()) <= memory_.limit;
    }

    [[nodiscard]] bool fitsBeside(const BoundarySystem& kept, const ActiveSet& active) const {
        const QuadratureTolerance single;
        return memory_.neededFor(kept.discretization().functionCount(),
                                 kept.space().boundary.tolerance.doubled ? kept.tolerance() : single) +
                   memory_.neededFor(active.functionCount(), single) <=
               memory_.limit;
    }

    /// Nothing if the walls ask for hardly more than the first pass had, or for more than fits.
    [[nodiscard]] std::optional<Discretization> fittedToWalls() const {
        constexpr double worthwhileGrowth = 1.05;
        Discretization fitted = solver_.discretize(fitGridsToWalls(*problem_.model, degree()), method_);
        const bool grows =
            fitted.functionCount() * components() > worthwhileGrowth * records_.front().unknowns;
        return grows && fits(fitted) ? std::optional(std::move(fitted)) : std::nullopt;
    }

    /// Nothing if no worthwhile refinement fits in memory.
    std::optional<Discretization> refined(const Discretization& current, const Needs& needs,
                                          const Decision& decision, bool keepsBases) {
        constexpr int leastBudget = 300;

        const int count = current.functionCount();
        for (int budget = std::max(leastBudget, static_cast<int>(decision.growth * count));
             budget > count / 10; budget /= 2) {
            Discretization finer =
                solver_.discretize(refine(method_.exactness ? problem_.model.get() : nullptr, current, needs,
                                          {decision.aim, budget}, *settings_.policy),
                                   method_, keepsBases ? &current : nullptr);
            if (fits(finer)) {
                return finer;
            }
        }
        return std::nullopt;
    }

    void finish(Outcome outcome) {
        summary_.outcome = outcome;
        summary_.seconds.total = whole_.seconds();
        summary_.peakMemoryMb = peakMemoryMb();
        const std::string missed =
            "The accuracy of " + formatNumber(100 * settings_.discretization.accuracy, 2) + "% was not met: ";
        const std::string best = " This is the best result reached" +
                                 (summary_.shortfall.empty() ? "." : ", and " + summary_.shortfall + ".");
        if (outcome == Outcome::OutOfMemory) {
            summary_.warnings.push_back(missed + "a finer basis would not fit in " + memory_.described() +
                                        "." + best + clusterAdvice);
        } else if (outcome == Outcome::Stalled) {
            summary_.warnings.push_back(missed + "further refinement stopped helping." + best);
        } else if (summary_.estimatedError > settings_.discretization.accuracy) {
            summary_.warnings.push_back(
                "At this span size the estimated error is " + formatNumber(100 * summary_.estimatedError, 2) +
                "%. Leave the size out, and the basis is refined until it is accurate.");
        }
        if (outcome == Outcome::FixedSize) {
            summary_.shortfall.clear();
        }
    }

    const Problem& problem_;
    LoopSettings settings_;
    Summary& summary_;
    Stopwatch whole_;
    std::shared_ptr<const ModelEdges> edges_;
    std::shared_ptr<const ModelMeasures> measures_;
    PassSolver solver_;
    MemoryBudget memory_;
    Method method_;
    std::vector<PassRecord> records_;
    bool accurate_ = false;

    double bestExcess_ = std::numeric_limits<double>::infinity();
    std::vector<FaceGrid> bestGrids_;
};

} // namespace

std::optional<Pass> solveAdaptively(const Problem& problem, LoopSettings settings, Summary& summary,
                                    const Progress& progress) {
    return Loop(problem, std::move(settings), summary, progress).run();
}

} // namespace selvage
