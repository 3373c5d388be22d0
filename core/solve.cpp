#include "core/solve.h"

#include "core/adapt/study_judge.h"
#include "core/equation/datum.h"
#include "core/equation/free_motions.h"
#include "core/resources.h"
#include "core/study/inspection.h"

#include <algorithm>

namespace selvage {

class OperatorCache {
public:
    /// The kept system, if it was built for the same operator and refined for the same probes. The cache is
    /// empty afterwards either way.
    std::shared_ptr<CollocationSystem> take(const Problem& problem, const Study& study) {
        std::shared_ptr<CollocationSystem> system = std::move(system_);
        if (!system || study.discretization != settings_ || study.probes != probes_ ||
            problem.constraints != constraints_) {
            return nullptr;
        }
        const Medium& kept = system->boundary().medium;
        const Medium& wanted = problem.medium;
        const bool sameMedium = kept.physics == wanted.physics && kept.domain == wanted.domain &&
                                kept.stiffness == wanted.stiffness && kept.poisson == wanted.poisson;
        return sameMedium &&
                       std::ranges::equal(system->boundary().model->faces, problem.model->faces, sameFace)
                   ? system
                   : nullptr;
    }

    void keep(std::shared_ptr<CollocationSystem> system, const Problem& problem, const Study& study) {
        system_ = std::move(system);
        constraints_ = problem.constraints;
        settings_ = study.discretization;
        probes_ = study.probes;
    }

private:
    static bool sameFace(const Face& a, const Face& b) {
        const auto sameCurve = [](const TrimCurve& c, const TrimCurve& d) {
            return c.curve.knots == d.curve.knots && c.curve.controlPoints == d.curve.controlPoints;
        };
        const auto sameLoop = [&](const TrimLoop& c, const TrimLoop& d) {
            return std::ranges::equal(c, d, sameCurve);
        };
        return a.body == b.body && a.surface.knots == b.surface.knots &&
               a.surface.controlPoints == b.surface.controlPoints &&
               std::ranges::equal(a.loops, b.loops, sameLoop);
    }

    std::shared_ptr<CollocationSystem> system_;
    std::vector<Constraint> constraints_;
    DiscretizationSettings settings_;
    std::vector<Probe> probes_;
};

std::shared_ptr<OperatorCache> makeOperatorCache() {
    return std::make_shared<OperatorCache>();
}

namespace {

/// A study checked against its model, with nothing solved yet.
struct PosedStudy {
    Solution solution;
    std::shared_ptr<Loading> loading;
    double diagonal = 0;
};

PosedStudy pose(const Study& study, const Model& model) {
    validate(study);
    PosedStudy posed{{std::make_shared<Model>(scaled(model, 1 / millimetersPerLength(study.units))), study}};
    std::vector<std::string>& warnings = posed.solution.summary.warnings;
    const ModelMeasures measures = measureSolvable(*posed.solution.model, warnings);
    posed.diagonal = measures.diagonal();
    posed.loading =
        std::make_shared<Loading>(applyConditions(study, posed.solution.model, measures.bounds.center()));
    FreeMotions free = findFreeMotions(posed.loading->problem);
    posed.loading->problem.freeMotions = std::move(free.motions);
    *posed.loading = countedFromDatum(study, std::move(*posed.loading));
    warnings.insert(warnings.end(), posed.loading->warnings.begin(), posed.loading->warnings.end());
    warnings.insert(warnings.end(), free.warnings.begin(), free.warnings.end());
    return posed;
}

} // namespace

Solution solve(const Study& study, const Model& model, const Progress& progress,
               const SolveOptions& options) {
    const Stopwatch watch;
    progress.report("Checking the study", 0);
    PosedStudy posed = pose(study, model);
    const Problem& problem = posed.loading->problem;
    Summary& summary = posed.solution.summary;
    StudyJudge judge(posed.solution, posed.loading, posed.diagonal, progress);

    LoopSettings loop{study.discretization};
    loop.start = options.cache ? options.cache->take(problem, study) : nullptr;
    loop.edges = judge.edges();
    loop.memoryLimit = options.memoryLimit;
    loop.judge = [&](const Pass& pass) { return judge.judge(pass); };
    if (options.onPass) {
        loop.onRefine = [&] { options.onPass(posed.solution); };
    }
    const std::optional<Pass> last = solveAdaptively(problem, std::move(loop), summary, progress);
    judge.conclude(last);
    if (options.cache && last) {
        options.cache->keep(last->wholeSystem(), problem, study);
    }
    summary.seconds.total = watch.seconds();
    return std::move(posed.solution);
}

double systemConditionNumber(const Study& study, const Model& model, const Progress& progress) {
    const PosedStudy posed = pose(study, model);
    CollocationSystem system(posed.loading->problem,
                             discretize(*posed.solution.model, study.discretization, progress));
    system.assemble(progress);
    return system.conditionNumber();
}

} // namespace selvage
