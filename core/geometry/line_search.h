#pragma once

#include "core/spline/coordinates.h"

#include <numbers>

namespace selvage {

/// Where a function with opposite signs at the ends of a range is zero, by bisection.
template <class Function>
[[nodiscard]] double rootBetween(const Function& function, Interval range) {
    constexpr int bisections = 52;
    const bool startsNegative = function(range.from) < 0;
    for (int step = 0; step < bisections; ++step) {
        const double middle = range.middle();
        ((function(middle) < 0) == startsNegative ? range.from : range.to) = middle;
    }
    return range.middle();
}

/// Where a function with one dip is least, to 2e-5 of the range, by golden sections.
template <class Function>
[[nodiscard]] double leastWithin(const Function& function, Interval range) {
    constexpr int sections = 22;
    constexpr double golden = std::numbers::phi - 1;
    double best = range.at(golden);
    double least = function(best);
    for (int step = 0; step < sections; ++step) {
        // The best point so far is always the one nearer to `to`.
        const double trial = range.at(1 - golden);
        if (const double value = function(trial); value < least) {
            range.to = best;
            best = trial;
            least = value;
        } else {
            range = {range.to, trial};
        }
    }
    return best;
}

} // namespace selvage
