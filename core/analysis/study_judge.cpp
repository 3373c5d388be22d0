#include "core/analysis/study_judge.h"

#include "core/analysis/domain_field.h"
#include "core/analysis/reactions.h"
#include "core/analysis/stress_focus.h"
#include "core/analysis/units.h"

#include <algorithm>
#include <cmath>

namespace selvage {
namespace {

// The tolerances, as multiples of the study's accuracy. The estimate of a stress is for the worst point of a
// span.
constexpr double fieldMargin = 0.7;
constexpr double energyMargin = 0.5;
constexpr double probeMargin = 2;
constexpr double peakMargin = 5;
/// The energy of a potential is its flow, often the one figure that is wanted, and it is nine times cheaper.
constexpr double flowMargin = 0.15;
constexpr double balanceMargin = 0.25;

/// A stress that has not settled after this many passes of its own is reported as uncertain instead.
constexpr int maxLocalPasses = 2;
/// Refinement aims below a probe's tolerance, so as not to need another pass for it.
constexpr double probeAim = 0.7;
/// The most that spans shrink in one pass. A peak may move, so it is followed with more caution.
constexpr double probeShrink = 8;
/// While the field is inaccurate overall, much of a probe's error comes from elsewhere.
constexpr double earlyProbeShrink = 4;
constexpr double peakShrink = 2;

BoundaryField fieldOfPass(const std::shared_ptr<const Loading>& loading, const Pass& pass) {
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

std::string uncertainBy(double share) {
    return share < 1 ? " is uncertain by about " + formatNumber(100 * share, 2) + "%."
                     : " cannot be trusted.";
}

} // namespace

StudyJudge::StudyJudge(Solution& solution, std::shared_ptr<const Loading> loading, double diagonal,
                       const Progress& progress)
    : solution_(&solution), loading_(std::move(loading)), diagonal_(diagonal), progress_(&progress),
      search_(*solution.model), singularEdges_(singularEdges(loading_->problem, search_)) {}

std::string StudyJudge::intensityName() const {
    return solution_->study.physics == Physics::Elasticity ? "stress" : "flux";
}

double StudyJudge::judgeProbes(Verdict& verdict, const Pass& pass, const BoundaryField& field) {
    const Study& study = solution_->study;
    std::vector<Vec3> points;
    points.reserve(study.probes.size());
    for (const Probe& probe : study.probes) {
        points.push_back(probe.at);
    }
    const auto values = DomainField(field, search_, diagonal_).at(points, *progress_);
    solution_->summary.probes.clear();
    double excess = 0;
    for (std::size_t k = 0; k < points.size(); ++k) {
        const std::string name = "probe \"" + study.probes[k].name + "\"";
        if (!values[k]) {
            const NearestPoint wall = search_.nearest(points[k]);
            throw InputError("The " + name + " at " + formatVector(points[k]) + " lies outside the domain" +
                             (study.domain == Domain::Exterior ? ", in the void" : "") +
                             ". The nearest point of the boundary is " + formatVector(wall.position, 7) +
                             ".");
        }
        solution_->summary.probes.push_back({study.probes[k].name, points[k], *values[k]});
        if (const double near = 10 * onBoundaryTolerance * diagonal_;
            singularEdges_.distance(points[k], near) <= near) {
            doubts_.push_back(
                "The " + name + " lies on a sharp re-entrant or clamped edge, where the exact " +
                intensityName() + " is infinite. Do not use the " + intensityName() + " shown for it.");
            continue;
        }
        const double reference =
            std::max(intensityOf(*values[k]), totals_.typicalStress) + pass.estimate.stressNoise;
        const double tolerance = probeMargin * study.discretization.accuracy * reference;
        const double error =
            focusOn(verdict.needs, pass,
                    {points[k], probeAim * tolerance, verdict.excess > 1 ? earlyProbeShrink : probeShrink});
        excess = std::max(excess, error / tolerance);
        if (error > tolerance) {
            doubts_.push_back("The " + intensityName() + " at the " + name + uncertainBy(error / reference));
        }
    }
    return excess;
}

double StudyJudge::judgePeak(Needs& needs, const Pass& pass, const Peaks& peaks) {
    const std::string largest = "The largest " + intensityName();
    if (peaks.singular) {
        doubts_.push_back(
            largest + " lies on a sharp re-entrant or clamped edge of face " +
            std::to_string(peaks.intensity.face + 1) +
            ". The exact value there is infinite, so the one shown grows with refinement and means nothing. "
            "Round the edge, or read values away from it.");
    }
    const std::optional<Peak> peak = peaks.singular ? peaks.regular : peaks.intensity;
    if (!peak) {
        return 0;
    }
    const double reference = peak->value + pass.estimate.stressNoise;
    const double tolerance = peakMargin * solution_->study.discretization.accuracy * reference;
    // Just clear of a singular edge there is only its flank, not a peak of its own.
    const double flank = 2 * singularClearance * diagonal_;
    const bool chased =
        !peakResists_ && (!peaks.singular || singularEdges_.distance(peak->at, flank) > flank);
    const double error = focusOn(needs, pass, {peak->at, tolerance, chased ? peakShrink : 1});
    // A peak whose error does not fall as its spans shrink sits on a singular corner, or on a flaw of the
    // model.
    constexpr double progress = 0.8;
    peakResists_ =
        peakResists_ || (chased && error > tolerance && error / reference > progress * lastPeakError_);
    lastPeakError_ =
        chased && error > tolerance ? error / reference : std::numeric_limits<double>::infinity();
    if (error > tolerance) {
        doubts_.push_back(largest + (peaks.singular ? " clear of such edges" : "") +
                          uncertainBy(error / reference));
    }
    return chased && !peakResists_ ? error / tolerance : 0;
}

Verdict StudyJudge::judge(const Pass& pass) {
    const BoundaryField field = fieldOfPass(loading_, pass);
    const Peaks peaks = findPeaks(field, singularEdges_, diagonal_);
    totals_ = totalsOf(field, solution_->study);
    solution_->faces = field.faces();
    Summary& summary = solution_->summary;
    summary.conditions = totals_.conditions;
    summary.peakIsSingular = peaks.singular;
    if (solution_->study.physics == Physics::Elasticity) {
        summary.strainEnergy = totals_.energy;
        summary.maxDisplacement = peaks.displacement;
        summary.maxVonMises = peaks.intensity;
        summary.maxRegularVonMises = peaks.singular ? peaks.regular : std::nullopt;
    }

    const double fieldTolerance = fieldMargin * solution_->study.discretization.accuracy;
    const double energyTolerance =
        (solution_->study.physics == Physics::Elasticity ? energyMargin : flowMargin) *
        solution_->study.discretization.accuracy;
    Verdict verdict{std::max(pass.estimate.field / fieldTolerance, pass.estimate.energy / energyTolerance),
                    needsOf(pass.estimate, fieldTolerance, energyTolerance), totals_.energy,
                    peaks.intensity.value};
    doubts_.clear();
    const double atProbes = judgeProbes(verdict, pass, field);
    const double local = std::max(atProbes, judgePeak(verdict.needs, pass, peaks));
    if (verdict.excess <= 1 && local > 1 && localPasses_++ < maxLocalPasses) {
        verdict.wantsMore = true;
    }
    return verdict;
}

void StudyJudge::conclude(const std::optional<Pass>& pass) {
    Summary& summary = solution_->summary;
    if (pass) {
        sharpenReactions(totals_, solution_->study, *loading_, *pass->system,
                         balanceMargin * solution_->study.discretization.accuracy, *progress_);
    }
    summary.conditions = totals_.conditions;
    summary.warnings.insert(summary.warnings.end(), doubts_.begin(), doubts_.end());
}

} // namespace selvage
