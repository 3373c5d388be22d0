#include "core/geometry/contour.h"

#include "core/spline/spline_fit.h"

#include <algorithm>
#include <cmath>

namespace selvage {
namespace {

/// In radians: the most that a step's chord differs from the line's direction at either end. The error of the
/// distance along the line goes with its fourth power, and has to stay below that of the fit.
constexpr double stepBend = 0.025;
/// Of the chart's size: a point this far from a crease is on one side of it.
constexpr double creaseMargin = 1e-9;
/// Of the contour's size.
constexpr double contourFit = 1e-7;

/// Newton's method, along the gradient or else along one direction.
std::optional<Vec2> settled(const FaceLevel& level, Vec2 point, const std::optional<Vec2>& along = {}) {
    constexpr int mostSteps = 16;
    constexpr double lastStep = 1e-10;
    for (int step = 0; step < mostSteps; ++step) {
        const FaceLevel::Slope slope = level.slope(point);
        const Vec2 direction = along.value_or(slope.gradient);
        const Vec2 move = slope.value / slope.gradient.dot(direction) * direction;
        if (!(move.norm() < level.chart->size())) {
            break;
        }
        point -= move;
        if (move.norm() < lastStep * level.chart->size()) {
            return point;
        }
    }
    return std::nullopt;
}

/// The line's direction just beside a point.
Vec2 headingBeside(const FaceLevel& level, const Vec2& point, const Vec2& side) {
    return leftOf(level.slope(point + creaseMargin * level.chart->size() * side).gradient).normalized();
}

double angleFrom(const Vec2& from, const Vec2& to) {
    return std::atan2(leftOf(from).dot(to), from.dot(to));
}

struct CreaseCrossing {
    Vec2 point;
    Vec2 along;
};

std::optional<CreaseCrossing> firstCrease(const FaceChart& chart, const Vec2& from, Vec2 to) {
    const double margin = creaseMargin * chart.size();
    std::optional<CreaseCrossing> first;
    for (const int d : {0, 1}) {
        for (const Crease& crease : chart.creases[d]) {
            const double at = crease.at * chart.scale[d];
            // A line that only grazes a crease is hardly bent by it.
            if (std::min(from[d], to[d]) < at - margin && std::max(from[d], to[d]) > at + margin &&
                std::abs(to[d] - from[d]) > 2 * stepBend * (to - from).norm()) {
                to = from + (at - from[d]) / (to[d] - from[d]) * (to - from);
                first = {to, Vec2::Unit(1 - d)};
            }
        }
    }
    return first;
}

/// The nearest of some points that lies ahead and within reach, or -1.
int endAhead(const std::vector<Vec2>& ends, const Vec2& point, const Vec2& heading, double reach) {
    int nearest = -1;
    for (int e = 0; e < std::ssize(ends); ++e) {
        const Vec2 chord = ends[e] - point;
        if (!chord.isZero(0) && chord.norm() < reach && std::abs(angleFrom(heading, chord)) < 4 * stepBend) {
            reach = chord.norm();
            nearest = e;
        }
    }
    return nearest;
}

} // namespace

std::optional<Contour> Contour::trace(const FaceLevel& level, const Vec2& start, std::span<const Vec2> ends) {
    // Of the chart's size.
    constexpr double firstStep = 1e-4;
    constexpr double shortestStep = 1e-9;
    constexpr double longestStep = 1.0 / 48;
    constexpr double overhang = 0.02;
    constexpr double growth = 1.3;
    constexpr int mostSteps = 100000;

    const FaceChart& chart = *level.chart;
    std::vector<Vec2> targets;
    for (const Vec2& end : ends) {
        targets.push_back(settled(level, end).value_or(end));
    }
    const Vec2 first = settled(level, start).value_or(start);
    const Vec2 heading = headingBeside(level, first, headingBeside(level, first, Vec2::Zero()));
    Contour contour(level);
    contour.nodes_.push_back({first, heading, heading});
    double step = firstStep * chart.size();
    for (int count = 0; count < mostSteps && step > shortestStep * chart.size(); ++count) {
        const Node last = contour.nodes_.back();
        if (chart.bounds.exteriorDistance(last.point) > overhang * chart.size()) {
            break;
        }
        const int end = endAhead(targets, last.point, last.leaving, growth * step);
        const std::optional<Vec2> target =
            end >= 0 ? targets[end] : settled(level, last.point + step * last.leaving);
        if (!target || (*target - last.point).norm() > 2 * step || !contour.stepTo(*target)) {
            step /= 2;
        } else if (end >= 0 && !contour.nodes_.back().onCrease) {
            contour.endIndex_ = end;
            return contour;
        } else {
            step = std::min(growth * step, longestStep * chart.size());
        }
    }
    return std::nullopt;
}

bool Contour::stepTo(const Vec2& target) {
    const Node last = nodes_.back();
    // Beyond a sharp crease the target lies off to one side, so the crease is sought straight ahead too.
    const double length = (target - last.point).norm();
    std::optional<CreaseCrossing> crease = firstCrease(*level_->chart, last.point, target);
    if (crease) {
        crease =
            firstCrease(*level_->chart, last.point, last.point + 2 * length * last.leaving).value_or(*crease);
    }
    const std::optional<Vec2> point = crease ? settled(*level_, crease->point, crease->along) : target;
    if (!point || *point == last.point) {
        return false;
    }
    const Vec2 chord = *point - last.point;
    const Vec2 arriving = headingBeside(*level_, *point, -chord.normalized());
    const double a = angleFrom(chord, last.leaving);
    const double b = angleFrom(chord, arriving);
    if (arriving.isZero(0) || !(std::max(std::abs(a), std::abs(b)) < stepBend)) {
        return false;
    }
    // The length of the cubic with these end angles.
    const double distance = last.distance + chord.norm() * (1 + (2 * a * a - a * b + 2 * b * b) / 30);
    nodes_.push_back({*point, arriving, crease ? headingBeside(*level_, *point, arriving) : arriving,
                      distance, crease.has_value()});
    return true;
}

bool Contour::passes(const Vec2& point) const {
    const Vec2 heading = headingBeside(*level_, point, Vec2::Zero());
    for (std::size_t i = 1; i < nodes_.size(); ++i) {
        const Vec2 chord = nodes_[i].point - nodes_[i - 1].point;
        const Vec2 offset = point - nodes_[i - 1].point;
        const double share = std::clamp(offset.dot(chord) / chord.squaredNorm(), 0.0, 1.0);
        // The next line to either side runs the other way.
        if ((offset - share * chord).norm() < stepBend * chord.norm() && heading.dot(chord) > 0) {
            return true;
        }
    }
    return false;
}

Vec2 Contour::pointAt(double distance) const {
    const auto next =
        std::ranges::lower_bound(nodes_.begin() + 1, nodes_.end() - 1, distance, {}, &Node::distance);
    const Node& last = next[-1];
    const double length = next->distance - last.distance;
    const double t = (distance - last.distance) / length;
    const Vec2 hermite = last.point + t * t * (3 - 2 * t) * (next->point - last.point) +
                         length * t * (1 - t) * ((1 - t) * last.leaving - t * next->arriving);
    return settled(*level_, hermite).value_or(hermite);
}

bool Contour::isStraight(const Vec2& from, const Vec2& to) const {
    // Of the level's tolerance, and of the line's length.
    constexpr double offLevel = 0.02;
    constexpr double detour = 1e-3;
    constexpr int samples = 23;
    const double allowed =
        offLevel * level_->tolerance + std::max(std::abs(level_->value(from)), std::abs(level_->value(to)));
    bool straight = nodes_.back().distance < (1 + detour) * (to - from).norm();
    for (int i = 1; i < samples && straight; ++i) {
        straight = std::abs(level_->value(from + (to - from) * i / samples)) <= allowed;
    }
    return straight;
}

NurbsCurve Contour::curve(const Vec2& from, const Vec2& to) const {
    const FaceChart& chart = *level_->chart;
    if (isStraight(from, to)) {
        // A parameter line is made an exact one, which needs no cells of its own.
        const Vec2 end = ((to - from).array().abs() < contourFit * (to - from).norm()).select(from, to);
        return NurbsCurve::line(chart.parametersOf(from), chart.parametersOf(end));
    }
    Box2 extent;
    std::vector<double> kinks;
    for (const Node& node : nodes_) {
        extent.extend(node.point);
        if (node.onCrease) {
            kinks.push_back(node.distance);
        }
    }
    NurbsCurve fit = fitCurve([&](double distance) { return chart.parametersOf(pointAt(distance)); },
                              breaksIn({0, nodes_.back().distance}, kinks),
                              chart.parametersOf(Vec2::Constant(contourFit * extent.diagonal().norm())));
    fit.controlPoints.front() = chart.parametersOf(from).homogeneous();
    fit.controlPoints.back() = chart.parametersOf(to).homogeneous();
    return fit;
}

} // namespace selvage
