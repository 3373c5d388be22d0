#include "core/adapt/peak_goal.h"

#include "core/adapt/gauge_error.h"
#include "core/platform/parallel.h"
#include "core/results/design_peaks.h"
#include "core/results/notch_intensity.h"
#include "core/results/notch_stress.h"
#include "core/results/peaks.h"
#include "core/results/subsurface_peak.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace selvage {
namespace {

/// Refinement aims this far below the tolerance, so as not to need another pass.
constexpr double peakAim = 0.7;
constexpr double anyError = std::numeric_limits<double>::infinity();

/// The error that a peak may keep, in the units of the stress. A lower one need only be known to stay lower.
double toleranceFor(const Peak& peak, double top, double allowed) {
    // Even on the first basis, a maximum or a finite part is too low by less than these shares of itself.
    constexpr double mostMissedOfMaximum = 0.5;
    constexpr double mostMissedOfFinitePart = 0.25;
    const double gap = std::max(top - peak.value, 0.0);
    return gap > (peak.onRim ? mostMissedOfFinitePart : mostMissedOfMaximum) * peak.value ? anyError
                                                                                          : allowed + gap;
}

/// Gives the peaks of one pass their uncertainties, and asks for refinement round those that could be the
/// largest.
class PeakAssessor {
public:
    PeakAssessor(Peaks& peaks, const SolvedPass& solved, const Solution& solution, Verdict& verdict)
        : peaks_(peaks), solved_(solved), solution_(solution), settings_(solution.study.discretization),
          verdict_(verdict), overall_(solved.pass.estimate.overall()),

          accuracy_(settings_.peakAccuracy.value_or(*DiscretizationSettings().peakAccuracy)),
          share_(
              std::sqrt(std::max(accuracy_ * accuracy_ - overall_ * overall_, accuracy_ * accuracy_ / 4))) {}

    /// Whether any peak wants more.
    bool run() {
        indicateAll();
        assess(*peaks_.regular);
        for (PartResult& part : peaks_.parts) {
            if (part.peak) {
                assess(*part.peak);
            }
        }
        for (Peak& peak : peaks_.maxima) {
            assess(peak);
        }
        for (FinitePart& edge : peaks_.edges) {
            assess(edge.peak);
        }
        const double widened = std::hypot(relative(contendersExcess(), *peaks_.regular), overall_);
        forEachPeak([&](Peak& peak) {
            if (peak.at == peaks_.regular->at) {
                peak.uncertainty = std::max(*peak.uncertainty, widened);
            }
        });
        if (solved_.policy.resolvesCorners) {
            resolveCorners();
        }
        return wantsMore_;
    }

private:
    struct Assessed {
        Peak peak;
        GaugeError error;
    };

    void forEachPeak(const std::function<void(Peak&)>& visit) {
        visit(*peaks_.regular);
        std::ranges::for_each(peaks_.maxima, visit);
        std::ranges::for_each(peaks_.edges, visit, &FinitePart::peak);
        for (PartResult& part : peaks_.parts) {
            if (part.peak) {
                visit(*part.peak);
            }
        }
    }

    /// The peaks are assessed in turn, which is quick once the indicators have seen their points.
    void indicateAll() {
        std::vector<const Peak*> all;
        forEachPeak([&](const Peak& peak) { all.push_back(&peak); });
        parallelFor(std::ssize(all), [&](int k) {
            const Vec3 point = gaugeOf(*all[k]).point().position;
            for (const StressIndicator& indicator : solved_.indicators) {
                std::ignore = indicator.at(point);
            }
        });
    }

    [[nodiscard]] double relative(double error, const Peak& peak) const {
        const double reference = solved_.referenceFor(peak.value);
        return reference > 0 ? error / reference : 0;
    }

    /// The stress at which a part would be as near to yielding as the nearest is.
    [[nodiscard]] double decisiveStress(int part) const {
        double stress = peaks_.regular->value;
        if (const std::optional<double>& own = solution_.materialOf(part).yield) {
            double usage = 0;
            for (const auto& [other, peak] : peaks_.parts) {
                const std::optional<double>& yield = solution_.materialOf(other).yield;
                usage = std::max(usage, peak && yield ? peak->value / *yield : 0);
            }
            stress = usage > 0 ? std::min(stress, usage * *own) : stress;
        }
        return stress;
    }

    [[nodiscard]] StressGauge gaugeOf(const Peak& peak) const {
        const auto edge = std::ranges::find_if(peaks_.edges, [&](const FinitePart& part) {
            return part.peak.at == peak.at && part.peak.face == peak.face;
        });
        return edge != peaks_.edges.end() ? edge->gauge
                                          : StressGauge(solved_.field, solved_.search, peak.face, peak.at);
    }

    [[nodiscard]] bool isNamed(const Peak& peak) const {
        // A named point stands for the peaks within this share of the model's diagonal.
        constexpr double namedReach = 0.04;
        return std::ranges::any_of(settings_.refineAt, [&](const Vec3& point) {
            return (point - peak.at).norm() < namedReach * solved_.diagonal;
        });
    }

    void assess(Peak& peak) {
        // A pass that is this far from accurate does not show where the peaks are.
        constexpr double mostExcess = 6;
        // A peak is too high by less than this many times its error.
        constexpr double mostOverstated = 2;
        // A point that the study names is settled this much more tightly.
        constexpr double namedShare = 0.25;
        const auto same = std::ranges::find_if(assessed_, [&](const Assessed& other) {
            return other.peak.at == peak.at && other.peak.face == peak.face;
        });
        if (same != assessed_.end()) {
            peak.uncertainty = same->peak.uncertainty;
            return;
        }
        const StressGauge gauge = gaugeOf(peak);
        const GaugeError error = errorOf(gauge, solved_.indicators);
        peak.uncertainty = std::hypot(relative(error.size, peak), overall_);
        const double top = decisiveStress(solution_.model->faces[peak.face].part);
        const double allowed = share_ * solved_.referenceFor(top);
        // A false or unsettled top must not keep the others waiting.
        const double doubt =
            assessed_.empty() || verdict_.excess > 1
                ? 0
                : std::clamp(mostOverstated * (assessed_.front().error.size - allowed), 0.0, top / 2);
        double tolerance = settings_.peakAccuracy ? toleranceFor(peak, top - doubt, allowed) : anyError;
        tolerance = isNamed(peak)
                        ? std::min(tolerance, namedShare * accuracy_ * solved_.referenceFor(peak.value))
                        : tolerance;
        if (error.size > tolerance && verdict_.excess < mostExcess) {
            refineAt(gauge.point().position, tolerance);
            refinesTop_ = refinesTop_ || assessed_.empty();
        }
        assessed_.push_back({peak, error});
    }

    void refineAt(const Vec3& point, double tolerance) {
        solved_.indicators.back().demand(verdict_.needs, point, peakAim * tolerance);
        wantsMore_ = true;
    }

    /// The top of a ridge may lie where the basis is still too coarse to show it, as it does near the mouth
    /// of a deep hole. Returns the most by which such a point may exceed the peak, and refines for those that
    /// may do so by too much. Errors that are no larger than those indicated at the peak are taken to be as
    /// harmless.
    double contendersExcess() {
        // Away from the peak, the error is taken to be this many times less than is indicated.
        constexpr double pessimism = 2;
        // Up to this many times the peak's own indication is as harmless as that.
        constexpr double alike = 1.3;
        const StressIndicator& indicator = solved_.indicators.back();
        const Peak& top = *peaks_.regular;
        const double harmless = indicator.at(top.at).total();
        std::vector<double> indicated(peaks_.contenders.size());
        parallelFor(std::ssize(indicated),
                    [&](int k) { indicated[k] = indicator.at(peaks_.contenders[k].at).total(); });
        const double tolerance = share_ * solved_.referenceFor(top.value);
        double most = 0;
        for (std::size_t k = 0; k < indicated.size(); ++k) {
            const double gap = top.value - peaks_.contenders[k].value;
            const double excess = solved_.policy.judgesContenders && indicated[k] > alike * harmless
                                      ? indicated[k] / pessimism - gap
                                      : 0;
            if (solved_.policy.refinesEquals && refinesTop_ && gap < tolerance / 2 &&
                indicated[k] > tolerance) {
                refineAt(peaks_.contenders[k].at, tolerance + gap);
            } else if (excess > tolerance && settings_.peakAccuracy && verdict_.excess <= 1) {
                refineAt(peaks_.contenders[k].at, pessimism * (tolerance + gap));
            }
            most = std::max(most, excess);
        }
        return most;
    }

    /// The corners that are nearest to needing a fillet get spans that resolve their singular field.
    void resolveCorners() {
        constexpr std::size_t mostCorners = 3;
        // Of the finite part. A fillet's radius is wanted only to about a fifth.
        constexpr double cornerAccuracy = 0.1;
        std::vector<std::pair<double, int>> corners;
        for (int z = 0; z < std::ssize(peaks_.edges); ++z) {
            const EdgeZone& zone = solved_.zones.all()[z];
            const Peak& peak = peaks_.edges[z].peak;
            const std::optional<double>& yield =
                solution_.materialOf(solution_.model->faces[peak.face].part).yield;
            if (zone.edge.kind == Singularity::Corner && yield &&
                solution_.study.physics == Physics::Elasticity) {
                // As if the finite part were all of the singular term.
                const SingularEdge bound{
                    .stress = peak, .notch = NotchIntensity{zone.angle, notchDistance(zone), peak.value}};
                const double usage = filletStress(bound, cornerRadius(solution_.study), 0) *
                                     solution_.study.requiredSafetyFactor / *yield;
                corners.emplace_back(usage, z);
            }
        }
        std::ranges::sort(corners, std::greater());
        for (const auto& [usage, z] : std::span(corners).first(std::min(corners.size(), mostCorners))) {
            const EdgeZone& zone = solved_.zones.all()[z];
            const Peak& peak = peaks_.edges[z].peak;
            const EdgeStation station = std::ranges::min(
                zone.stations, {}, [&](const EdgeStation& one) { return (one.at - peak.at).squaredNorm(); });
            const Vec3 point = station.at + notchDistance(zone) * station.bisector;
            if (usage > 1 && settings_.peakAccuracy && verdict_.excess <= 1 &&
                solved_.indicators.back().at(point).residual > cornerAccuracy * peak.value) {
                refineAt(point, cornerAccuracy * peak.value);
            }
        }
    }

    Peaks& peaks_;
    const SolvedPass& solved_;
    const Solution& solution_;
    const DiscretizationSettings& settings_;
    Verdict& verdict_;
    double overall_;
    double accuracy_;
    /// What the whole field's error leaves of the accuracy.
    double share_;
    std::vector<Assessed> assessed_;
    bool wantsMore_ = false;
    bool refinesTop_ = false;
};

void record(const Peaks& peaks, const EdgeZones& zones, Solution& solution) {
    constexpr std::size_t mostHotSpots = 5;
    const bool elastic = solution.study.physics == Physics::Elasticity;
    Summary& summary = solution.summary;
    summary.peakIsSingular = peaks.singular;
    (elastic ? summary.maxVonMises : summary.maxFlux) = peaks.singular ? peaks.intensity : *peaks.regular;
    (elastic ? summary.maxRegularVonMises : summary.maxRegularFlux) =
        peaks.singular ? peaks.regular : std::nullopt;
    summary.hotSpots = peaks.maxima;
    summary.hotSpots.resize(std::min(summary.hotSpots.size(), mostHotSpots));
    summary.parts = peaks.parts;
    summary.singularEdges.emplace();
    for (std::size_t z = 0; z < peaks.edges.size(); ++z) {
        SingularEdge& edge = summary.singularEdges->emplace_back(zones.all()[z].edge);
        edge.stress = peaks.edges[z].peak;
        edge.at = zones.all()[z].line.nearest(edge.stress.at);
        edge.leftOut.resize(peaks.edges[z].isLoaded() ? edge.leftOut.size() : 0);
    }
}

std::string singularDoubt(const Solution& solution, int face) {
    const bool confined = std::ranges::any_of(solution.study.conditions,
                                              [](const Condition& c) { return c.within.has_value(); });
    return "The largest " + intensityName(solution.study) + " lies on a sharp re-entrant or clamped edge" +
           (solution.summary.joints.empty() ? "" : ", or the edge of a joint,") +
           (confined ? ", or the edge of a load," : "") + " of " + faceLabel(*solution.model, face) +
           ". The exact value there is infinite, so the one shown grows with refinement and means nothing. "
           "The edge counts with its finite part instead.";
}

} // namespace

bool growsWithoutBound(std::span<const double> peaks) {
    // A notch that was too small for its spans may rise this much in one pass or two, and then slows down.
    constexpr double steep = 1.3;
    constexpr std::size_t rises = 3;
    const auto slows = [](double before, double after) { return after <= steep * before; };
    return peaks.size() > rises && std::ranges::adjacent_find(peaks.last(rises + 1), slows) == peaks.end();
}

GoalStatus PeakGoal::assess(const SolvedPass& solved, Solution& solution, Verdict& verdict) {
    // A peak that has not settled after this many passes of its own is reported as uncertain instead.
    constexpr std::size_t mostOwnPasses = 9;
    Peaks peaks =
        findPeaks(solved.field, solved.zones, solved.search, solved.diagonal, solved.pass.system->team());
    addSubsurfacePeaks(peaks, solved.field, solved.domain, solved.zones, solved.progress);
    if (solution.study.physics == Physics::Elasticity) {
        solution.summary.maxDisplacement = peaks.displacement;
        solution.summary.maxDisplacement.uncertainty = solved.pass.estimate.field;
    }
    GoalStatus status;
    if (peaks.regular && verdict.excess <= 1) {
        peaks_.push_back(peaks.regular->value);
    }
    const bool unbounded = growsWithoutBound(peaks_);
    if (peaks.regular) {
        PeakAssessor assessor(peaks, solved, solution, verdict);
        status.wantsMore = assessor.run() && peaks_.size() <= mostOwnPasses && !unbounded;
        // While the field or any peak is still being refined, the largest may yet turn out to be anything.
        if (!solution.study.discretization.size && (verdict.excess > 1 || status.wantsMore || unbounded)) {
            peaks.regular->uncertainty.reset();
        }
        for (PartResult& part : peaks.parts) {
            if (unbounded && part.peak && part.peak->at == peaks.regular->at) {
                part.peak->uncertainty.reset();
            }
        }
        verdict.regularPeak = peaks.regular->value;
        verdict.peakUncertainty = peaks.regular->uncertainty;
    }
    verdict.peak = peaks.intensity.value;
    record(peaks, solved.zones, solution);
    if (peaks.singular) {
        status.doubts.push_back(singularDoubt(solution, peaks.intensity.face));
    }
    if (peaks.regular && !peakIsSettled(solution)) {
        status.doubts.push_back(
            "The largest " + intensityName(solution.study) + (peaks.singular ? " clear of such edges" : "") +
            uncertainBy(peaks.regular->uncertainty.value_or(anyError)) +
            (unbounded ? " It grows with each refinement, as it would at a cusp or a knife edge of " +
                             faceLabel(*solution.model, peaks.regular->face) + "."
                       : ""));
    }
    return status;
}

} // namespace selvage
