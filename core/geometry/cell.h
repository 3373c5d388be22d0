#pragma once

#include "core/spline/nurbs_curve.h"
#include "core/spline/nurbs_surface.h"

#include <memory>
#include <vector>

namespace selvage {

/// A stretch of a trimming curve along which u increases, or a line of constant v.
struct CellSide {
    /// Null for the line v = `level`.
    std::shared_ptr<const NurbsCurve> curve;
    Interval range;
    double level = 0;

    /// The curve's parameter where it passes u; the nearer end of `range` if it does not.
    [[nodiscard]] double parameterAt(double u) const;
    [[nodiscard]] double heightAt(double u) const;
    /// The part of this side over a range of u.
    [[nodiscard]] CellSide over(Interval u) const;
};

/// The segment of constant u that joins a cell's sides.
struct Ruling {
    double u;
    /// The derivative of u along the cell.
    double speed;
    Interval v;
};

/// An integration cell: the region of the parameter plane between two sides, ruled along v.
/// Its own coordinates (s, r) run over the unit square, s along the sides and r from `lower` to `upper`.
struct Cell {
    Interval u;
    CellSide lower;
    CellSide upper;
    /// The share of each ruling that belongs to the cell.
    Interval band{0, 1};
    /// Whether s follows the upper side's parameter rather than the lower one's. Following the steeper curve
    /// keeps the map smooth where that curve turns parallel to v.
    bool followsUpper = false;

    [[nodiscard]] Ruling ruling(double s) const;
    [[nodiscard]] Vec2 at(const Vec2& local) const;
    /// The inverse of at(), clamped to the cell.
    [[nodiscard]] Vec2 locate(const Vec2& uv) const;
    [[nodiscard]] Box2 bounds() const;
    /// The two halves along s (direction 0) or r (direction 1).
    [[nodiscard]] std::array<Cell, 2> halves(int direction) const;
};

/// The cell between two sides over a range of u.
[[nodiscard]] Cell cellBetween(const CellSide& lower, const CellSide& upper, Interval u);

struct QuadraturePoint {
    /// In the cell's own coordinates.
    Vec2 local;
    Vec2 uv;
    Vec3 position;
    /// Out of the solid.
    Vec3 normal;
    /// The area on the model that the point stands for.
    double weight;
    /// The same in the parameter plane.
    double parameterWeight;
};

/// The Gauss points of a cell, `order` in each direction, with r running fastest.
[[nodiscard]] std::vector<QuadraturePoint> quadrature(const NurbsSurface& surface, const Cell& cell,
                                                      int order);

} // namespace selvage
