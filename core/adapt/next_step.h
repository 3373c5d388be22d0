#pragma once

#include "core/adapt/policy.h"
#include "core/quadrature/precision.h"
#include "core/quadrature/quadrature_tolerance.h"

#include <limits>
#include <optional>
#include <span>

namespace selvage {

/// How a pass's equations are set up.
struct Method {
    /// Set if they are weighted. Otherwise they are collocated at one point for each function.
    std::optional<QuadratureTolerance> exactness;
    /// For collocation.
    Precision precision = Precision::Standard;
    /// As Weighting's.
    double amplification = std::numeric_limits<double>::infinity();
    /// As Weighting's.
    std::optional<QuadratureTolerance> forField;

    /// What the matrix is made for, if the equations are weighted.
    [[nodiscard]] std::optional<QuadratureTolerance> ofMatrix() const {
        return forField ? forField : exactness;
    }
};

/// All that the next step depends on, of one pass.
struct PassRecord {
    Method method;
    int unknowns = 0;
    /// The worst of the errors that count, each over its tolerance.
    double excess = 0;
    /// Whether a peak or a probe asks for another pass.
    bool wantsMore = false;
    double fieldError = 0;
    double magnification = 0;
    /// Whether every face has the study's own degree.
    bool evenDegree = true;
    /// As ErrorEstimate's.
    double drift = 0;
    /// The narrowest span that a peak or a probe asks for, over the model's diagonal and over the contrast of
    /// its materials: a stiff part on a soft one moves far for its strain.
    double narrowest = 1;
};

struct LoopRules {
    double accuracy = 0.01;
    /// The study gives its basis.
    bool fixed = false;
    bool mayUseGalerkin = true;
    bool mayCollocate = true;
    /// The domain is a part, which may have thin walls.
    bool interior = true;
    /// The study asks for its peak, which only Galerkin equations settle.
    bool settlesPeak = true;
    RefinementPolicy policy;
    double peakAccuracy = 0.02;
    /// A matrix of some functions alone can serve the study.
    bool maySolveLocally = true;
    /// The model has several parts. A short step leaves their joints too coarse for the peaks along them to
    /// settle.
    bool hasJoints = false;
};

enum class Step {
    KeepFixed,
    Finish,
    /// Refinement has stopped helping.
    GiveUp,
    /// Everywhere that the field's error asks for it.
    Refine,
    /// At points, thin walls have made the pass too wrong to show where to refine: start again from their
    /// thickness.
    FitWalls,
    /// The matrix was too rough for the pass to show where to refine: the same basis again, with a better
    /// one.
    Tighten,
    /// The field is accurate: only round the peaks and the probes.
    Focus
};

struct Decision {
    Step step = Step::Finish;
    Method method;
    /// The excess that refinement aims at.
    double aim = std::numeric_limits<double>::infinity();
    /// The most that refinement may add to the cost of a pass, as a multiple of it.
    double growth = 1;
    /// The last pass came so near that its factors can serve the next one.
    bool keepsFactors = false;
};

/// An estimated error above this says only that the part magnifies errors greatly.
inline constexpr double meaninglessError = 0.5;

/// What follows the passes so far, of which there is at least one.
[[nodiscard]] Decision decide(std::span<const PassRecord> passes, const LoopRules& rules);

} // namespace selvage
