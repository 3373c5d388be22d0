#include "core/geometry/trimmed_region.h"
#include "core/spline/gauss.h"
#include "tests/fuzz/fuzzing.h"

#include <cmath>

using namespace selvage;

namespace {

constexpr int fuzzedSpans = 4;

/// On a lattice that includes the knot lines, or off it by as little as 1e-15.
double fuzzedCoordinate(std::uint8_t place, std::uint8_t offset) {
    return (place % 17) / 16.0 + (offset % 3 - 1) * std::pow(10.0, -2 - offset / 3 % 14);
}

/// A closed chain of curves of one degree through the given control points.
TrimLoop loopThrough(const std::vector<Vec2>& points, int degree) {
    TrimLoop loop;
    for (std::size_t first = 0; first < points.size(); first += degree) {
        const int order = static_cast<int>(std::min<std::size_t>(degree, points.size() - first));
        NurbsCurve curve{KnotVector::uniform(order, {0, 1}, 1), {}};
        for (int i = 0; i <= order; ++i) {
            curve.controlPoints.emplace_back(points[(first + i) % points.size()].homogeneous());
        }
        loop.push_back({curve});
    }
    return loop;
}

/// By Green's theorem. Nothing unless the loop winds once around the centre without turning back, which
/// proves that it does not cross itself.
std::optional<double> starArea(const TrimLoop& loop) {
    constexpr int samples = 24;
    const Vec2 center(0.51, 0.47);
    double area = 0;
    double angle = 0;
    for (const TrimCurve& trim : loop) {
        for (const GaussPoint& t : gaussRule(samples)) {
            const auto [position, tangent] = trim.curve.evaluate(t.at);
            const Vec2 radius = position - center;
            const double sweep = radius.x() * tangent.y() - radius.y() * tangent.x();
            if (!(sweep > 0.01 * tangent.norm()) || radius.norm() < 0.1) {
                return std::nullopt;
            }
            area += t.weight * sweep / 2;
            angle += t.weight * sweep / radius.squaredNorm();
        }
    }
    return angle < 3 * M_PI ? std::optional(area) : std::nullopt;
}

double tiledArea(const TrimmedRegion& region) {
    double area = 0;
    for (int span = 0; span < (fuzzedSpans + 2) * (fuzzedSpans + 2); ++span) {
        const Vec2 corner(span % (fuzzedSpans + 2) - 1, std::floor(span / (fuzzedSpans + 2.0)) - 1);
        for (const Cell& cell :
             region.cellsIn({corner / fuzzedSpans, (corner + Vec2::Ones()) / fuzzedSpans})) {
            static_cast<void>(region.contains(cell.at(cell.locate(cell.bounds().center()))));
            for (const GaussPoint& s : gaussRule(16)) {
                const Ruling line = cell.ruling(s.at);
                area += s.weight * line.speed * line.v.length();
            }
        }
    }
    return area;
}

void tryTrimming(std::string_view bytes) {
    constexpr std::size_t mostBytes = 65;
    std::vector<Vec2> points;
    for (std::size_t i = 1; i + 4 <= std::min(bytes.size(), mostBytes); i += 4) {
        points.emplace_back(fuzzedCoordinate(bytes[i], bytes[i + 1]),
                            fuzzedCoordinate(bytes[i + 2], bytes[i + 3]));
    }
    const TrimLoop loop =
        loopThrough(points, bytes.empty() ? 1 : 1 + static_cast<std::uint8_t>(bytes[0]) % 3);
    const double area = tiledArea(TrimmedRegion({loop}));
    expect(std::isfinite(area) && area >= 0, "cells have a finite area");
    if (const std::optional<double> exact = starArea(loop)) {
        expect(std::abs(area - *exact) < 1e-4, "the cells' area is the loop's");
    }
}

} // namespace

SELVAGE_FUZZER(tryTrimming)
