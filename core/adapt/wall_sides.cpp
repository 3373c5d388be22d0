#include "core/adapt/wall_sides.h"

#include <algorithm>
#include <cmath>

namespace selvage {
namespace {

/// The ends of a face's spans, along u and along v. Unlike breaksIn(), it keeps the shortest spans too.
using GridBreaks = std::array<std::vector<double>, 2>;

GridBreaks breaksOf(const FaceGrid& grid) {
    GridBreaks breaks;
    for (int d = 0; d < 2; ++d) {
        breaks[d] = {grid.knots[d].domain().from};
        for (const int span : grid.knots[d].spans()) {
            breaks[d].push_back(grid.knots[d].span(span).to);
        }
    }
    return breaks;
}

/// Whether each corner of a span has one of the other face behind it, no deeper than `deepest`.
bool liesBehind(const Model& model, const std::vector<GridBreaks>& breaks, int f, const OtherSide& other,
                double deepest) {
    // Of the depth: how far to one side a corner may be.
    constexpr double mostSkew = 0.2;
    const GridBreaks& own = breaks[f];
    const GridBreaks& theirs = breaks[other.face];
    if (own[0].size() != theirs[other.directionAlong(0)].size() ||
        own[1].size() != theirs[other.directionAlong(1)].size()) {
        return false;
    }
    const NurbsSurface& surface = model.faces[f].surface;
    for (std::size_t corner = 0; corner < own[0].size() * own[1].size(); ++corner) {
        const std::array index{corner % own[0].size(), corner / own[0].size()};
        const Vec2 uv(own[0][index[0]], own[1][index[1]]);
        Vec2 behind;
        for (int d = 0; d < 2; ++d) {
            const int along = other.directionAlong(d);
            behind[along] = theirs[along][other.reversed[d] ? own[d].size() - 1 - index[d] : index[d]];
        }
        const Vec3 through =
            surface.evaluate(uv).position - model.faces[other.face].surface.evaluate(behind).position;
        const Vec3 normal = surface.normal(uv);
        const double depth = through.dot(normal);
        if (!(depth < deepest && (through - depth * normal).norm() < mostSkew * depth)) {
            return false;
        }
    }
    return true;
}

} // namespace

std::vector<std::optional<OtherSide>> otherSides(const Model& model, const Discretization& discretization) {
    constexpr int orientations = 8;
    const std::vector<FaceBasis>& faces = discretization.faces;
    std::vector<GridBreaks> breaks;
    std::vector<double> areas;
    for (const FaceBasis& face : faces) {
        breaks.push_back(breaksOf(face.grid));
        areas.push_back(0);
        for (const Span& span : face.spans) {
            areas.back() += span.area;
        }
    }
    std::vector<std::optional<OtherSide>> sides(faces.size());
    for (int f = 0; f < std::ssize(faces); ++f) {
        for (int g = f + 1; g < std::ssize(faces) && !sides[f]; ++g) {
            if (sides[g] || model.faces[f].part != model.faces[g].part ||
                faces[f].grid.degree() != faces[g].grid.degree()) {
                continue;
            }
            const double deepest = std::sqrt(std::min(areas[f], areas[g])) / extentPerWall;
            for (int k = 0; k < orientations && !sides[f]; ++k) {
                const OtherSide other{g, k / 4 == 1, {k % 2 == 1, k / 2 % 2 == 1}};
                if (liesBehind(model, breaks, f, other, deepest)) {
                    sides[f] = other;
                    sides[g] = {
                        f,
                        other.swapped,
                        {other.reversed[other.directionAlong(0)], other.reversed[other.directionAlong(1)]}};
                }
            }
        }
    }
    return sides;
}

} // namespace selvage
