#include "core/results/design_peaks.h"

#include "core/results/result_field.h"

namespace selvage {

std::optional<Peak> largestPeak(const Solution& solution) {
    const Summary& summary = solution.summary;
    const bool elastic = solution.study.physics == Physics::Elasticity;
    Peak peak = elastic ? summary.maxVonMises : summary.maxFlux;
    if (!elastic && peak.value == 0 && !peak.uncertainty) {
        return std::nullopt;
    }
    if (summary.peakIsSingular) {
        peak.uncertainty.reset();
    }
    return peak;
}

std::optional<Peak> regularPeak(const Solution& solution) {
    const Summary& summary = solution.summary;
    if (!summary.peakIsSingular) {
        return std::nullopt;
    }
    return solution.study.physics == Physics::Elasticity ? summary.maxRegularVonMises
                                                         : summary.maxRegularFlux;
}

std::optional<Peak> decisivePeak(const Solution& solution) {
    return solution.summary.peakIsSingular ? regularPeak(solution) : largestPeak(solution);
}

std::optional<Peak> leastSafety(const Solution& solution) {
    if (!solution.study.bodies.empty()) {
        return safetyOfWeakestPart(solution);
    }
    const std::optional<double> factor = leastSafetyFactor(solution);
    if (!factor) {
        return std::nullopt;
    }
    Peak peak = decisivePeak(solution).value_or(*largestPeak(solution));
    peak.value = *factor;
    return peak;
}

bool peakIsSettled(const Solution& solution) {
    const std::optional<Peak> peak = decisivePeak(solution);
    const double target =
        solution.study.discretization.peakAccuracy.value_or(*DiscretizationSettings().peakAccuracy);
    return peak && peak->uncertainty && *peak->uncertainty <= target;
}

} // namespace selvage
