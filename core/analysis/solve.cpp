#include "core/analysis/solve.h"

#include "core/analysis/domain_field.h"
#include "core/analysis/free_motions.h"
#include "core/analysis/inspection.h"
#include "core/analysis/peaks.h"
#include "core/analysis/refinement_loop.h"
#include "core/analysis/resources.h"
#include "core/analysis/totals.h"
#include "core/analysis/units.h"

#include <algorithm>
#include <cmath>

double knob(const char* name, double value);

namespace selvage {

class OperatorCache {};

std::shared_ptr<OperatorCache> makeOperatorCache() {
    return std::make_shared<OperatorCache>();
}

namespace {

BoundaryField boundaryFieldOf(const std::shared_ptr<const Loading>& loading, const Pass& pass) {
    std::vector<FaceField> fields = pass.system->fieldsOf(pass.unknowns);
    std::vector<std::vector<std::vector<Cell>>> cells(fields.size());
    for (std::size_t f = 0; f < fields.size(); ++f) {
        std::erase_if(fields[f].spans, [](const SpanField& span) { return span.frame.isEmpty(); });
        for (const Span& span : pass.system->discretization().faces[f].spans) {
            if (!span.cells.empty()) {
                cells[f].push_back(span.cells);
            }
        }
    }
    return {loading, std::move(fields), std::move(cells)};
}

/// Asks the spans near a point to shrink until their stress error is within a tolerance, and returns the worst
/// error over that tolerance.
double focusOn(Needs& needs, const Pass& pass, const Vec3& point, double tolerance) {
    double worst = 0;
    for (std::size_t f = 0; f < needs.size(); ++f) {
        const FaceBasis& basis = pass.system->discretization().faces[f];
        for (std::size_t s = 0; s < needs[f].size(); ++s) {
            const SpanError& error = pass.estimate.spans[f][s];
            if (error.bounds.isEmpty()) {
                continue;
            }
            // An error that changes sign within a span dies away within a span's length.
            const Vec2& size = basis.spans[s].size;
            const double gap = std::max(0.0, error.bounds.exteriorDistance(point) - 0.3 * size.minCoeff());
            const Vec2 felt = error.stress.cwiseProduct((1 + 3 * gap / size.array()).pow(-3).matrix()) / tolerance;
            worst = std::max(worst, felt.norm());
            if (felt.norm() > 1) {
                needs[f][s].shrink = needs[f][s].shrink.cwiseMax((1.5 * felt).array().pow(1.0 / basis.grid.degree()).matrix());
            }
        }
    }
    return worst;
}

std::shared_ptr<Loading> loadingOf(const Study& study, const std::shared_ptr<const Model>& model, const ModelMeasures& measures) {
    auto loading = std::make_shared<Loading>(applyConditions(study, model, measures.bounds.center()));
    FreeMotions free = findFreeMotions(loading->problem);
    loading->problem.freeMotions = std::move(free.motions);
    loading->warnings.insert(loading->warnings.end(), free.warnings.begin(), free.warnings.end());
    return loading;
}

} // namespace

Solution solve(const Study& study, const Model& model, const Progress& progress, const SolveOptions& options) {
    const Stopwatch watch;
    validate(study);
    Solution solution{std::make_shared<Model>(scaled(model, 1 / millimetersPerLength(study.units))), study};
    const ModelMeasures measures = measureSolvable(*solution.model, study.domain);
    const std::shared_ptr<const Loading> loading = loadingOf(study, solution.model, measures);
    const NearestPointSearch search(*solution.model);
    const EdgeSet singular = singularEdges(loading->problem, search);
    Summary& summary = solution.summary;
    summary.warnings = model.warnings;
    summary.warnings.insert(summary.warnings.end(), loading->warnings.begin(), loading->warnings.end());
    std::vector<Vec3> probes;
    for (const Probe& probe : study.probes) {
        probes.push_back(probe.at);
    }
    if (getenv("TRACE")) fprintf(stderr, "setup %.2f\n", watch.seconds());

    LoopSettings loop{study.discretization};
    loop.memoryLimit = options.memoryLimit;
    loop.judge = [&](const Pass& pass, const Summary&) {
        const double accuracy = study.discretization.accuracy;
        const BoundaryField field = boundaryFieldOf(loading, pass);
        const Totals totals = totalsOf(field, study);
        const Peaks peaks = findPeaks(field, singular, measures.diagonal());
        const auto values = DomainField(field, search, measures.diagonal()).at(probes, progress);
        solution.faces = field.faces();
        summary.strainEnergy = totals.energy;
        summary.conditions = totals.conditions;
        summary.maxDisplacement = peaks.displacement;
        summary.maxVonMises = peaks.intensity;
        summary.peakIsSingular = peaks.singular;
        summary.maxRegularVonMises = peaks.singular ? peaks.regular : std::nullopt;
        summary.probes.clear();
        const double fieldTolerance = knob("TF", 0.5) * accuracy;
        const double energyTolerance = knob("TE", 0.5) * accuracy;
        Verdict verdict{std::max(pass.estimate.field / fieldTolerance, pass.estimate.energy / energyTolerance),
                        needsOf(pass.estimate, fieldTolerance, energyTolerance), totals.energy, peaks.intensity.value};
        for (std::size_t k = 0; k < probes.size(); ++k) {
            if (!values[k]) {
                throw InputError("Probe \"" + study.probes[k].name + "\" at " + formatVector(probes[k]) + " lies outside the domain.");
            }
            summary.probes.push_back({study.probes[k].name, probes[k], *values[k]});
            const double excess = focusOn(verdict.needs, pass, probes[k], knob("TS", 1.5) * accuracy * std::max(intensityOf(*values[k]), totals.typicalStress));
            verdict.excess = std::max(verdict.excess, excess);
            if (getenv("TRACE")) fprintf(stderr, "    probe %s u %.6g s %.5g (%.5g %.5g %.5g) excess %.2f\n", study.probes[k].name.c_str(), values[k]->displacement.norm() + values[k]->potential, intensityOf(*values[k]), values[k]->stress[0], values[k]->stress[1], values[k]->stress[2], excess);
        }
        Needs scratch = verdict.needs;
        if (getenv("TRACE")) fprintf(stderr, "    energy %.6g imbalance %.2e peak %.4g sing %d regular %.4g (f%d) relerr %.3f\n", totals.energy, totals.imbalance, peaks.intensity.value, peaks.singular, peaks.regular->value, peaks.regular->face + 1, focusOn(scratch, pass, peaks.regular->at, peaks.regular->value));
        return verdict;
    };
    if (options.onPass) {
        loop.onRefine = [&](const Summary&) { options.onPass(solution); };
    }
    const Pass last = solveAdaptively(loading->problem, std::move(loop), summary, progress);
    summary.seconds.total = watch.seconds();
    return solution;
}

double systemConditionNumber(const Study& study, const Model& model, const Progress& progress) {
    validate(study);
    const auto inUnits = std::make_shared<const Model>(scaled(model, 1 / millimetersPerLength(study.units)));
    const auto loading = loadingOf(study, inUnits, measureSolvable(*inUnits, study.domain));
    CollocationSystem system(loading->problem, discretize(*inUnits, study.discretization, progress));
    system.assemble(progress);
    return system.conditionNumber();
}

} // namespace selvage
