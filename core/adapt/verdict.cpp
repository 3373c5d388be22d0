#include "core/adapt/refinement_loop.h"

#include "core/study/units.h"

#include <ranges>

namespace selvage {

Verdict verdictOn(const ErrorEstimate& estimate, double fieldTolerance, double energyTolerance) {
    const bool byField = estimate.field / fieldTolerance >= estimate.energy / energyTolerance;
    const double error = byField ? estimate.field : estimate.energy;
    const double limit = byField ? fieldTolerance : energyTolerance;
    return {.excess = error / limit,
            .needs = needsOf(estimate, fieldTolerance, energyTolerance),
            .shortfall = std::string("the estimated error of the ") + (byField ? "field" : "energy") +
                         " is " + formatNumber(100 * error, 3) + "%, above its limit of " +
                         formatNumber(100 * limit, 3) + "%"};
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
            needs.back().back().smooth = span.smooth;
        }
    }
    return needs;
}

Verdict together(const std::vector<Verdict>& verdicts) {
    Verdict all = std::ranges::max(verdicts, {}, &Verdict::excess);
    if (verdicts.size() == 1) {
        return all;
    }
    double squares = 1e-300;
    for (const Verdict& verdict : verdicts) {
        squares += verdict.excess * verdict.excess;
    }
    for (SpanNeed& need : all.needs | std::views::join) {
        need = {.smooth = true};
    }
    for (const Verdict& verdict : verdicts) {
        all.wantsMore = all.wantsMore || verdict.wantsMore;
        for (std::size_t f = 0; f < all.needs.size(); ++f) {
            for (std::size_t s = 0; s < all.needs[f].size(); ++s) {
                // Each counts for as much as it is missed by, and the shares add up to the worst miss.
                SpanNeed need = verdict.needs[f][s];
                need.share *= verdict.excess * all.excess / squares;
                all.needs[f][s] = together(all.needs[f][s], need);
            }
        }
    }
    return all;
}

} // namespace selvage
