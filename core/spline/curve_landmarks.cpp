#include "core/spline/curve_landmarks.h"

#include <algorithm>
#include <cmath>

namespace selvage {
namespace {

struct CurveSample {
    double t;
    double value;
};

/// Samples of one coordinate that include its local extremes.
std::vector<CurveSample> samplesWithExtremes(const NurbsCurve& curve, int coordinate) {
    constexpr int bisections = 50;
    const int perSpan = curve.knots.degree() == 1 ? 1 : 4 * curve.knots.degree();
    double before = curve.knots.domain().from;
    CurvePoint previous = curve.evaluate(before);
    std::vector<CurveSample> samples{{before, previous.position[coordinate]}};
    for (const int span : curve.knots.spans()) {
        for (int i = 1; i <= perSpan; ++i) {
            const Interval range = curve.knots.span(span);
            const double t = i == perSpan ? range.to : range.at(static_cast<double>(i) / perSpan);
            const CurvePoint point = curve.evaluate(t);
            if (perSpan > 1 && point.tangent[coordinate] * previous.tangent[coordinate] < 0) {
                Interval bracket{before, t};
                for (int step = 0; step < bisections; ++step) {
                    const double slope = curve.evaluate(bracket.middle()).tangent[coordinate];
                    (slope * previous.tangent[coordinate] > 0 ? bracket.from : bracket.to) = bracket.middle();
                }
                samples.push_back({bracket.to, curve.evaluate(bracket.to).position[coordinate]});
            }
            samples.push_back({t, point.position[coordinate]});
            before = t;
            previous = point;
        }
    }
    return samples;
}

} // namespace

std::vector<double> kinksOf(const NurbsCurve& curve) {
    constexpr double relativeJump = 2e-3;
    constexpr double stepBack = 1e-7;
    std::vector<double> kinks;
    const std::vector<int> spans = curve.knots.spans();
    for (std::size_t i = 1; i < spans.size(); ++i) {
        if (spans[i] - spans[i - 1] < curve.knots.degree()) {
            continue;
        }
        const Interval before = curve.knots.span(spans[i - 1]);
        const Vec2 after = curve.evaluate(before.to).tangent;
        if ((after - curve.evaluate(before.at(1 - stepBack)).tangent).norm() > relativeJump * after.norm()) {
            kinks.push_back(before.to);
        }
    }
    return kinks;
}

std::vector<double> turningPoints(const NurbsCurve& curve, int coordinate, double noise) {
    const std::vector<CurveSample> samples = samplesWithExtremes(curve, coordinate);
    std::vector<double> turns;
    CurveSample extreme = samples.front();
    double heading = 0;
    for (const CurveSample& sample : samples) {
        const double change = sample.value - extreme.value;
        if (change * heading > 0) {
            extreme = sample;
        } else if (std::abs(change) > noise) {
            if (heading != 0) {
                turns.push_back(extreme.t);
            }
            heading = change > 0 ? 1 : -1;
            extreme = sample;
        }
    }
    return turns;
}

double parameterWhere(const NurbsCurve& curve, Interval range, int coordinate, double value) {
    constexpr int maxSteps = 60;
    constexpr double rounding = 2e-15;
    const double first = curve.evaluate(range.from).position[coordinate] - value;
    const double last = curve.evaluate(range.to).position[coordinate] - value;
    const double tolerance = rounding * (std::abs(value) + std::abs(last - first));
    if (first * last >= 0 || std::min(std::abs(first), std::abs(last)) <= tolerance) {
        return std::abs(first) <= std::abs(last) ? range.from : range.to;
    }
    // Newton's method, falling back on bisection whenever it leaves the bracket.
    double t = range.at(first / (first - last));
    for (int step = 0; step < maxSteps; ++step) {
        const CurvePoint point = curve.evaluate(t);
        const double miss = point.position[coordinate] - value;
        if (std::abs(miss) <= tolerance) {
            break;
        }
        (miss * first > 0 ? range.from : range.to) = t;
        const double next = t - miss / point.tangent[coordinate];
        t = (next - range.from) * (next - range.to) < 0 ? next : range.middle();
    }
    return t;
}

} // namespace selvage
