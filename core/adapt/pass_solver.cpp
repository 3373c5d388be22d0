#include "core/adapt/pass_solver.h"

#include "core/adapt/carry_over.h"
#include "core/adapt/case_settler.h"
#include "core/adapt/twin_faces.h"
#include "core/adapt/two_level_system.h"
#include "core/assembly/trial_space.h"
#include "core/linalg/defect_correction.h"
#include "core/platform/parallel.h"
#include "core/platform/resources.h"

#include <algorithm>
#include <utility>

namespace selvage {

namespace {

std::vector<LoadedField> loadedFields(const Pass& pass, const std::vector<OtherCase>& cases,
                                      std::span<const int> indices) {
    std::vector<LoadedField> fields;
    for (const int index : indices) {
        const Eigen::VectorXd& unknowns = caseOf(pass, index).unknowns;
        fields.push_back({cases[index].problem, unknowns.size() > 0 ? &unknowns : nullptr});
    }
    return fields;
}

/// Of a system whose unknowns mean the same as those of the last pass.
Weighting weightingAfter(const Pass& last, const Method& method, ActiveSet active) {
    Weighting weighting{*method.exactness, std::move(active), method.amplification};
    for (const FaceUnknowns& face : last.system->space().faces) {
        weighting.reactionScales.push_back(face.reactionScale);
    }
    return weighting;
}

/// At standard precision the defect would hold as much quadrature error as it removes.
void correctCollocation(Pass& pass, const std::vector<OtherCase>& cases, const Progress& progress) {
    // A larger correction would overshoot.
    constexpr double largestShare = 0.3;
    const BoundarySystem& system = *pass.system;
    if (system.isGalerkin() || system.precision() != Precision::Fine || system.components() != 3) {
        return;
    }
    const std::vector<int> indices = independentAmong(cases);
    const std::vector<Eigen::VectorXd> defects = system.tested(loadedFields(pass, cases, indices), progress);
    for (std::size_t k = 0; k < indices.size(); ++k) {
        Eigen::VectorXd& unknowns = caseOf(pass, indices[k]).unknowns;
        DefectCorrection{.defect = [&] { return defects[k]; },
                         .share = [&](const Eigen::VectorXd& step) { return step.norm() / unknowns.norm(); },
                         .mostRate = largestShare}
            .apply(unknowns, system.linear(), progress);
    }
}

} // namespace

PassSolver::PassSolver(const Problem& problem, const LoopSettings& settings, const ModelEdges& edges,
                       StageSeconds& seconds, const Progress& progress)
    : problem_(&problem), settings_(&settings), edges_(edgesByFace(edges)), seconds_(&seconds),
      progress_(&progress) {}

Discretization PassSolver::discretize(const std::vector<FaceGrid>& grids, const Method& method,
                                      const Discretization* before) const {
    const Stopwatch watch;
    const BasisOptions options{settings_->discretization.stabilization, PointPlacement::Interior,
                               method.exactness.has_value()};
    Discretization built{std::vector<FaceBasis>(grids.size())};
    parallelFor(static_cast<int>(grids.size()), *progress_, "Building the basis", [&](int f) {
        if (leaderOf(*problem_->model, f) == f) {
            built.faces[f] = before != nullptr && before->faces[f].grid.sameAs(grids[f])
                                 ? before->faces[f]
                                 : buildBasis(problem_->model->faces[f], grids[f], options);
            // Only the window's view of a basis reads these, and they take as much memory as the shapes.
            for (Span& span : built.faces[f].spans) {
                span.splines = {};
            }
        }
    });
    copyToTwins(built, *problem_->model);
    seconds_->discretize += watch.seconds();
    return built;
}

void PassSolver::prepare(BoundarySystem& system) const {
    Stopwatch watch;
    system.assemble(*progress_);
    seconds_->assemble += watch.lap();
    if (settings_->conditionNumber != nullptr) {
        *settings_->conditionNumber = system.conditionNumber();
    }
    system.factor(*progress_);
    seconds_->solve += watch.lap();
}

std::vector<OtherCase> PassSolver::givenCases() const {
    std::vector<OtherCase> cases{{problem_}};
    cases.insert(cases.end(), settings_->otherCases.begin(), settings_->otherCases.end());
    return cases;
}

Pass PassSolver::solve(Discretization discretization, const Method& method) const {
    const Stopwatch watch;
    auto system = method.exactness
                      ? std::make_shared<BoundarySystem>(
                            *problem_, std::move(discretization),
                            Weighting{.exactness = *method.exactness,
                                      .amplification =
                                          hasGivenLoads() ? method.amplification : Weighting().amplification,
                                      .forField = method.forField},
                            *settings_->team)
                      : std::make_shared<BoundarySystem>(*problem_, std::move(discretization),
                                                         method.precision, *settings_->team);
    seconds_->discretize += watch.seconds();
    prepare(*system);
    return solve(std::move(system));
}

Pass PassSolver::solve(std::shared_ptr<BoundarySystem> system) const {
    // A Galerkin solution is corrected afterwards.
    const double share = system->isGalerkin() ? 3e-4 : 1e-5;
    const double tolerance =
        std::max(system->hasUnstoredFarField() ? 2e-6 : 1e-10,
                 share * std::min(1.0, 1e3 * settings_->discretization.accuracy) / contrastOf(*problem_));
    Pass pass{std::move(system)};
    Stopwatch watch;
    std::vector<OtherCase> cases;
    if (settings_->findCases) {
        std::vector<FoundCase> found = settings_->findCases(*pass.system, tolerance);
        pass.otherCases = std::vector(found.size() - 1, pass);
        for (FoundCase& one : found) {
            caseOf(pass, static_cast<int>(cases.size())).unknowns = std::move(one.unknowns);
            cases.push_back({one.problem});
        }
    } else {
        cases = givenCases();
        pass.otherCases = std::vector(cases.size() - 1, pass);
        const std::vector<int> indices = independentAmong(cases);
        const std::vector<Eigen::VectorXd> sides =
            pass.system->tested(loadedFields(pass, cases, indices), *progress_);
        seconds_->assemble += watch.lap();
        for (std::size_t k = 0; k < indices.size(); ++k) {
            caseOf(pass, indices[k]).unknowns = pass.system->solveLoads(sides[k], tolerance, *progress_);
        }
    }
    correctCollocation(pass, cases, *progress_);
    seconds_->solve += watch.lap();
    settleCases(pass, cases, *settings_, edges_, *progress_);
    return pass;
}

Pass PassSolver::solveActive(const Pass& last, Discretization discretization, const Method& method,
                             ActiveSet active) const {
    // Of the change, which is small.
    constexpr double tolerance = 1e-3;

    const Stopwatch watch;
    Pass pass{.system = std::make_shared<BoundarySystem>(*problem_, std::move(discretization),
                                                         weightingAfter(last, method, std::move(active)),
                                                         *settings_->team),
              .whole = last.wholeSystem()};
    seconds_->discretize += watch.seconds();
    prepare(*pass.system);
    Stopwatch lap;
    const std::vector<OtherCase> cases = givenCases();
    const std::vector<int> indices = independentAmong(cases);
    pass.otherCases = std::vector(cases.size() - 1, pass);
    for (const int index : indices) {
        caseOf(pass, index).unknowns =
            carryOver(*cases[index].problem, *last.system, caseOf(last, index).unknowns, *pass.system);
    }
    const std::vector<Eigen::VectorXd> defects =
        pass.system->tested(loadedFields(pass, cases, indices), *progress_);
    seconds_->assemble += lap.lap();
    for (std::size_t k = 0; k < indices.size(); ++k) {
        caseOf(pass, indices[k]).unknowns += pass.system->linear().solve(defects[k], tolerance, *progress_).x;
    }
    seconds_->solve += lap.lap();
    return pass;
}

Pass PassSolver::solveOnTwoLevels(const Pass& last, Discretization discretization, const Method& method,
                                  ActiveSet active) const {
    Pass pass = solveActive(last, discretization, method, std::move(active));
    const Stopwatch watch;
    const auto fine = std::make_shared<BoundarySystem>(*problem_, std::move(discretization),
                                                       weightingAfter(last, method, {}), *settings_->team);
    fine->solveBy(std::make_unique<TwoLevelSystem>(pass.whole, pass.system, *fine));
    seconds_->discretize += watch.seconds();
    for (int index = 0; index <= std::ssize(pass.otherCases); ++index) {
        caseOf(pass, index).system = fine;
    }
    settleCases(pass, givenCases(), *settings_, edges_, *progress_);
    // Its correction shows what the refinement did to the whole field, and nothing of a matrix's errors.
    for (int index = 0; index <= std::ssize(pass.otherCases); ++index) {
        caseOf(pass, index).estimate.drift = caseOf(last, index).estimate.drift;
    }
    return pass;
}

Pass PassSolver::solveLocally(const Pass& last, Discretization discretization, const Method& method,
                              ActiveSet active) const {
    Pass pass = solveActive(last, std::move(discretization), method, std::move(active));
    settleCases(pass, givenCases(), *settings_, edges_, *progress_);

    std::vector<std::vector<int>> parents(problem_->constraints.size());
    parallelFor(std::ssize(parents), [&](int f) {
        parents[f] =
            parentSpans(last.system->discretization().faces[f], pass.system->discretization().faces[f]);
    });
    for (int index = 0; index <= std::ssize(pass.otherCases); ++index) {
        const Pass& before = caseOf(last, index);
        ErrorEstimate& estimate = caseOf(pass, index).estimate;
        std::vector<std::vector<SpanError>> spans = std::exchange(estimate, before.estimate).spans;
        estimate.drift = 0;
        for (int f = 0; f < std::ssize(parents); ++f) {
            for (int s = 0; s < std::ssize(parents[f]); ++s) {
                const FaceBasis& old = last.system->discretization().faces[f];
                const FaceBasis& now = pass.system->discretization().faces[f];
                if (pass.system->space().active.hasSpan(f, s) || now.spans[s].cells.empty()) {
                    continue;
                }
                spans[f][s] = before.estimate.spans[f][parents[f][s]];
                if (const Eigen::MatrixXd& correction = before.corrections[f][parents[f][s]];
                    correction.size() > 0) {
                    caseOf(pass, index).corrections[f][s] =
                        restrictedPolynomials(correction, old.grid.degree(), old.spans[parents[f][s]].frame,
                                              now.grid.degree(), now.spans[s].frame);
                }
            }
        }
        estimate.spans = std::move(spans);
    }
    return pass;
}

} // namespace selvage
