#include "core/analysis/refinement_loop.h"

#include "core/analysis/resources.h"
#include "core/analysis/units.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

namespace selvage {
namespace {

constexpr int maxPasses = 14;
/// On a compact part even the first pass has a smaller error than this. Thin walls and necks magnify errors.
constexpr double magnified = 0.25;
/// An estimated error above this says only that the part magnifies errors greatly.
constexpr double meaningless = 0.5;

Precision precisionFor(double accuracy) {
    constexpr double finestForStandard = 1e-3;
    return accuracy < finestForStandard ? Precision::Fine : Precision::Standard;
}

/// Whether errors other than the basis's may be what keeps the error up.
bool needsFinePrecision(const Pass& pass, const std::vector<double>& excesses) {
    constexpr double progress = 0.7;
    return pass.estimate.field > magnified ||
           (excesses.size() > 1 && excesses.end()[-2] > 1 &&
            excesses.back() > std::max(1.0, progress * excesses.end()[-2]));
}

/// In bytes, for the matrix and for the panels, basis and samples that go with each function.
double memoryFor(double functions, int components, int degree) {
    constexpr double mostFunctions = 2e7;
    const double perFunction = 12e3 + 40 * std::pow(degree + 1, 4);
    const double counted = std::min(functions, mostFunctions);
    return functions / counted * estimateMemory(static_cast<int>(counted), components) +
           perFunction * functions;
}

std::string gigabytes(double bytes) {
    return formatNumber(bytes / 1e9, 2) + " GB";
}

void requireMemory(double functions, const Problem& problem, int degree, double limit) {
    const int components = problem.medium.components();
    const double needed = memoryFor(functions, components, degree);
    if (needed > limit) {
        throw InputError(
            "This study has about " + std::to_string(std::llround(functions * components)) +
            " unknowns and needs about " + gigabytes(needed) + " of memory, but " + gigabytes(limit) +
            " is free. Make more available, give a larger span size or a lower degree, or solve one "
            "body at a time.");
    }
}

/// The functions that grids will give, at least, known without building their bases.
double leastFunctions(const Model& model, const std::vector<FaceGrid>& grids) {
    // Trimming seldom leaves less of a large face's bounding box than this.
    constexpr double leastInside = 0.25;
    double functions = 0;
    for (std::size_t f = 0; f < model.faces.size(); ++f) {
        functions += leastInside * grids[f].knots[0].functionCount() * grids[f].knots[1].functionCount();
    }
    return std::max(functions, 1.0);
}

/// Whether the last passes have cost much and brought little.
bool hasStalled(const std::vector<double>& excesses, const std::vector<RefinementPass>& history) {
    constexpr std::size_t window = 4;
    if (excesses.size() <= window) {
        return false;
    }
    const std::size_t before = excesses.size() - 1 - window;
    const double best = *std::min_element(excesses.end() - window, excesses.end());
    return excesses.size() >= maxPasses ||
           (best > 0.8 * excesses[before] && history.back().unknowns > 2 * history[before].unknowns);
}

class Loop {
public:
    Loop(const Problem& problem, LoopSettings settings, Summary& summary, const Progress& progress)
        : problem_(problem), settings_(std::move(settings)), summary_(summary), progress_(progress),
          memory_(settings_.memoryLimit.value_or(availableMemory())),
          precision_(settings_.start ? settings_.start->boundary().precision
                                     : precisionFor(settings_.discretization.accuracy)) {}

    std::optional<Pass> run() {
        std::optional<Pass> pass;
        try {
            finish(iterate(pass.emplace()));
        } catch (const std::bad_alloc&) {
            pass.reset();
            if (summary_.history.empty()) {
                throw InputError("The study does not fit in the " + gigabytes(memory_) +
                                 " of free memory. Give a larger span size or a lower degree.");
            }
            finish(accurate_ ? Outcome::Converged : Outcome::OutOfMemory);
        } catch (const SolveError& error) {
            pass.reset();
            if (summary_.history.empty() || summary_.estimatedError > meaningless) {
                throw;
            }
            summary_.warnings.push_back(std::string("A finer basis could not be solved. ") + error.what());
            finish(accurate_ ? Outcome::Converged : Outcome::Stalled);
        }
        return pass;
    }

private:
    Outcome iterate(Pass& pass) {
        const bool fixed = settings_.discretization.size || !settings_.grids.empty();
        pass.system = settings_.start ? std::move(settings_.start) : prepare(firstDiscretization());
        for (std::vector<double> excesses;;) {
            Verdict verdict = solveAndJudge(pass);
            confirmIfMagnifying(pass, verdict);
            excesses.push_back(verdict.excess);
            if (fixed || (accurate_ && !verdict.wantsMore)) {
                return fixed ? Outcome::FixedSize : Outcome::Converged;
            }
            if (!accurate_ && hasStalled(excesses, summary_.history)) {
                returnToBest(pass, verdict);
                return accurate_ ? Outcome::Converged : Outcome::Stalled;
            }
            if (needsFinePrecision(pass, excesses)) {
                precision_ = Precision::Fine;
            }
            std::optional<Discretization> finer = fittedToWalls(pass);
            if (!finer) {
                finer = refined(pass.system->discretization(), verdict.needs);
            }
            if (!finer ||
                (accurate_ && finer->functionCount() == pass.system->discretization().functionCount())) {
                return accurate_ ? Outcome::Converged : Outcome::OutOfMemory;
            }
            if (settings_.onRefine) {
                settings_.onRefine();
            }
            pass = {};
            pass.system = prepare(std::move(*finer));
        }
    }

    Verdict solveAndJudge(Pass& pass) {
        solve(pass);
        Verdict verdict = settings_.judge(pass);
        record(pass, verdict);
        if (verdict.excess < bestExcess_) {
            bestExcess_ = verdict.excess;
            bestGrids_.clear();
            for (const FaceBasis& face : pass.system->discretization().faces) {
                bestGrids_.push_back(face.grid);
            }
        }
        return verdict;
    }

    /// The estimate can be several times too low on a part that magnifies errors, so there it has to hold on
    /// a finer basis too.
    void confirmIfMagnifying(const Pass& pass, Verdict& verdict) {
        constexpr double pretendedExcess = 2;
        constexpr double safeExcess = 0.3;
        unconfirmed_ = unconfirmed_ || pass.estimate.field > magnified;
        if (!unconfirmed_ || !accurate_ || verdict.excess < safeExcess) {
            return;
        }
        unconfirmed_ = false;
        verdict.wantsMore = true;
        for (std::vector<SpanNeed>& face : verdict.needs) {
            for (SpanNeed& need : face) {
                need.share *= pretendedExcess / verdict.excess;
            }
        }
    }

    void returnToBest(Pass& pass, const Verdict& last) {
        constexpr double muchWorse = 1.5;
        if (last.excess > muchWorse * bestExcess_) {
            pass = {};
            pass.system = prepare(build(bestGrids_));
            solveAndJudge(pass);
        }
    }

    /// A fresh start, the first time that thin walls make a pass too wrong to show where to refine.
    std::optional<Discretization> fittedToWalls(const Pass& pass) {
        constexpr double worthwhileGrowth = 1.05;
        if (pass.estimate.field < meaningless || std::exchange(triedWalls_, true)) {
            return std::nullopt;
        }
        Discretization fitted = build(fitGridsToWalls(*problem_.model, degree()));
        const int unknowns = fitted.functionCount() * problem_.medium.components();
        return unknowns > worthwhileGrowth * summary_.history.front().unknowns && fits(fitted)
                   ? std::optional(std::move(fitted))
                   : std::nullopt;
    }

    [[nodiscard]] bool fits(const Discretization& discretization) const {
        const double forPrecision = precision_ == Precision::Fine ? 1.3 : 1;
        return forPrecision *
                   memoryFor(discretization.functionCount(), problem_.medium.components(), degree()) <=
               memory_;
    }

    void record(const Pass& pass, const Verdict& verdict) {
        const bool allHeld = std::all_of(problem_.constraints.begin(), problem_.constraints.end(),
                                         [](const Constraint& constraint) { return constraint.holdsAll(); });
        accurate_ = verdict.excess <= 1;
        summary_.unknowns = pass.system->unknownCount();
        summary_.estimatedError = allHeld ? pass.estimate.energy : pass.estimate.field;
        summary_.history.push_back(
            {summary_.unknowns, summary_.estimatedError, verdict.energy, verdict.peak, whole_.seconds()});
    }

    [[nodiscard]] int degree() const { return settings_.discretization.degree; }

    Discretization build(const std::vector<FaceGrid>& grids) {
        const Stopwatch watch;
        Discretization built =
            discretize(*problem_.model, grids, settings_.discretization.stabilization, progress_);
        summary_.seconds.discretize += watch.seconds();
        return built;
    }

    Discretization firstDiscretization() {
        const std::vector<FaceGrid> grids =
            settings_.grids.empty() ? fitGrids(*problem_.model, settings_.discretization) : settings_.grids;
        requireMemory(leastFunctions(*problem_.model, grids), problem_, degree(), memory_);
        Discretization first = build(grids);
        requireMemory(first.functionCount(), problem_, degree(), memory_);
        return first;
    }

    /// Nothing if no worthwhile refinement fits in memory.
    std::optional<Discretization> refined(const Discretization& current, const Needs& needs) {
        constexpr int leastBudget = 300;
        const int count = current.functionCount();
        for (int budget = std::max(leastBudget, count); budget > count / 10; budget /= 2) {
            Discretization finer = build(refine(current, needs, budget));
            if (fits(finer)) {
                return finer;
            }
        }
        return std::nullopt;
    }

    std::shared_ptr<CollocationSystem> prepare(Discretization discretization) {
        Stopwatch watch;
        auto system = std::make_shared<CollocationSystem>(problem_, std::move(discretization), precision_);
        summary_.seconds.discretize += watch.lap();
        system->assemble(progress_);
        summary_.seconds.assemble += watch.lap();
        if (settings_.conditionNumber != nullptr) {
            *settings_.conditionNumber = system->conditionNumber();
        }
        system->factor(progress_);
        summary_.seconds.solve += watch.lap();
        return system;
    }

    /// Removes most of what the matrix's compression, and its treatment of rotations, leave in a solution.
    void correctDefect(Pass& pass) {
        constexpr double tolerance = 1e-2;
        // A larger correction would overshoot.
        constexpr double largestShare = 0.3;
        const Eigen::VectorXd defect = pass.system->defect(problem_, pass.unknowns, progress_);
        const Eigen::VectorXd correction = pass.system->linear().solve(defect, tolerance, progress_).x;
        if (correction.norm() < largestShare * pass.unknowns.norm()) {
            pass.unknowns += correction;
        }
    }

    void solve(Pass& pass) {
        const double tolerance = std::min(1e-5, settings_.discretization.accuracy * 1e-2);
        Stopwatch watch;
        const Eigen::VectorXd side = pass.system->rightHandSide(problem_, progress_);
        summary_.seconds.assemble += watch.lap();
        pass.unknowns = pass.system->linear().solve(side, tolerance, progress_).x;
        // At standard precision the defect holds as much quadrature error as it would remove.
        if (problem_.medium.physics == Physics::Elasticity && precision_ == Precision::Fine) {
            correctDefect(pass);
        }
        summary_.seconds.solve += watch.lap();
        pass.estimate = estimateError(problem_, *pass.system, pass.unknowns, progress_);
        if (!pass.unknowns.allFinite() || !std::isfinite(pass.estimate.field + pass.estimate.energy)) {
            throw SolveError(
                "The solution is not a finite number. Check the model with \"selvage inspect\".");
        }
    }

    void finish(Outcome outcome) {
        summary_.outcome = outcome;
        summary_.seconds.total = whole_.seconds();
        summary_.peakMemoryMb = peakMemoryMb();
        const std::string shortfall =
            "The accuracy of " + formatNumber(100 * settings_.discretization.accuracy, 2) + "% was not met";
        const std::string best = " This is the best result reached, with an estimated error of " +
                                 formatNumber(100 * summary_.estimatedError, 2) + "%.";
        if (outcome == Outcome::OutOfMemory) {
            summary_.warnings.push_back(shortfall + ": a finer basis would not fit in the " +
                                        gigabytes(memory_) + " of free memory." + best);
        } else if (outcome == Outcome::Stalled) {
            summary_.warnings.push_back(shortfall + ": further refinement stopped helping." + best);
        } else if (summary_.estimatedError > settings_.discretization.accuracy) {
            summary_.warnings.push_back(
                "At this span size the estimated error is " + formatNumber(100 * summary_.estimatedError, 2) +
                "%. Leave the size out, and the basis is refined until it is accurate.");
        }
    }

    const Problem& problem_;
    LoopSettings settings_;
    Summary& summary_;
    const Progress& progress_;
    double memory_;
    Precision precision_;
    bool accurate_ = false;
    bool unconfirmed_ = false;
    bool triedWalls_ = false;
    double bestExcess_ = std::numeric_limits<double>::infinity();
    std::vector<FaceGrid> bestGrids_;
    Stopwatch whole_;
};

} // namespace

std::optional<Pass> solveAdaptively(const Problem& problem, LoopSettings settings, Summary& summary,
                                    const Progress& progress) {
    return Loop(problem, std::move(settings), summary, progress).run();
}

Needs needsOf(const ErrorEstimate& estimate, double fieldTolerance, double energyTolerance) {
    // Each goal counts for as much as it is missed by, and the shares add up to the worse miss.
    const Vec2 excess(estimate.field / fieldTolerance, estimate.energy / energyTolerance);
    const double scale = excess.maxCoeff() / (excess.squaredNorm() + 1e-300);
    Needs needs;
    for (const std::vector<SpanError>& face : estimate.spans) {
        needs.emplace_back();
        for (const SpanError& span : face) {
            needs.back().push_back({scale * (excess[0] * span.field / fieldTolerance +
                                             excess[1] * span.energy / energyTolerance),
                                    span.lean});
        }
    }
    return needs;
}

} // namespace selvage
