#include "core/spline/square_fit.h"

#include "core/spline/gauss.h"

#include <cmath>

namespace selvage {
namespace {

/// Column k holds the power coefficients of the Legendre polynomial of degree k.
const SquareTable& legendreInPowers() {
    static const SquareTable table = [] {
        SquareTable powers = SquareTable::Zero();
        powers(0, 0) = powers(1, 1) = 1;
        for (int k = 2; k < fitOrder; ++k) {
            powers.col(k).tail<fitOrder - 1>() = (2.0 * k - 1) / k * powers.col(k - 1).head<fitOrder - 1>();
            powers.col(k) -= (k - 1.0) / k * powers.col(k - 2);
        }
        return powers;
    }();
    return table;
}

const SquareTable& valuesToLegendre() {
    static const SquareTable table = [] {
        SquareTable transform;
        for (int i = 0; i < fitOrder; ++i) {
            const GaussPoint point = gaussRule(fitOrder)[i];
            for (int k = 0; k < fitOrder; ++k) {
                transform(k, i) = (2 * k + 1) * point.weight * std::legendre(k, 2 * point.at - 1);
            }
        }
        return transform;
    }();
    return table;
}

SquareTable inBothDirections(const SquareTable& transform, const SquareTable& table) {
    const SquareTable half = transform.lazyProduct(table);
    return half.lazyProduct(transform.transpose());
}

} // namespace

SquareTable legendreCoefficients(const SquareTable& values) {
    return inBothDirections(valuesToLegendre(), values);
}

SquareTable powerCoefficients(const SquareTable& legendre, std::array<int, 2> terms) {
    SquareTable kept = SquareTable::Zero();
    kept.topLeftCorner(terms[0], terms[1]) = legendre.topLeftCorner(terms[0], terms[1]);
    return inBothDirections(legendreInPowers(), kept);
}

std::array<int, 2> significantTerms(const SquareTable& legendre, double tolerance) {
    std::array<int, 2> terms{1, 1};
    for (int i = 0; i < fitOrder; ++i) {
        for (int j = 0; j < fitOrder; ++j) {
            if (std::abs(legendre(i, j)) > tolerance) {
                terms = {std::max(terms[0], i + 1), std::max(terms[1], j + 1)};
            }
        }
    }
    return terms;
}

} // namespace selvage
