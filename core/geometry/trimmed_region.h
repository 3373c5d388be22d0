#pragma once

#include "core/geometry/cell.h"
#include "core/geometry/model.h"

#include <vector>

namespace selvage {

/// The part of the parameter plane that a face's loops enclose, by the even-odd rule.
class TrimmedRegion {
public:
    /// Throws InputError if the loops enclose nothing.
    explicit TrimmedRegion(const std::vector<TrimLoop>& loops);

    [[nodiscard]] const Box2& bounds() const { return bounds_; }
    /// Points on the outline count as inside.
    [[nodiscard]] bool contains(const Vec2& uv) const;
    /// Cells that tile the part of the region inside a box.
    [[nodiscard]] std::vector<Cell> cellsIn(const Box2& box) const;

private:
    /// A smooth stretch of the outline along which u increases.
    struct Piece {
        CellSide side;
        /// Its ends and the points between where v turns, from left to right.
        std::vector<Vec2> stops;
        std::vector<double> parameters;
        Box2 bounds;
    };
    struct Crossing {
        double v;
        const Piece* piece;
    };
    void addCurve(const NurbsCurve& curve, const Vec2& end, const Vec2& noise);
    [[nodiscard]] std::vector<Crossing> crossingsAt(double u, Interval window) const;
    [[nodiscard]] std::vector<double> eventsIn(const Box2& box) const;

    std::vector<Piece> pieces_;
    Box2 bounds_;
};

} // namespace selvage
