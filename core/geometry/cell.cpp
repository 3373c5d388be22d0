#include "core/geometry/cell.h"

#include "core/spline/curve_landmarks.h"
#include "core/spline/gauss.h"

#include <algorithm>
#include <cmath>

namespace selvage {
namespace {

/// How far u is from moving evenly with the side's parameter: 1 where the side ends parallel to v.
double unevenness(const CellSide& side, Interval u) {
    if (!side.curve) {
        return -1;
    }
    const double slowest =
        std::min(side.curve->evaluate(side.range.at(1e-6)).tangent.x() * side.range.length(),
                 side.curve->evaluate(side.range.at(1 - 1e-6)).tangent.x() * side.range.length());
    return std::max(0.0, 1 - slowest / u.length());
}

double shareOf(Interval range, double value) {
    return range.length() == 0 ? 0.5 : std::clamp((value - range.from) / range.length(), 0.0, 1.0);
}

} // namespace

double CellSide::parameterAt(double u) const {
    return parameterWhere(*curve, range, 0, u);
}

double CellSide::heightAt(double u) const {
    return curve ? curve->evaluate(parameterAt(u)).position.y() : level;
}

CellSide CellSide::over(Interval u) const {
    return curve ? CellSide{curve, {parameterAt(u.from), parameterAt(u.to)}} : *this;
}

Ruling Cell::ruling(double s) const {
    const CellSide& leader = followsUpper ? upper : lower;
    Ruling result{u.at(s), u.length(), {}};
    double led = leader.level;
    if (leader.curve) {
        const CurvePoint point = leader.curve->evaluate(leader.range.at(s));
        result.u = point.position.x();
        result.speed = point.tangent.x() * leader.range.length();
        led = point.position.y();
    }
    const Interval whole =
        followsUpper ? Interval{lower.heightAt(result.u), led} : Interval{led, upper.heightAt(result.u)};
    result.v = {whole.at(band.from), whole.at(band.to)};
    return result;
}

Vec2 Cell::at(const Vec2& local) const {
    const Ruling line = ruling(local.x());
    return {line.u, line.v.at(local.y())};
}

Vec2 Cell::locate(const Vec2& uv) const {
    const CellSide& leader = followsUpper ? upper : lower;
    const double s = leader.curve ? shareOf(leader.range, leader.parameterAt(uv.x())) : shareOf(u, uv.x());
    return {s, shareOf(ruling(s).v, uv.y())};
}

Box2 Cell::bounds() const {
    const int steps = lower.curve || upper.curve ? 8 : 1;
    Box2 box;
    for (int i = 0; i <= steps; ++i) {
        const Ruling line = ruling(static_cast<double>(i) / steps);
        box.extend(Vec2(line.u, line.v.from)).extend(Vec2(line.u, line.v.to));
    }
    return box;
}

std::array<Cell, 2> Cell::halves(int direction) const {
    std::array<Cell, 2> parts{*this, *this};
    if (direction == 1) {
        parts[0].band.to = parts[1].band.from = band.middle();
        return parts;
    }
    const double middle = ruling(0.5).u;
    parts = {cellBetween(lower, upper, {u.from, middle}), cellBetween(lower, upper, {middle, u.to})};
    parts[0].band = parts[1].band = band;
    return parts;
}

Cell cellBetween(const CellSide& lower, const CellSide& upper, Interval u) {
    Cell cell{u, lower.over(u), upper.over(u)};
    cell.followsUpper = unevenness(cell.upper, u) > unevenness(cell.lower, u);
    return cell;
}

std::vector<QuadraturePoint> quadrature(const NurbsSurface& surface, const Cell& cell, int order) {
    std::vector<QuadraturePoint> points;
    points.reserve(order * order);
    for (const GaussPoint& s : gaussRule(order)) {
        const Ruling line = cell.ruling(s.at);
        SurfaceLine onSurface(surface, line.u);
        for (const GaussPoint& r : gaussRule(order)) {
            const Vec2 uv(line.u, line.v.at(r.at));
            const SurfacePoint point = onSurface.at(uv.y());
            const Vec3 area = point.areaVector();
            const double weight = s.weight * r.weight * line.speed * line.v.length();
            points.push_back(
                {{s.at, r.at}, uv, point.position, area.normalized(), weight * area.norm(), weight});
        }
    }
    return points;
}

} // namespace selvage
