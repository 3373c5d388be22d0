#include "core/geometry/trim_arcs.h"

#include "core/geometry/trimmed_region.h"
#include "core/spline/gauss.h"
#include "core/spline/spline_edit.h"
#include "core/spline/spline_fit.h"

#include <algorithm>
#include <cmath>
#include <list>

namespace selvage {
namespace {

Interval ascending(Interval range) {
    return {std::min(range.from, range.to), std::max(range.from, range.to)};
}

std::vector<TrimArcs> chainedLoops(const TrimArcs& arcs, const Vec2& scale) {
    std::list<std::pair<const TrimArc*, Vec2>> unused;
    for (const TrimArc& arc : arcs) {
        unused.emplace_back(&arc, arc.at(0).position);
    }
    std::vector<TrimArcs> loops;
    while (!unused.empty()) {
        TrimArcs& loop = loops.emplace_back();
        const Vec2 start = unused.front().second;
        for (auto next = unused.begin(); next != unused.end();) {
            loop.push_back(*next->first);
            unused.erase(next);
            const Vec2 end = loop.back().at(1).position;
            const auto gapTo = [&](const Vec2& point) { return (point - end).cwiseProduct(scale).norm(); };
            next = std::ranges::min_element(unused, {}, [&](const auto& arc) { return gapTo(arc.second); });
            if (next != unused.end() && gapTo(start) <= gapTo(next->second)) {
                break;
            }
        }
    }
    return loops;
}

/// Negative for a hole.
double areaWithin(const TrimArcs& loop) {
    constexpr int order = 10;
    const Vec2 origin = loop.front().at(0).position;
    double area = 0;
    for (const TrimArc& arc : loop) {
        const Breaks breaks = breaksIn(ascending(arc.range), arc.trim->curve.knots.knots());
        for (std::size_t i = 1; i < breaks.size(); ++i) {
            const Interval span{breaks[i - 1], breaks[i]};
            for (const GaussPoint& gauss : gaussRule(order)) {
                const CurvePoint point = arc.trim->curve.evaluate(span.at(gauss.at));
                const Vec2 arm = point.position - origin;
                area += std::copysign(gauss.weight * span.length(), arc.range.length()) *
                        (arm.x() * point.tangent.y() - arm.y() * point.tangent.x()) / 2;
            }
        }
    }
    return area;
}

/// A hole may touch the loop round it, so most of its points decide.
bool enclosesHole(const TrimmedRegion& region, const TrimArcs& hole) {
    int votes = 0;
    for (const TrimArc& arc : hole) {
        for (const double fraction : {0.13, 0.47, 0.81}) {
            votes += region.contains(arc.at(fraction).position) ? 1 : -1;
        }
    }
    return votes > 0;
}

/// Closes the gap between two curves. A parameter line stays one.
void weld(NurbsCurve& before, NurbsCurve& after) {
    Vec3& end = before.controlPoints.back();
    Vec3& start = after.controlPoints.front();
    Vec2 joint = start.hnormalized();
    const Vec2 run = before.end() - before.start();
    for (const int c : {0, 1}) {
        constexpr double rounding = 1e-12;
        if (before.controlPoints.size() == 2 && std::abs(run[c]) <= rounding * std::abs(run[1 - c])) {
            joint[c] = before.start()[c];
        }
    }
    end = end.z() * joint.homogeneous();
    start = start.z() * joint.homogeneous();
}

} // namespace

TrimArc TrimArc::whole(TrimCurve trim) {
    const Interval domain = trim.curve.knots.domain();
    return {std::make_shared<const TrimCurve>(std::move(trim)), domain};
}

CurvePoint TrimArc::at(double fraction) const {
    const CurvePoint point = trim->curve.evaluate(range.at(fraction));
    return {point.position, range.length() * point.tangent};
}

Outline ArcRegion::outline() const {
    Outline result;
    for (const TrimArcs& arcs : loops) {
        TrimLoop& loop = result.emplace_back();
        for (const TrimArc& arc : arcs) {
            NurbsCurve curve = restricted(arc.trim->curve, ascending(arc.range));
            loop.push_back({arc.range.length() < 0 ? reversed(std::move(curve)) : std::move(curve),
                            arc.trim->kind, arc.trim->neighbor});
        }
        for (std::size_t i = 0; i < loop.size(); ++i) {
            weld(loop[i].curve, loop[(i + 1) % loop.size()].curve);
        }
    }
    return result;
}

std::optional<std::vector<ArcRegion>> regionsOf(const TrimArcs& arcs, const Vec2& scale) {
    std::vector<ArcRegion> regions;
    std::vector<ArcRegion> holes;
    for (TrimArcs& loop : chainedLoops(arcs, scale)) {
        const double area = areaWithin(loop);
        (area > 0 ? regions : holes).push_back({{std::move(loop)}, area});
    }
    std::ranges::stable_sort(regions, {}, &ArcRegion::area);
    std::vector<TrimmedRegion> filled;
    for (std::size_t r = 0; r < regions.size() && !holes.empty(); ++r) {
        filled.emplace_back(regions[r].outline());
    }
    for (ArcRegion& hole : holes) {
        std::size_t r = 0;
        while (r < regions.size() &&
               !(regions[r].area > -hole.area && enclosesHole(filled[r], hole.loops[0]))) {
            ++r;
        }
        if (r == regions.size()) {
            return std::nullopt;
        }
        regions[r].loops.push_back(std::move(hole.loops[0]));
        regions[r].area += hole.area;
    }
    std::ranges::stable_sort(regions, std::greater(), &ArcRegion::area);
    return regions;
}

TrimArcs remainderOf(const TrimArcs& whole, const TrimArcs& part) {
    TrimArcs rest;
    for (const TrimArc& arc : whole) {
        std::vector<double> ends{arc.range.from, arc.range.to};
        for (const TrimArc& taken : part) {
            if (taken.trim == arc.trim) {
                ends.insert(ends.end(), {taken.range.from, taken.range.to});
            }
        }
        std::ranges::sort(ends);
        for (std::size_t i = 0; i < ends.size(); i += 2) {
            if (ends[i] < ends[i + 1]) {
                rest.push_back({arc.trim, {ends[i], ends[i + 1]}});
            }
        }
    }
    for (const TrimArc& cut : part) {
        if (std::ranges::count(whole, cut.trim, &TrimArc::trim) == 0) {
            rest.push_back({cut.trim, {cut.range.to, cut.range.from}});
        }
    }
    return rest;
}

} // namespace selvage
