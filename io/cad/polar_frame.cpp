#include "io/cad/polar_frame.h"

#include "core/spline/spline_edit.h"
#include "core/spline/spline_fit.h"
#include "io/cad/smooth_path.h"
#include "io/cad/trim_loops.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace selvage {
namespace {

constexpr double fullTurn = 2 * std::numbers::pi;
/// The polar box may have at most this share of the Cartesian one's area. For a ring it is below pi / 4.
constexpr double mostBoxShare = 0.8;
/// The face must fill this share of its polar box.
constexpr double leastFill = 0.65;
/// A disc with a smaller hole stays Cartesian, since polar spans would crowd round the hole.
constexpr double leastRadiusRatio = 0.1;
constexpr double polarAccuracy = 1e-9;

struct Arc {
    Vec2 center;
    double radius;
    double length;
};

bool keepsRadius(const std::vector<Vec2>& points, const Vec2& center, double tolerance) {
    const double radius = (points.front() - center).norm();
    return std::all_of(points.begin(), points.end(), [&](const Vec2& point) {
        return std::abs((point - center).norm() - radius) <= tolerance;
    });
}

std::optional<Arc> arcOf(const NurbsCurve& curve, double tolerance) {
    const std::vector<Vec2> points = samplePoints(curve, 12);
    const Vec2 a = points[points.size() * 2 / 5] - points[0];
    const Vec2 b = points[points.size() * 4 / 5] - points[0];
    const Vec2 mixed = a.squaredNorm() * b - b.squaredNorm() * a;
    const Vec2 center = points[0] + Vec2(mixed.y(), -mixed.x()) / (2 * (a.x() * b.y() - a.y() * b.x()));
    if (!keepsRadius(points, center, tolerance)) {
        return std::nullopt;
    }
    Arc arc{center, (points[0] - center).norm(), 0};
    for (std::size_t i = 1; i < points.size(); ++i) {
        arc.length += (points[i] - points[i - 1]).norm();
    }
    return arc;
}

/// The centre that the greatest length of arcs shares, if they have more than one radius.
std::optional<Vec2> commonCenter(const Face& face, double tolerance) {
    constexpr double concentric = 1e-3;
    std::vector<Arc> arcs;
    for (const TrimLoop& loop : face.loops) {
        for (const TrimCurve& trim : loop) {
            if (const std::optional<Arc> arc =
                    isStraight(trim.curve) ? std::nullopt : arcOf(trim.curve, tolerance)) {
                arcs.push_back(*arc);
            }
        }
    }
    std::stable_sort(arcs.begin(), arcs.end(),
                     [](const Arc& a, const Arc& b) { return a.length > b.length; });
    std::optional<Vec2> best;
    double longest = 0;
    for (const Arc& arc : arcs) {
        double length = 0;
        bool twoRadii = false;
        for (const Arc& other : arcs) {
            if ((other.center - arc.center).norm() <= concentric * arc.radius) {
                length += other.length;
                twoRadii = twoRadii || std::abs(other.radius - arc.radius) > tolerance;
            }
        }
        if (twoRadii && length > (1 + concentric) * longest) {
            longest = length;
            best = arc.center;
        }
    }
    return best;
}

/// Polar coordinates with the angle taken within half a turn of `near`.
Vec2 polarOf(const Vec2& offset, double near) {
    return {near + std::remainder(std::atan2(-offset.y(), offset.x()) - near, fullTurn), offset.norm()};
}

/// The curve in polar coordinates, its angle running on from near `startAngle` without a jump.
NurbsCurve polarCurve(const NurbsCurve& curve, const Vec2& center, double startAngle, double tolerance) {
    const std::vector<double> parameters = sampleParameters(curve.knots, 16);
    std::vector<Vec2> points;
    std::vector<double> angles;
    for (const double t : parameters) {
        points.push_back(curve.evaluate(t).position);
        angles.push_back(polarOf(points.back() - center, angles.empty() ? startAngle : angles.back()).x());
    }
    const auto at = [&](double t) {
        const auto i = std::lower_bound(parameters.begin(), parameters.end() - 1, t) - parameters.begin();
        return polarOf(curve.evaluate(t).position - center, angles[i]);
    };
    const Vec2 start = at(parameters.front());
    if (keepsRadius(points, center, tolerance)) {
        return NurbsCurve::line(start, {angles.back(), start.y()});
    }
    return fitCurve(at, breaksIn(curve.knots.domain(), curve.knots.knots()),
                    polarAccuracy * Vec2(1, start.y()));
}

Interval anglesOf(const TrimLoop& curves) {
    const Box2 box = boundsOf({curves});
    return {box.min().x(), box.max().x()};
}

void turnBy(TrimLoop& loop, double angle) {
    for (TrimCurve& trim : loop) {
        trim.curve = mapped(std::move(trim.curve), Eigen::Affine2d(Eigen::Translation2d(angle, 0)));
    }
}

/// The whole turns that bring an angle into the turn which starts at `from`.
double turnsInto(double angle, double from) {
    return -fullTurn * std::floor((angle - from) / fullTurn);
}

bool windsRound(const TrimLoop& loop) {
    return std::abs(loop.back().curve.end().x() - loop.front().curve.start().x()) > fullTurn / 2;
}

/// The middle of the widest range of angles in which the ring has nothing but its two rims.
std::optional<double> seamAngle(const std::vector<TrimLoop>& loops) {
    std::vector<Interval> taken;
    for (const TrimLoop& loop : loops) {
        const double heading = loop.back().curve.end().x() - loop.front().curve.start().x();
        for (const TrimCurve& trim : loop) {
            const bool rim = windsRound(loop) && constantCoordinate(trim.curve) == 1 &&
                             (trim.curve.end().x() - trim.curve.start().x()) * heading > 0;
            if (!rim) {
                const Interval range = anglesOf({trim});
                const double shift = turnsInto(range.from, 0);
                taken.push_back({range.from + shift, range.to + shift});
            }
        }
    }
    if (taken.empty()) {
        return loops.front().front().curve.start().x();
    }
    std::sort(taken.begin(), taken.end(), [](Interval a, Interval b) { return a.from < b.from; });
    double reached = -HUGE_VAL;
    for (const Interval& range : taken) {
        reached = std::max(reached, range.to - fullTurn);
    }
    constexpr double leastGap = 1e-3;
    Interval widest{0, 0};
    for (const Interval& range : taken) {
        if (range.from - reached > widest.length() + leastGap) {
            widest = {reached, range.from};
        }
        reached = std::max(reached, range.to);
    }
    return widest.length() > 0 ? std::optional(widest.middle()) : std::nullopt;
}

/// The curves of a loop that winds round, each moved into the turn after the seam, and cut where they cross.
TrimLoop cutAtSeam(const TrimLoop& loop, double seam) {
    constexpr double onSeam = 1e-9;
    TrimLoop curves;
    const auto add = [&](const TrimCurve& trim) {
        TrimLoop one{trim};
        turnBy(one, turnsInto(anglesOf(one).middle(), seam));
        curves.push_back(one.front());
    };
    for (const TrimCurve& trim : loop) {
        const Interval range = anglesOf({trim});
        const double next = seam + turnsInto(seam, range.from + onSeam);
        if (next < range.to - onSeam) {
            const Vec2 cut(next, trim.curve.start().y());
            add({NurbsCurve::line(trim.curve.start(), cut), trim.kind, trim.neighbor});
            add({NurbsCurve::line(cut, trim.curve.end()), trim.kind, trim.neighbor});
        } else {
            add(trim);
        }
    }
    return curves;
}

double radiusAtSeam(const TrimLoop& curves, double seam) {
    Vec2 nearest(HUGE_VAL, 0);
    for (const TrimCurve& trim : curves) {
        for (const Vec2& end : {trim.curve.start(), trim.curve.end()}) {
            if (std::abs(end.x() - seam) < std::abs(nearest.x() - seam)) {
                nearest = end;
            }
        }
    }
    return nearest.y();
}

/// Brings all loops into one turn. The two rims of a full ring become one loop with both sides of the seam.
bool unroll(std::vector<TrimLoop>& loops) {
    const auto holes = std::stable_partition(loops.begin(), loops.end(), windsRound);
    double from = anglesOf(loops.front()).from;
    if (holes != loops.begin()) {
        const std::optional<double> seam = seamAngle(loops);
        if (!seam || holes - loops.begin() != 2) {
            return false;
        }
        from = *seam;
        TrimLoop outer = cutAtSeam(loops[0], from);
        const TrimLoop inner = cutAtSeam(loops[1], from);
        const double high = radiusAtSeam(outer, from);
        const double low = radiusAtSeam(inner, from);
        outer.insert(outer.end(), inner.begin(), inner.end());
        outer.push_back({NurbsCurve::line({from, high}, {from, low}), EdgeKind::Seam});
        outer.push_back({NurbsCurve::line({from + fullTurn, low}, {from + fullTurn, high}), EdgeKind::Seam});
        loops[0] = std::move(outer);
        loops.erase(loops.begin() + 1);
    } else if (anglesOf(loops.front()).length() > fullTurn) {
        return false;
    }
    for (auto hole = loops.begin() + 1; hole != loops.end(); ++hole) {
        turnBy(*hole, turnsInto(anglesOf(*hole).middle(), from));
    }
    return true;
}

/// The area on the model of a box of angles and radii.
double sectorArea(const Box2& box) {
    return box.volume() * box.center().y();
}

/// A cheap test, on polygons, that spares most faces the fitting of their curves.
bool suitsPolarFrame(const Face& face, const Vec2& center) {
    Box2 box;
    double area = 0;
    for (const TrimLoop& loop : face.loops) {
        area += signedArea(outlineOf(loop));
        double angle = 0;
        for (const TrimCurve& trim : loop) {
            for (const Vec2& point : samplePoints(trim.curve, 16)) {
                const Vec2 polar = polarOf(point - center, angle);
                angle = polar.x();
                box.extend(&loop == &face.loops.front() ? polar : Vec2(box.min().x(), polar.y()));
            }
        }
    }
    box.max().x() = std::min(box.max().x(), box.min().x() + fullTurn);
    return box.min().y() >= leastRadiusRatio * box.max().y() && area >= leastFill * sectorArea(box) &&
           sectorArea(box) <= mostBoxShare * face.surface.domain().volume();
}

} // namespace

std::optional<Face> polarFace(const Face& face, const PlaneFrame& frame, double modelSize) {
    if (face.loops.empty()) {
        return std::nullopt;
    }
    const double tolerance = 2 * parameterScale(face.surface, modelSize).tolerance.minCoeff();
    const std::optional<Vec2> center = commonCenter(face, tolerance);
    if (!center || !suitsPolarFrame(face, *center)) {
        return std::nullopt;
    }
    Face polar = face;
    for (TrimLoop& loop : polar.loops) {
        double angle = 0;
        for (TrimCurve& trim : loop) {
            trim.curve = polarCurve(trim.curve, *center, angle, tolerance);
            angle = trim.curve.end().x();
        }
    }
    if (!unroll(polar.loops)) {
        return std::nullopt;
    }
    const Box2 box = boundsOf(polar.loops);
    const auto at = [&](const Vec2& uv) {
        return frame.at(*center + uv.y() * Vec2(std::cos(uv.x()), -std::sin(uv.x())));
    };
    const std::array<Breaks, 2> breaks{Breaks{box.min().x(), box.max().x()},
                                       Breaks{box.min().y(), box.max().y()}};
    polar.surface = fitSurface(at, breaks, 4 * polarAccuracy * box.max().y()).surface;
    tidyLoops(polar, modelSize);
    return polar;
}

} // namespace selvage
