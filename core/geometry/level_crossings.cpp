#include "core/geometry/level_crossings.h"

#include "core/geometry/edge_path.h"
#include "core/geometry/line_search.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace selvage {
namespace {

/// Of the chart's size: how far from a pole the level set is read.
constexpr double poleClearance = 1e-4;

struct SidedArc {
    TrimArc arc;
    bool inside;
};

/// The point of the chart at a distance to the left of a curve.
Vec2 pointBeside(const FaceChart& chart, const NurbsCurve& curve, double t, double distance) {
    const CurvePoint point = curve.evaluate(t);
    return chart.pointOf(point.position) + distance * leftOf(chart.pointOf(point.tangent).normalized());
}

/// Parameters so close that between each two the level set rises or falls, if it is near zero.
std::vector<double> tellingParameters(const FaceLevel& level, const TrimArc& arc) {
    // A path between samples is at most this much longer than its chord.
    constexpr double detour = 1.1;
    const EdgePath path(level.chart->surface, arc.trim->curve);
    std::vector<EdgePoint> points{path.at(arc.range.from)};
    std::ranges::copy_if(path.samples(), std::back_inserter(points), [&](const EdgePoint& point) {
        return point.t > arc.range.from && point.t < arc.range.to;
    });
    points.push_back(path.at(arc.range.to));
    std::vector<double> parameters{arc.range.from};
    for (std::size_t i = 1; i < points.size(); ++i) {
        const EdgePoint& a = points[i - 1];
        const EdgePoint& b = points[i];
        parameters.push_back(b.t);
        if (std::abs(level.set.value(a.position) + level.set.value(b.position)) <
            detour * (b.position - a.position).norm()) {
            for (const double sign : {-1, 1}) {
                parameters.push_back(leastWithin(
                    [&](double t) { return sign * level.set.value(path.at(t).position); }, {a.t, b.t}));
            }
        }
    }
    return parameters;
}

/// Whether the face next to an arc that lies in the zero set is inside.
bool isInsideBeside(const FaceLevel& level, const TrimArc& arc) {
    // The distances double up to half of the chart's size.
    constexpr int doublings = 18;
    for (int step = doublings; step > 0; --step) {
        for (const double fraction : {0.5, 0.25, 0.75}) {
            const double value =
                level.value(pointBeside(*level.chart, arc.trim->curve, arc.range.at(fraction),
                                        std::ldexp(level.chart->size(), -step)));
            if (std::abs(value) > 2 * level.tolerance) {
                return value < 0;
            }
        }
    }
    return true;
}

std::vector<double> evenParameters(Interval range) {
    constexpr int steps = 64;
    std::vector<double> parameters;
    for (int i = 0; i <= steps; ++i) {
        parameters.push_back(range.at(1.0 * i / steps));
    }
    return parameters;
}

void appendSides(std::vector<SidedArc>& sides, const FaceLevel& level, const TrimArc& arc) {
    const FaceChart& chart = *level.chart;
    // At a pole in the zero set, the side depends on the direction in which the pole is left.
    const bool atPole = arc.trim->kind == EdgeKind::Pole &&
                        std::abs(level.value(chart.pointOf(arc.at(0).position))) <= level.tolerance;
    const double offset = atPole ? poleClearance * chart.size() : 0;
    const double tolerance = atPole ? poleClearance * offset : level.tolerance;
    const auto valueAt = [&](double t) {
        return level.value(pointBeside(chart, arc.trim->curve, t, offset));
    };

    std::map<double, bool> clear;
    for (const double t :
         arc.trim->kind == EdgeKind::Pole ? evenParameters(arc.range) : tellingParameters(level, arc)) {
        if (const double value = valueAt(t); std::abs(value) > tolerance) {
            clear[t] = value < 0;
        }
    }
    sides.push_back({arc, clear.empty() ? isInsideBeside(level, arc) : clear.begin()->second});
    double before = arc.range.from;
    for (const auto& [t, inside] : clear) {
        if (inside != sides.back().inside) {
            const double root = rootBetween(valueAt, {before, t});
            sides.back().arc.range.to = root;
            sides.push_back({{arc.trim, {root, arc.range.to}}, inside});
        }
        before = t;
    }
}

ContourEnd endBetween(const FaceChart& chart, const TrimArc& before, const TrimArc& after) {
    const Vec2 point = chart.pointOf(after.at(0).position);
    const double clearance = poleClearance * chart.size();
    if (after.trim->kind == EdgeKind::Pole) {
        return {point, pointBeside(chart, after.trim->curve, after.range.from, clearance)};
    }
    if (before.trim->kind == EdgeKind::Pole) {
        return {point, pointBeside(chart, before.trim->curve, before.range.to, clearance)};
    }
    return {point, point};
}

} // namespace

BoundaryCrossings crossingsOf(const FaceLevel& level, const std::vector<TrimArcs>& loops) {
    BoundaryCrossings crossings;
    for (const TrimArcs& loop : loops) {
        std::vector<SidedArc> sides;
        for (const TrimArc& arc : loop) {
            appendSides(sides, level, arc);
        }
        for (std::size_t i = 0; i < sides.size(); ++i) {
            const SidedArc& own = sides[i];
            const SidedArc& next = sides[(i + 1) % sides.size()];
            if (own.inside) {
                crossings.inside.push_back(own.arc);
            }
            if (own.inside != next.inside) {
                (own.inside ? crossings.exits : crossings.entries)
                    .push_back(endBetween(*level.chart, own.arc, next.arc));
            }
        }
    }
    return crossings;
}

} // namespace selvage
