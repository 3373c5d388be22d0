#pragma once

#include <vector>

namespace selvage {

inline constexpr int maxGaussOrder = 48;

struct GaussPoint {
    double at;
    double weight;
};

/// The Gauss-Legendre rule of 1 to maxGaussOrder points on [0, 1], in increasing order.
[[nodiscard]] const std::vector<GaussPoint>& gaussRule(int order);

} // namespace selvage
