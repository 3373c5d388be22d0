#include "core/adapt/pass_solver.h"

#include "core/adapt/carry_over.h"
#include "core/parallel.h"
#include "core/resources.h"

#include <cmath>

namespace selvage {

PassSolver::PassSolver(const Problem& problem, const LoopSettings& settings, const ModelEdges& edges,
                       StageSeconds& seconds, const Progress& progress)
    : problem_(&problem), settings_(&settings), edges_(edgesByFace(edges)), seconds_(&seconds),
      progress_(&progress) {}

Discretization PassSolver::discretize(const std::vector<FaceGrid>& grids, const Method& method,
                                      const Discretization* before) const {
    const Stopwatch watch;
    const BasisOptions options{settings_->discretization.stabilization,
                               method.exactness ? PointPlacement::Unused : PointPlacement::Interior};
    Discretization built{std::vector<FaceBasis>(grids.size())};
    parallelFor(static_cast<int>(grids.size()), *progress_, "Building the basis", [&](int f) {
        built.faces[f] = before != nullptr && before->faces[f].grid.sameAs(grids[f])
                             ? before->faces[f]
                             : buildBasis(problem_->model->faces[f], grids[f], options);
    });
    seconds_->discretize += watch.seconds();
    return built;
}

void PassSolver::prepare(CollocationSystem& system) const {
    Stopwatch watch;
    system.assemble(*progress_);
    seconds_->assemble += watch.lap();
    if (settings_->conditionNumber != nullptr) {
        *settings_->conditionNumber = system.conditionNumber();
    }
    system.factor(*progress_);
    seconds_->solve += watch.lap();
}

Pass PassSolver::solve(Discretization discretization, const Method& method) const {
    const Stopwatch watch;
    auto system = method.exactness ? std::make_shared<CollocationSystem>(*problem_, std::move(discretization),
                                                                         Weighting{*method.exactness})
                                   : std::make_shared<CollocationSystem>(*problem_, std::move(discretization),
                                                                         method.precision);
    seconds_->discretize += watch.seconds();
    prepare(*system);
    return solve(std::move(system));
}

Pass PassSolver::solve(std::shared_ptr<CollocationSystem> system) const {
    const double tolerance = std::min(1e-5, settings_->discretization.accuracy * 1e-2);
    Stopwatch watch;
    Pass pass{std::move(system)};
    const Eigen::VectorXd side = pass.system->rightHandSide(*problem_, *progress_);
    seconds_->assemble += watch.lap();
    pass.unknowns = pass.system->linear().solve(side, tolerance, *progress_).x;
    // At standard precision the defect holds as much quadrature error as it would remove.
    if (pass.system->weighted() == nullptr && pass.system->boundary().precision == Precision::Fine &&
        pass.system->components() == 3) {
        correctDefect(pass);
    }
    seconds_->solve += watch.lap();
    estimate(pass);
    return pass;
}

Pass PassSolver::solveLocally(const Pass& last, Discretization discretization, Weighting weighting) const {
    // Of the change, which is small.
    constexpr double tolerance = 1e-3;
    const ActiveSet active = weighting.active;
    Stopwatch watch;
    Pass pass{.system = std::make_shared<CollocationSystem>(*problem_, std::move(discretization),
                                                            std::move(weighting)),
              .whole = last.wholeSystem()};
    pass.unknowns = carryOver(*last.system, last.unknowns, *pass.system);
    seconds_->discretize += watch.lap();
    const Eigen::VectorXd defect = pass.system->defect(*problem_, pass.unknowns, *progress_);
    seconds_->assemble += watch.lap();
    prepare(*pass.system);
    watch.lap();
    pass.unknowns += pass.system->linear().solve(defect, tolerance, *progress_).x;
    seconds_->solve += watch.lap();
    estimate(pass);
    std::vector<std::vector<SpanError>> spans = std::move(pass.estimate.spans);
    pass.estimate = last.estimate;
    parallelFor(static_cast<int>(spans.size()), [&](int f) {
        const std::vector<int> parents =
            parentSpans(last.system->discretization().faces[f], pass.system->discretization().faces[f]);
        for (int s = 0; s < std::ssize(parents); ++s) {
            if (!active.hasSpan(f, s) && !pass.system->discretization().faces[f].spans[s].cells.empty()) {
                spans[f][s] = last.estimate.spans[f][parents[s]];
            }
        }
    });
    pass.estimate.spans = std::move(spans);
    return pass;
}

/// Removes most of what the matrix's compression, and its treatment of rotations, leave in a solution.
void PassSolver::correctDefect(Pass& pass) const {
    constexpr double tolerance = 1e-2;
    // A larger correction would overshoot.
    constexpr double largestShare = 0.3;
    const Eigen::VectorXd defect = pass.system->defect(*problem_, pass.unknowns, *progress_);
    const Eigen::VectorXd correction = pass.system->linear().solve(defect, tolerance, *progress_).x;
    if (correction.norm() < largestShare * pass.unknowns.norm()) {
        pass.unknowns += correction;
    }
}

void PassSolver::estimate(Pass& pass) const {
    pass.estimate = estimateError(*problem_, *pass.system, pass.unknowns, edges_, *progress_);
    if (!pass.unknowns.allFinite() || !std::isfinite(pass.estimate.field + pass.estimate.energy)) {
        throw SolveError("The solution is not a finite number. Check the model with \"selvage inspect\".");
    }
}

} // namespace selvage
