#include "io/cad/trim_loops.h"

#include "core/spline/curve_landmarks.h"
#include "core/spline/spline_edit.h"
#include "io/cad/loop_closure.h"
#include "io/cad/smooth_path.h"

#include <algorithm>
#include <cmath>

namespace selvage {
namespace {

constexpr double moveShareOfModel = 1e-6;
constexpr double moveShareOfFace = 2e-5;
/// CAD systems draw parameter lines less exactly than other curves may be moved.
constexpr double lineSlack = 10;

/// Replaces a curve that follows a parameter line, or any straight line, with that line.
void straighten(NurbsCurve& curve, const ParameterScale& scale) {
    const std::vector<Vec2> points = samplePoints(curve, curve.knots.degree() == 1 ? 1 : 8);
    Vec2 from = points.front();
    Vec2 to = points.back();
    const Vec2 chord = (to - from).cwiseQuotient(scale.tolerance);
    Box2 box;
    double bulge = 0;
    for (const Vec2& point : points) {
        box.extend(point);
        const Vec2 offset = (point - from).cwiseQuotient(scale.tolerance);
        bulge = std::max(bulge, std::abs(offset.x() * chord.y() - offset.y() * chord.x()));
    }
    const Vec2 spread = box.sizes().cwiseQuotient(scale.tolerance);
    int across = 0;
    if (spread.minCoeff(&across) <= lineSlack) {
        from[across] = to[across] = box.center()[across];
        curve = NurbsCurve::line(from, to);
    } else if (bulge < 0.1 * chord.norm()) {
        curve = NurbsCurve::line(from, to);
    }
}

/// Lines whose levels differ by no more than the tolerance get the same one.
void alignLines(std::vector<TrimLoop>& loops, const ParameterScale& scale) {
    std::array<std::vector<double>, 2> levels;
    for (TrimLoop& loop : loops) {
        for (TrimCurve& trim : loop) {
            const std::optional<int> c = constantCoordinate(trim.curve);
            if (!c) {
                continue;
            }
            const double level = trim.curve.controlPoints[0][*c];
            const auto near = std::find_if(levels[*c].begin(), levels[*c].end(), [&](double other) {
                return std::abs(other - level) <= lineSlack * scale.tolerance[*c];
            });
            if (near == levels[*c].end()) {
                levels[*c].push_back(level);
            } else {
                trim.curve.controlPoints[0][*c] = trim.curve.controlPoints[1][*c] = *near;
            }
        }
    }
}

bool needsSmoothing(const NurbsCurve& curve, const ParameterScale& scale) {
    constexpr double unevenSpeed = 4;
    double slowest = HUGE_VAL;
    double fastest = 0;
    for (const double t : sampleParameters(curve.knots, 8)) {
        const double speed = scale.length(curve.evaluate(t).tangent);
        slowest = std::min(slowest, speed);
        fastest = std::max(fastest, speed);
    }
    return fastest > unevenSpeed * slowest || !kinksOf(curve).empty();
}

/// The ends of a curve, and the kinks at which it really changes direction.
std::vector<double> cornersOf(const NurbsCurve& curve, const ParameterScale& scale) {
    constexpr double cornerAngle = 0.1;
    const Interval domain = curve.knots.domain();
    const double step = 1e-9 * domain.length();
    const auto heading = [&](double t) {
        return curve.evaluate(t).tangent.cwiseProduct(scale.speed).normalized().eval();
    };
    std::vector<double> corners{domain.from};
    for (const double kink : kinksOf(curve)) {
        if ((heading(kink + step) - heading(kink - step)).norm() > cornerAngle) {
            corners.push_back(kink);
        }
    }
    corners.push_back(domain.to);
    return corners;
}

TrimLoop smoothedLoop(const TrimLoop& loop, const ParameterScale& scale) {
    constexpr int samples = 384;
    TrimLoop result;
    for (TrimCurve trim : loop) {
        straighten(trim.curve, scale);
        if (isStraight(trim.curve) || !needsSmoothing(trim.curve, scale)) {
            result.push_back(std::move(trim));
            continue;
        }
        const std::vector<double> corners = cornersOf(trim.curve, scale);
        for (std::size_t i = 1; i < corners.size(); ++i) {
            NurbsCurve part = restricted(trim.curve, {corners[i - 1], corners[i]});
            straighten(part, scale);
            if (!isStraight(part) && needsSmoothing(part, scale)) {
                part = smoothPath(samplePoints(part, samples), scale.tolerance).value_or(part);
            }
            result.push_back({std::move(part), trim.kind, trim.neighbor});
        }
    }
    std::erase_if(result, [&](const TrimCurve& trim) {
        return isStraight(trim.curve) &&
               (trim.curve.end() - trim.curve.start()).cwiseQuotient(scale.tolerance).norm() <= lineSlack;
    });
    return result;
}

bool encloses(const std::vector<Vec2>& polygon, const Vec2& point) {
    bool inside = false;
    Vec2 a = polygon.back();
    for (const Vec2& b : polygon) {
        if ((a.y() > point.y()) != (b.y() > point.y()) &&
            point.x() < a.x() + (point.y() - a.y()) / (b.y() - a.y()) * (b.x() - a.x())) {
            inside = !inside;
        }
        a = b;
    }
    return inside;
}

/// Puts the largest loop first, and turns it anticlockwise and the holes in it clockwise.
void orientLoops(std::vector<TrimLoop>& loops, const ParameterScale& scale) {
    struct Measured {
        TrimLoop loop;
        std::vector<Vec2> outline;
        double area;
    };
    std::vector<Measured> all;
    for (TrimLoop& loop : loops) {
        std::vector<Vec2> outline = outlineOf(loop);
        const double area = signedArea(outline);
        if (std::abs(area) > lineSlack * lineSlack * scale.tolerance.prod()) {
            all.push_back({std::move(loop), std::move(outline), area});
        }
    }
    std::stable_sort(all.begin(), all.end(), [](const Measured& a, const Measured& b) {
        return std::abs(a.area) > std::abs(b.area);
    });
    loops.clear();
    for (Measured& one : all) {
        const bool hole =
            !loops.empty() && std::any_of(one.outline.begin(), one.outline.end(),
                                          [&](const Vec2& p) { return encloses(all.front().outline, p); });
        if (hole == (one.area > 0)) {
            std::reverse(one.loop.begin(), one.loop.end());
            for (TrimCurve& trim : one.loop) {
                trim.curve = reversed(std::move(trim.curve));
            }
        }
        loops.push_back(std::move(one.loop));
    }
}

} // namespace

ParameterScale parameterScale(const Vec2& speed, const Box2& box, double modelSize) {
    return {speed,
            (moveShareOfModel * modelSize * speed.cwiseInverse()).cwiseMin(moveShareOfFace * box.sizes()),
            box.sizes().cwiseProduct(speed).norm()};
}

ParameterScale parameterScale(const NurbsSurface& surface, double modelSize) {
    constexpr int steps = 4;
    Vec2 speed = Vec2::Zero();
    for (int i = 0; i < steps; ++i) {
        for (int j = 0; j < steps; ++j) {
            const SurfacePoint point =
                surface.evaluate(pointIn(surface.domain(), Vec2(i + 0.5, j + 0.5) / steps));
            speed += Vec2(point.du.norm(), point.dv.norm()) / (steps * steps);
        }
    }
    return parameterScale(speed, surface.domain(), modelSize);
}

Box2 boundsOf(const std::vector<TrimLoop>& loops) {
    Box2 box;
    for (const TrimLoop& loop : loops) {
        for (const TrimCurve& trim : loop) {
            box.extend(trim.curve.start()).extend(trim.curve.end());
            for (int c = 0; c < 2 && !isStraight(trim.curve); ++c) {
                for (const double t : turningPoints(trim.curve, c, 0)) {
                    box.extend(trim.curve.evaluate(t).position);
                }
            }
        }
    }
    return box;
}

std::vector<Vec2> outlineOf(const TrimLoop& loop) {
    std::vector<Vec2> outline;
    for (const TrimCurve& trim : loop) {
        const std::vector<Vec2> points = samplePoints(trim.curve, isStraight(trim.curve) ? 1 : 32);
        outline.insert(outline.end(), points.begin(), points.end() - 1);
    }
    return outline;
}

double signedArea(const std::vector<Vec2>& polygon) {
    double area = 0;
    for (std::size_t i = 2; i < polygon.size(); ++i) {
        const Vec2 a = polygon[i - 1] - polygon[0];
        const Vec2 b = polygon[i] - polygon[0];
        area += (a.x() * b.y() - a.y() * b.x()) / 2;
    }
    return area;
}

bool isStraight(const NurbsCurve& curve) {
    return curve.controlPoints.size() == 2;
}

std::optional<int> constantCoordinate(const NurbsCurve& curve) {
    for (int c = 0; c < 2 && isStraight(curve); ++c) {
        if (curve.controlPoints[0].hnormalized()[c] == curve.controlPoints[1].hnormalized()[c]) {
            return c;
        }
    }
    return std::nullopt;
}

void tidyLoops(Face& face, double modelSize) {
    const ParameterScale scale = parameterScale(face.surface, modelSize);
    std::vector<TrimLoop> loops;
    for (const TrimLoop& curves : face.loops) {
        for (TrimLoop& loop : chainLoops(smoothedLoop(curves, scale), face.surface, scale)) {
            loops.push_back(std::move(loop));
        }
    }
    alignLines(loops, scale);
    for (TrimLoop& loop : loops) {
        closeLoop(loop, face.surface, scale);
    }
    orientLoops(loops, scale);
    face.loops = std::move(loops);
    if (!face.loops.empty()) {
        face.surface = restricted(face.surface, boundsOf(face.loops));
    }
}

} // namespace selvage
