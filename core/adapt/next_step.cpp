#include "core/adapt/next_step.h"

#include <algorithm>
#include <cmath>

namespace selvage {
namespace {

/// On a compact part even the first pass has a smaller error than this. Thin walls and necks magnify errors.
constexpr double magnifiedError = 0.25;

/// Whether the last pass gained so little that errors other than the basis's may be what keeps the error up.
bool gainedLittle(std::span<const PassRecord> passes) {
    constexpr double progress = 0.7;
    return passes.size() > 1 && passes.end()[-2].excess > 1 &&
           passes.back().excess > std::max(1.0, progress * passes.end()[-2].excess);
}

/// Whether the last passes have cost much and brought little.
bool hasStalled(std::span<const PassRecord> passes) {
    constexpr std::size_t mostPasses = 14;
    constexpr std::size_t window = 4;
    constexpr double progress = 0.8;
    if (passes.size() <= window) {
        return false;
    }
    const PassRecord& before = passes[passes.size() - 1 - window];
    const double best = std::ranges::min(passes.last(window), {}, &PassRecord::excess).excess;
    return passes.size() >= mostPasses ||
           (best > progress * before.excess && passes.back().unknowns > 2 * before.unknowns);
}

/// Whether a Galerkin pass missed its limit by an error that may be all that of its integrals.
bool isNoisy(const PassRecord& pass) {
    // The noise in an estimate is up to twice the correction that the matrix needed.
    constexpr double noisePerDrift = 2;
    return pass.excess > 1 && noisePerDrift * pass.drift > std::min(pass.fieldError, meaninglessError);
}

/// That of the last Galerkin pass, since it falls as the spans shrink, or the most that any drift has shown.
double magnificationOf(std::span<const PassRecord> passes, double accuracy) {
    // A pass that is far off may show any magnification, so it is believed up to this many times what its own
    // integrals allowed for.
    constexpr double mostStep = 300;
    // One whose error is noise is believed further, so that solving it again once is enough.
    constexpr double mostAfterNoise = 2500;
    double most = 0;
    for (const PassRecord& pass : passes) {
        if (const std::optional<QuadratureTolerance> exactness = pass.method.ofMatrix()) {
            const double step = isNoisy(pass) ? mostAfterNoise : mostStep;
            const double own = &pass == &passes.back() ? pass.magnification : 0;
            most = std::max(most, std::min(std::max(own, amplificationShown(*exactness, pass.drift)),
                                           step * accuracy * std::exp(exactness->efolds)));
        }
    }
    return most;
}

/// A part that magnifies nothing, and has far to go, is quicker by collocation. Not so if its peak is wanted:
/// that takes Galerkin equations, and on the larger basis that collocation needs.
Method methodAfter(std::span<const PassRecord> passes, const LoopRules& rules) {
    constexpr double farFromAccurate = 3;
    constexpr double harmless = 0.5;
    const PassRecord& last = passes.back();
    Method method = last.method;
    if (!method.exactness && (last.excess > 1 || !rules.mayUseGalerkin || !rules.settlesPeak)) {
        method.precision =
            last.fieldError > magnifiedError || gainedLittle(passes) ? Precision::Fine : method.precision;
    } else if (rules.policy.collocatesCompactParts && passes.size() == 1 && last.excess > farFromAccurate &&
               last.magnification < harmless && last.evenDegree && rules.mayCollocate && !rules.settlesPeak) {
        method.exactness.reset();
    } else {
        const double narrowest = std::ranges::min(passes, {}, &PassRecord::narrowest).narrowest;
        const double forSlopes =
            rules.policy.slopeAmplification / narrowest * rules.accuracy / rules.peakAccuracy;
        const double amplification = magnificationOf(passes, rules.accuracy);
        method.exactness = toleranceFor(std::max(amplification, forSlopes), rules.accuracy);
        method.forField.reset();
        if (last.excess > 1 && rules.maySolveLocally) {
            method.forField = toleranceFor(amplification, rules.accuracy);
        }
        method.amplification = last.method.exactness ? amplification : method.amplification;
    }
    return method;
}

/// For Galerkin equations. A step that falls just short costs a whole pass more, so one from far off is
/// longer.
double growthAfter(const PassRecord& last, double mostGrowth) {
    // The excess that doubling a basis can be expected to remove.
    constexpr double ofDoubling = 6;
    return std::clamp(last.excess / ofDoubling, 1.0, mostGrowth);
}

/// Once a Galerkin refinement has fallen short of what was predicted of it, the next aims lower. A short step
/// on the same factors is easier to predict, and cheaper to repeat.
double aimAfter(std::span<const PassRecord> passes, const RefinementPolicy& policy, bool keepsFactors) {
    const double ofShortStep = keepsFactors ? policy.aimOfShortStep / std::sqrt(passes.back().excess) : 0;
    return passes.size() > 1 ? std::max(policy.aimAfterShortfall, ofShortStep) : policy.aim;
}

/// Whether the last pass's estimate is no guide to refinement, and tighter integrals would make it one.
bool needsTightening(const PassRecord& last, const Method& next) {
    // In e-folds. If less is lacking, the noise is as likely to be that of too few Gauss points on a span.
    constexpr double muchTighter = 3;
    const std::optional<QuadratureTolerance> before = last.method.ofMatrix();
    const std::optional<QuadratureTolerance> after = next.ofMatrix();
    return before && after && after != before &&
           (last.drift > meaninglessError ||
            (isNoisy(last) && after->efolds >= before->efolds + muchTighter));
}

/// Whether the last pass, which is accurate, is the first such since a collocated one amplified its errors.
/// The estimate can then be several times too low, so it has to hold on a finer basis too.
bool needsConfirming(std::span<const PassRecord> passes) {
    constexpr double safeExcess = 0.3;
    bool magnified = false;
    for (const PassRecord& pass : passes.first(passes.size() - 1)) {
        magnified =
            pass.excess > 1 && (magnified || (!pass.method.exactness && pass.fieldError > magnifiedError));
    }
    return magnified && passes.back().excess >= safeExcess;
}

} // namespace

Decision decide(std::span<const PassRecord> passes, const LoopRules& rules) {
    const PassRecord& last = passes.back();
    if (rules.fixed) {
        return {Step::KeepFixed};
    }
    if (last.excess <= 1 && rules.interior && needsConfirming(passes)) {
        constexpr double keptShare = 0.3;
        return {Step::Refine, last.method, keptShare * last.excess};
    }
    if (last.excess <= 1) {
        return last.wantsMore ? Decision{Step::Focus, methodAfter(passes, rules)} : Decision{Step::Finish};
    }
    if (hasStalled(passes)) {
        return {Step::GiveUp};
    }
    const Method method = methodAfter(passes, rules);

    if (rules.policy.tightensNoisyPasses && needsTightening(last, method)) {
        return {Step::Tighten, method};
    }
    // Beyond these, the last factors are too far from the inverse of the next matrix for one correction.
    constexpr double nearMiss = 3;
    constexpr double mostDrift = 0.05;
    const bool keepsFactors = rules.maySolveLocally && !rules.hasJoints && method.exactness &&
                              last.method.exactness && last.excess < nearMiss && last.drift < mostDrift;
    const bool fitsWalls = rules.interior && !last.method.exactness && last.fieldError >= meaninglessError &&
                           std::ranges::count_if(passes, [](const PassRecord& pass) {
                               return pass.fieldError >= meaninglessError;
                           }) == 1;
    return {fitsWalls ? Step::FitWalls : Step::Refine, method,
            method.exactness ? aimAfter(passes, rules.policy, keepsFactors) : rules.policy.aim,
            method.exactness ? growthAfter(last, rules.policy.mostGrowth) : 1, keepsFactors};
}

} // namespace selvage
