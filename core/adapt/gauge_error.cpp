#include "core/adapt/gauge_error.h"

#include "core/adapt/stress_trend.h"

#include <algorithm>

namespace selvage {

GaugeError errorOf(const StressGauge& gauge, const std::deque<StressIndicator>& passes) {
    // On a basis that was never refined for it, a stress can be this many times as wrong as is indicated.
    constexpr double unconfirmed = 2;
    GaugeError error;
    StressTrend trend;
    Indication before;
    double last = 0;
    double jumpBound = std::numeric_limits<double>::infinity();
    for (std::size_t k = 0; k < passes.size(); ++k) {
        const Indication now = passes[k].at(gauge.point().position);
        const double value = gauge.read(passes[k].field());
        if (k > 0) {
            trend.refined = passes[k].refines(passes[k - 1], before, now);
            trend.fromField = passes[k - 1].overall() * value;
            error.confirmed = error.confirmed || trend.refined;
            const StressTrend next = trendAfter(
                trend, {std::abs(value - last), passes[k].isWhole(), now.total() / (before.total() + 1e-300)},
                now.total());
            if (trend.refined && trend.change) {
                // A jump that two refinements have left without effect is a gap between the model's faces.
                jumpBound = std::max(*trend.change, *next.change);
            }
            trend = trend.refined ? next : StressTrend{.error = next.error, .change = trend.change};
        } else {
            trend.error = now.total();
        }
        before = now;
        last = value;
    }
    error.size =
        error.confirmed
            ? std::hypot(std::max({trend.error, std::min(before.jump, jumpBound), before.unresolved}),
                         before.surroundings)
            : std::max(trend.error, unconfirmed * before.total());
    if (!gauge.isOnEdge()) {
        error.size = std::max(error.size, passes.back().excessOverNeighbors(gauge.point()));
    }
    return error;
}

} // namespace selvage
