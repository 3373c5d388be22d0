#include "core/basis/mirrored_basis.h"

#include <map>
#include <memory>
#include <utility>

namespace selvage {
namespace {

/// The image of each trimming curve, so that cells which shared one still do.
using CurveImages = std::map<std::shared_ptr<const NurbsCurve>, std::shared_ptr<const NurbsCurve>>;

void mirror(Vec2& uv) {
    uv.y() = -uv.y();
}

void mirror(Box2& box) {
    box = Box2(Vec2(box.min().x(), -box.max().y()), Vec2(box.max().x(), -box.min().y()));
}

/// The curve keeps its direction, since u must increase along a side.
void mirror(CellSide& side, CurveImages& images) {
    side.level = -side.level;
    if (!side.curve) {
        return;
    }
    std::shared_ptr<const NurbsCurve>& image = images[side.curve];
    if (!image) {
        NurbsCurve curve = *side.curve;
        for (Eigen::Vector3d& control : curve.controlPoints) {
            control.y() = -control.y();
        }
        image = std::make_shared<const NurbsCurve>(std::move(curve));
    }
    side.curve = image;
}

void mirror(Cell& cell, CurveImages& images) {
    mirror(cell.lower, images);
    mirror(cell.upper, images);
    std::swap(cell.lower, cell.upper);
    cell.followsUpper = !cell.followsUpper;
    cell.band = {1 - cell.band.to, 1 - cell.band.from};
}

void mirror(SpanFunctions& functions, int degree) {
    const Eigen::Index order = degree + 1;
    for (Eigen::Index row = order; row < functions.polynomials.rows(); row += 2 * order) {
        functions.polynomials.middleRows(row, order) *= -1;
    }
}

} // namespace

FaceGrid mirrored(const FaceGrid& grid) {
    FaceGrid image = grid;
    image.knots[1] = mirrored(grid.knots[1]);
    for (Box2& box : image.refinements) {
        mirror(box);
    }
    return image;
}

FaceBasis mirrored(FaceBasis basis) {
    basis.grid = mirrored(basis.grid);
    CurveImages images;
    for (Span& span : basis.spans) {
        mirror(span.box);
        mirror(span.frame);
        for (Cell& cell : span.cells) {
            mirror(cell, images);
        }
        mirror(span.splines, basis.grid.degree());
        mirror(span.shapes, basis.grid.degree());
    }
    const KnotVector& knots = basis.grid.knots[1];
    const auto spans = static_cast<int>(knots.spans().size());
    for (BasisFunction& function : basis.functions) {
        // Each level adds a knot, and so a function, for every span of the one before.
        const int count = knots.functionCount() + spans * ((1 << function.level) - 1);
        function.index[1] = count - 1 - function.index[1];
        mirror(function.anchor);
        mirror(function.support);
    }
    for (CollocationPoint& point : basis.points) {
        mirror(point.uv);
    }
    return basis;
}

} // namespace selvage
