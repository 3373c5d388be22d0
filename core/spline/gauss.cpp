#include "core/spline/gauss.h"

#include <array>
#include <cmath>
#include <numbers>

namespace selvage {
namespace {

/// Newton's method on the Legendre polynomial, from the Chebyshev-like first guess.
GaussPoint gaussPoint(int order, int index) {
    constexpr int newtonSteps = 8;
    double x = -std::cos(std::numbers::pi * (index + 0.75) / (order + 0.5));
    double slope = 1;
    for (int step = 0; step < newtonSteps; ++step) {
        double value = 1;
        double previous = 0;
        for (int k = 1; k <= order; ++k) {
            const double next = ((2 * k - 1) * x * value - (k - 1) * previous) / k;
            previous = value;
            value = next;
        }
        slope = order * (x * value - previous) / (x * x - 1);
        x -= value / slope;
    }
    return {(x + 1) / 2, 1 / ((1 - x * x) * slope * slope)};
}

} // namespace

const std::vector<GaussPoint>& gaussRule(int order) {
    static const auto rules = [] {
        std::array<std::vector<GaussPoint>, maxGaussOrder + 1> all;
        for (int n = 1; n <= maxGaussOrder; ++n) {
            for (int i = 0; i < n; ++i) {
                all[n].push_back(gaussPoint(n, i));
            }
        }
        return all;
    }();
    return rules.at(order);
}

} // namespace selvage
