#include "core/spline/spline_edit.h"

#include "core/spline/spline_fit.h"

#include <algorithm>

namespace selvage {
namespace {

/// A new control point as a sum of degree + 1 old ones.
struct Combination {
    int first;
    SpanValues weights;
};

struct Restriction {
    KnotVector knots;
    std::vector<Combination> controls;
};

KnotVector knotsWithin(const KnotVector& old, Interval domain) {
    const Breaks breaks = breaksIn(domain, old.knots());
    std::vector<double> knots(old.degree() + 1, domain.from);
    int multiplicity = 0;
    for (const double knot : old.knots()) {
        if (knot > std::max(breaks.front(), old.domain().from) && knot < old.domain().to &&
            breaks.size() > 2 && knot >= breaks[1] && knot <= breaks.end()[-2]) {
            multiplicity = knot == knots.back() ? multiplicity + 1 : 1;
            if (multiplicity <= old.degree()) {
                knots.push_back(knot);
            }
        }
    }
    knots.insert(knots.end(), old.degree() + 1, domain.to);
    return {old.degree(), std::move(knots)};
}

/// A control point is the blossom, at its function's inner knots, of any piece in that function's support.
Restriction restrictionOf(const KnotVector& old, Interval domain) {
    Restriction restriction{knotsWithin(old, domain), {}};
    const KnotVector& knots = restriction.knots;
    for (int function = 0; function < knots.functionCount(); ++function) {
        int longest = function;
        for (int span = function + 1; span <= function + knots.degree(); ++span) {
            if (knots.span(span).length() > knots.span(longest).length()) {
                longest = span;
            }
        }
        const int span = old.findSpan(knots.span(longest).middle());
        restriction.controls.push_back({span - old.degree(), old.blossom(span, knots.innerKnots(function))});
    }
    return restriction;
}

template <class Point>
Point combine(const Combination& combination, int degree, const Point* points, int stride) {
    Point sum = Point::Zero();
    for (int i = 0; i <= degree; ++i) {
        sum += combination.weights[i] * points[(combination.first + i) * stride];
    }
    return sum;
}

KnotVector negated(const KnotVector& old) {
    std::vector<double> knots(old.knots().rbegin(), old.knots().rend());
    for (double& knot : knots) {
        knot = -knot;
    }
    return {old.degree(), std::move(knots)};
}

} // namespace

NurbsCurve restricted(const NurbsCurve& curve, Interval domain) {
    const Restriction restriction = restrictionOf(curve.knots, domain);
    NurbsCurve result{restriction.knots, {}};
    for (const Combination& control : restriction.controls) {
        result.controlPoints.push_back(combine(control, curve.knots.degree(), curve.controlPoints.data(), 1));
    }
    return result;
}

NurbsSurface restricted(const NurbsSurface& surface, const Box2& domain) {
    const Restriction u = restrictionOf(surface.knots[0], {domain.min().x(), domain.max().x()});
    const Restriction v = restrictionOf(surface.knots[1], {domain.min().y(), domain.max().y()});
    std::vector<Eigen::Vector4d> rows;
    for (int j = 0; j < surface.knots[1].functionCount(); ++j) {
        const Eigen::Vector4d* row = &surface.controlPoints[j * surface.knots[0].functionCount()];
        for (const Combination& control : u.controls) {
            rows.push_back(combine(control, u.knots.degree(), row, 1));
        }
    }
    NurbsSurface result{{u.knots, v.knots}, {}};
    const int width = u.knots.functionCount();
    for (const Combination& control : v.controls) {
        for (int i = 0; i < width; ++i) {
            result.controlPoints.push_back(combine(control, v.knots.degree(), &rows[i], width));
        }
    }
    return result;
}

NurbsCurve reversed(NurbsCurve curve) {
    curve.knots = negated(curve.knots);
    std::reverse(curve.controlPoints.begin(), curve.controlPoints.end());
    return curve;
}

NurbsSurface mirrored(NurbsSurface surface) {
    surface.knots[0] = negated(surface.knots[0]);
    const int width = surface.knots[0].functionCount();
    for (auto row = surface.controlPoints.begin(); row != surface.controlPoints.end(); row += width) {
        std::reverse(row, row + width);
    }
    return surface;
}

NurbsCurve mapped(NurbsCurve curve, const Eigen::Affine2d& map) {
    for (Eigen::Vector3d& control : curve.controlPoints) {
        control = map.matrix() * control;
    }
    return curve;
}

} // namespace selvage
