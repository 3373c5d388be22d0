#include "core/geometry/integration_cells.h"

#include "core/spline/square_fit.h"

#include <algorithm>

namespace selvage {
namespace {

/// A cell is smooth if its two highest Legendre degrees are below this share of its size.
constexpr double smoothness = 1e-4;
/// Halving stops paying once cells are this small against the one that they came from.
constexpr double leastShareOfSize = 0.03;
constexpr int maxHalvings = 12;

struct Roughness {
    /// The high-degree part along s and along r, as a length on the model.
    Vec2 tail = Vec2::Zero();
    double size = 0;
};

Roughness roughnessOf(const NurbsSurface& surface, const Cell& cell, const Box2& box) {
    const std::vector<QuadraturePoint> points = quadrature(surface, cell, fitOrder);
    Box3 extent;
    for (const QuadraturePoint& point : points) {
        extent.extend(point.position);
    }
    Roughness roughness;
    roughness.size = extent.diagonal().norm();
    // The fields are polynomials in u and v, so these have to be smooth too.
    const Vec2 scale = roughness.size * box.sizes().cwiseInverse();
    for (int c = 0; c < 5; ++c) {
        SquareTable values;
        for (int q = 0; q < values.size(); ++q) {
            values.data()[q] = c < 3 ? points[q].position[c] : scale[c - 3] * points[q].uv[c - 3];
        }
        const SquareTable legendre = legendreCoefficients(values).cwiseAbs();
        roughness.tail +=
            Vec2(legendre.bottomRows<2>().maxCoeff(), legendre.rightCols<2>().maxCoeff()).cwiseAbs2();
    }
    roughness.tail = roughness.tail.cwiseSqrt();
    return roughness;
}

void addSmoothCells(std::vector<Cell>& cells, const NurbsSurface& surface, const Cell& cell, const Box2& box,
                    double leastSize, int halvings) {
    const Roughness roughness = roughnessOf(surface, cell, box);
    int direction = 0;
    const double tail = roughness.tail.maxCoeff(&direction);
    if (halvings == maxHalvings || !(tail > smoothness * std::max(roughness.size, leastSize))) {
        cells.push_back(cell);
        return;
    }
    for (const Cell& half : cell.halves(direction)) {
        addSmoothCells(cells, surface, half, box, std::max(leastSize, leastShareOfSize * roughness.size),
                       halvings + 1);
    }
}

/// The box's sides, the creases between them, and enough surface knots that no feature hides between samples.
std::vector<double> dividersOf(const Face& face, const Box2& box, int direction) {
    constexpr int surfaceSpansPerCell = 16;
    constexpr double margin = 1e-6;
    const Interval range{box.min()[direction], box.max()[direction]};
    const auto inside = [&](double t) { return t > range.at(margin) && t < range.at(1 - margin); };
    std::vector<double> dividers{range.from, range.to};
    for (const Crease& crease : face.creases[direction]) {
        if (inside(crease.at)) {
            dividers.push_back(crease.at);
        }
    }
    const KnotVector& knots = face.surface.knots[direction];
    int passed = 0;
    for (const int span : knots.spans()) {
        if (inside(knots.knot(span)) && ++passed % surfaceSpansPerCell == 0) {
            dividers.push_back(knots.knot(span));
        }
    }
    std::sort(dividers.begin(), dividers.end());
    dividers.erase(std::unique(dividers.begin(), dividers.end()), dividers.end());
    return dividers;
}

} // namespace

std::vector<Cell> integrationCells(const Face& face, const TrimmedRegion& region, const Box2& box) {
    // A trim through the corner of a box leaves a speck in it, whose roughness is only rounding.
    constexpr double speckShare = 1e-6;
    const std::vector<double> us = dividersOf(face, box, 0);
    const std::vector<double> vs = dividersOf(face, box, 1);
    std::vector<Cell> cells;
    for (std::size_t i = 0; i + 1 < us.size(); ++i) {
        for (std::size_t j = 0; j + 1 < vs.size(); ++j) {
            const Box2 part(Vec2(us[i], vs[j]), Vec2(us[i + 1], vs[j + 1]));
            for (const Cell& cell : region.cellsIn(part)) {
                if ((cell.bounds().sizes().array() > speckShare * box.sizes().array()).any()) {
                    addSmoothCells(cells, face.surface, cell, box, 0, 0);
                } else {
                    cells.push_back(cell);
                }
            }
        }
    }
    return cells;
}

std::vector<Cell> integrationCells(const Face& face) {
    const TrimmedRegion region(face.loops);
    return integrationCells(face, region, region.bounds());
}

std::vector<QuadraturePoint> quadrature(const Face& face, int order) {
    std::vector<QuadraturePoint> points;
    for (const Cell& cell : integrationCells(face)) {
        const std::vector<QuadraturePoint> more = quadrature(face.surface, cell, order);
        points.insert(points.end(), more.begin(), more.end());
    }
    return points;
}

} // namespace selvage
