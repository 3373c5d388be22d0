#include "io/cad/loop_closure.h"

#include <algorithm>
#include <cmath>

namespace selvage {
namespace {

struct CurveEnd {
    Vec2 uv;
    Vec3 position;
};

/// Ends that meet on the model follow each other, also across a pole; the parameters decide at a seam.
double separation(const CurveEnd& a, const CurveEnd& b, const ParameterScale& scale) {
    constexpr double parameterWeight = 0.05;
    return (a.position - b.position).norm() + parameterWeight * scale.length(a.uv - b.uv);
}

double controlPolygonLength(const NurbsCurve& curve, const ParameterScale& scale) {
    double length = 0;
    for (std::size_t i = 1; i < curve.controlPoints.size(); ++i) {
        length +=
            scale.length(curve.controlPoints[i].hnormalized() - curve.controlPoints[i - 1].hnormalized());
    }
    return length;
}

/// The move fades along the curve, so that it leaves no hook.
void moveEnd(NurbsCurve& curve, bool last, const Vec2& target) {
    Eigen::Vector3d& end = last ? curve.controlPoints.back() : curve.controlPoints.front();
    const Vec2 move = target - end.hnormalized();
    const Interval domain = curve.knots.domain();
    for (int i = 1; i + 1 < curve.knots.functionCount(); ++i) {
        const double along = (curve.knots.anchor(i) - domain.from) / domain.length();
        curve.controlPoints[i].head<2>() +=
            std::pow(last ? along : 1 - along, 4) * curve.controlPoints[i].z() * move;
    }
    end.head<2>() = end.z() * target;
}

/// Where two curves can be made to meet without harm, if anywhere.
std::optional<Vec2> meetingPoint(const NurbsCurve& before, const NurbsCurve& after,
                                 const ParameterScale& scale) {
    constexpr double shareOfCurve = 0.2;
    constexpr double shareOfFace = 2e-3;
    const Vec2 end = before.controlPoints.back().hnormalized();
    const Vec2 start = after.controlPoints.front().hnormalized();
    const double lengthBefore = controlPolygonLength(before, scale);
    const double lengthAfter = controlPolygonLength(after, scale);
    // The longer curve gives way more.
    Vec2 point = end + lengthBefore / (lengthBefore + lengthAfter) * (start - end);
    const std::optional<int> keptBefore = constantCoordinate(before);
    const std::optional<int> keptAfter = constantCoordinate(after);
    if (keptBefore) {
        point[*keptBefore] = end[*keptBefore];
    }
    if (keptAfter) {
        if (keptBefore == keptAfter && point[*keptAfter] != start[*keptAfter]) {
            return std::nullopt;
        }
        point[*keptAfter] = start[*keptAfter];
    }
    const double limit = shareOfFace * scale.size;
    if (scale.length(point - end) > std::min(limit, shareOfCurve * lengthBefore) ||
        scale.length(point - start) > std::min(limit, shareOfCurve * lengthAfter)) {
        return std::nullopt;
    }
    return point;
}

TrimCurve bridgeBetween(const TrimCurve& before, const TrimCurve& after, const NurbsSurface& surface,
                        const ParameterScale& scale) {
    constexpr double poleSpeed = 1e-3;
    const NurbsCurve line = NurbsCurve::line(before.curve.controlPoints.back().hnormalized(),
                                             after.curve.controlPoints.front().hnormalized());
    const CurvePoint middle = line.evaluate(0.5);
    const SurfacePoint point = surface.evaluate(middle.position);
    const Vec3 velocity = middle.tangent.x() * point.du + middle.tangent.y() * point.dv;
    if (velocity.norm() < poleSpeed * scale.length(middle.tangent)) {
        return {line, EdgeKind::Pole, -1};
    }
    const TrimCurve& like = before.kind == EdgeKind::Pole ? after : before;
    return {line, like.kind, like.neighbor};
}

} // namespace

std::vector<TrimLoop> chainLoops(std::vector<TrimCurve> curves, const NurbsSurface& surface,
                                 const ParameterScale& scale) {
    // A loop ends when its own start is this much nearer than any other curve's.
    constexpr double closingRatio = 0.1;
    const auto endAt = [&](const Vec2& uv) { return CurveEnd{uv, surface.evaluate(uv).position}; };
    std::vector<CurveEnd> starts;
    starts.reserve(curves.size());
    for (const TrimCurve& trim : curves) {
        starts.push_back(endAt(trim.curve.start()));
    }
    std::vector<TrimLoop> loops;
    CurveEnd origin;
    CurveEnd head;
    while (!curves.empty()) {
        auto next = starts.begin();
        if (!loops.empty()) {
            next = std::min_element(starts.begin(), starts.end(), [&](const CurveEnd& a, const CurveEnd& b) {
                return separation(head, a, scale) < separation(head, b, scale);
            });
        }
        if (loops.empty() ||
            separation(head, origin, scale) < closingRatio * separation(head, *next, scale)) {
            loops.emplace_back();
            origin = *next;
        }
        const auto curve = curves.begin() + (next - starts.begin());
        head = endAt(curve->curve.end());
        loops.back().push_back(std::move(*curve));
        curves.erase(curve);
        starts.erase(next);
    }
    return loops;
}

void closeLoop(TrimLoop& loop, const NurbsSurface& surface, const ParameterScale& scale) {
    for (std::size_t i = 0; i < loop.size(); ++i) {
        TrimCurve& before = loop[i];
        TrimCurve& after = loop[(i + 1) % loop.size()];
        if (const std::optional<Vec2> point = meetingPoint(before.curve, after.curve, scale)) {
            moveEnd(before.curve, true, *point);
            moveEnd(after.curve, false, *point);
        } else {
            ++i;
            loop.insert(loop.begin() + static_cast<int>(i), bridgeBetween(before, after, surface, scale));
        }
    }
}

} // namespace selvage
