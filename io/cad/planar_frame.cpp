#include "io/cad/planar_frame.h"

#include "core/spline/spline_edit.h"
#include "io/cad/polar_frame.h"
#include "io/cad/trim_loops.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace selvage {
namespace {

constexpr double quarterTurn = std::numbers::pi / 2;

double boxAreaAt(const std::vector<Vec2>& points, double angle) {
    const Eigen::Matrix2d turn = Eigen::Rotation2Dd(-angle).toRotationMatrix();
    Box2 box;
    for (const Vec2& point : points) {
        box.extend(turn * point);
    }
    return box.volume();
}

/// The direction of the smallest enclosing rectangle, by a scan that closes in on it.
double tightestAngle(const std::vector<Vec2>& points) {
    constexpr int steps = 12;
    double best = 0;
    double step = quarterTurn / (2 * steps);
    for (int round = 0; round < 4; ++round, step /= steps) {
        const double middle = best;
        double least = HUGE_VAL;
        for (int i = -steps; i <= steps; ++i) {
            const double area = boxAreaAt(points, middle + i * step);
            if (area < least) {
                least = area;
                best = middle + i * step;
            }
        }
    }
    return best;
}

struct Heading {
    double angle = 0;
    double length = 0;
};

/// The direction that the greatest length of straight edges runs along or across.
Heading commonestHeading(const std::vector<TrimLoop>& loops) {
    constexpr double sameAngle = 1e-5;
    std::vector<Heading> lines;
    for (const TrimLoop& loop : loops) {
        for (const TrimCurve& trim : loop) {
            if (isStraight(trim.curve)) {
                const Vec2 chord = trim.curve.end() - trim.curve.start();
                lines.push_back({std::atan2(chord.y(), chord.x()), chord.norm()});
            }
        }
    }
    // The longest line of a family gives its angle most exactly.
    std::stable_sort(lines.begin(), lines.end(), [](Heading a, Heading b) { return a.length > b.length; });
    std::vector<Heading> families;
    for (const Heading& line : lines) {
        const auto family = std::find_if(families.begin(), families.end(), [&](Heading other) {
            return std::abs(std::remainder(line.angle - other.angle, quarterTurn)) < sameAngle;
        });
        if (family == families.end()) {
            families.push_back(line);
        } else {
            family->length += line.length;
        }
    }
    Heading best;
    for (const Heading& family : families) {
        // The margin settles ties the same way wherever the model stands.
        if (family.length > (1 + sameAngle) * best.length) {
            best = family;
        }
    }
    return best;
}

double bestAngle(const Face& face) {
    // Edges along parameter lines cut no spans, which is worth a box this much larger than the smallest.
    constexpr double worthOfLines = 1.5;
    constexpr double worthOfCorner = 1.01;
    const std::vector<Vec2> outline = outlineOf(face.loops.front());
    const double tightest = tightestAngle(outline);
    const double least = boxAreaAt(outline, tightest);
    const Heading heading = commonestHeading(face.loops);
    if (heading.length > 0 && boxAreaAt(outline, heading.angle) <= worthOfLines * least) {
        return heading.angle;
    }
    // A disc has fewest cells when its outline starts where u turns.
    const Vec2 toStart = outline.front() - face.surface.domain().center();
    const double startAngle = std::atan2(toStart.y(), toStart.x());
    return boxAreaAt(outline, startAngle) <= worthOfCorner * least ? startAngle : tightest;
}

Face cartesianFace(const PlaneFrame& frame, std::vector<TrimLoop> loops, double modelSize) {
    Face face{.kind = SurfaceKind::Plane};
    const Box2 box = boundsOf(loops);
    if (!(box.sizes().minCoeff() > 0)) {
        return face;
    }
    face.loops = std::move(loops);
    for (const int direction : {0, 1}) {
        face.surface.knots[direction] =
            KnotVector::uniform(1, {box.min()[direction], box.max()[direction]}, 1);
    }
    for (const Vec2& corner : {Vec2(0, 0), Vec2(1, 0), Vec2(0, 1), Vec2(1, 1)}) {
        face.surface.controlPoints.emplace_back(frame.at(pointIn(box, corner)).homogeneous());
    }
    tidyLoops(face, modelSize);
    return face;
}

} // namespace

Face planarFace(const PlaneFrame& frame, std::vector<TrimLoop> loops, double modelSize) {
    Face face = cartesianFace(frame, std::move(loops), modelSize);
    if (face.loops.empty()) {
        return face;
    }
    const Eigen::Affine2d toOld =
        Eigen::Translation2d(face.surface.domain().center()) * Eigen::Rotation2Dd(bestAngle(face));
    const Eigen::Affine2d toNew = toOld.inverse();
    for (TrimLoop& loop : face.loops) {
        for (TrimCurve& trim : loop) {
            trim.curve = mapped(std::move(trim.curve), toNew);
        }
    }
    const PlaneFrame axes{Vec3::Zero(), frame.x, frame.y};
    const PlaneFrame aligned{frame.at(toOld.translation()), axes.at(toOld.linear().col(0)),
                             axes.at(toOld.linear().col(1))};
    face = cartesianFace(aligned, std::move(face.loops), modelSize);
    if (std::optional<Face> polar = polarFace(face, aligned, modelSize)) {
        return std::move(*polar);
    }
    return face;
}

} // namespace selvage
