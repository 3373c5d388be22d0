#include "io/cad/smooth_path.h"

#include <algorithm>
#include <cmath>

namespace selvage {
namespace {

constexpr int pathDegree = 3;

/// Points relative to the first, in units of the tolerance, with the length of the chords up to each.
struct Path {
    std::vector<Vec2> points;
    std::vector<double> lengths;
};

Path pathThrough(const std::vector<Vec2>& points, const Vec2& tolerance) {
    constexpr double leastStep = 0.01;
    Path path{{Vec2::Zero()}, {0}};
    for (const Vec2& point : points) {
        const Vec2 scaled = (point - points.front()).cwiseQuotient(tolerance);
        const double step = (scaled - path.points.back()).norm();
        if (step > leastStep) {
            path.points.push_back(scaled);
            path.lengths.push_back(path.lengths.back() + step);
        }
    }
    return path;
}

/// The control points that fit best, with the ends held. The normal equations are banded and positive
/// definite, so plain elimination solves them.
NurbsCurve leastSquaresCurve(const Path& path, const KnotVector& knots) {
    constexpr double endWeight = 1e6;
    const int count = knots.functionCount();
    std::vector<Eigen::Vector4d> band(count, Eigen::Vector4d::Zero());
    std::vector<Vec2> right(count, Vec2::Zero());
    for (std::size_t k = 0; k < path.points.size(); ++k) {
        const int span = knots.findSpan(path.lengths[k]);
        const SpanValues basis = knots.evaluate(span, path.lengths[k]).value;
        const double weight = k == 0 || k + 1 == path.points.size() ? endWeight : 1;
        for (int i = 0; i <= pathDegree; ++i) {
            right[span - pathDegree + i] += weight * basis[i] * path.points[k];
            for (int j = i; j <= pathDegree; ++j) {
                band[span - pathDegree + i][j - i] += weight * basis[i] * basis[j];
            }
        }
    }
    for (int i = 0; i < count; ++i) {
        for (int j = 1; j <= pathDegree && i + j < count; ++j) {
            const double factor = band[i][j] / band[i][0];
            right[i + j] -= factor * right[i];
            for (int k = j; k <= pathDegree; ++k) {
                band[i + j][k - j] -= factor * band[i][k];
            }
        }
    }
    NurbsCurve curve{knots, std::vector<Eigen::Vector3d>(count)};
    for (int i = count - 1; i >= 0; --i) {
        for (int j = 1; j <= pathDegree && i + j < count; ++j) {
            right[i] -= band[i][j] * right[i + j];
        }
        right[i] /= band[i][0];
        curve.controlPoints[i] = right[i].homogeneous();
    }
    return curve;
}

KnotVector knotsAt(const Path& path, const std::vector<int>& stops) {
    std::vector<double> knots(pathDegree, 0);
    for (const int stop : stops) {
        knots.push_back(path.lengths[stop]);
    }
    knots.insert(knots.end(), pathDegree, path.lengths.back());
    return {pathDegree, std::move(knots)};
}

double largestMiss(const Path& path, const NurbsCurve& curve, int from, int to) {
    double miss = 0;
    for (int k = from; k <= to; ++k) {
        miss = std::max((curve.evaluate(path.lengths[k]).position - path.points[k]).norm(), miss);
    }
    return miss;
}

/// Halves the spans that miss by more than `allowed`, for as long as enough points stay in each to pin it.
std::optional<NurbsCurve> refinedCurve(const Path& path, double allowed) {
    constexpr int leastStepsPerSpan = 3;
    std::vector<int> stops{0, static_cast<int>(path.points.size()) - 1};
    while (true) {
        NurbsCurve curve = leastSquaresCurve(path, knotsAt(path, stops));
        std::vector<int> finer{0};
        bool close = true;
        for (std::size_t i = 1; i < stops.size(); ++i) {
            if (!(largestMiss(path, curve, stops[i - 1], stops[i]) <= allowed)) {
                close = false;
                if (stops[i] - stops[i - 1] >= 2 * leastStepsPerSpan) {
                    finer.push_back((stops[i - 1] + stops[i]) / 2);
                }
            }
            finer.push_back(stops[i]);
        }
        if (close) {
            return curve;
        }
        if (finer.size() == stops.size()) {
            return std::nullopt;
        }
        stops = std::move(finer);
    }
}

} // namespace

std::optional<NurbsCurve> smoothPath(const std::vector<Vec2>& points, const Vec2& tolerance) {
    const Path path = pathThrough(points, tolerance);
    if (path.points.size() <= 2 * pathDegree) {
        return std::nullopt;
    }
    for (const double allowed : {1.0, 10.0}) {
        if (std::optional<NurbsCurve> curve = refinedCurve(path, allowed)) {
            for (Eigen::Vector3d& control : curve->controlPoints) {
                control.head<2>() = points.front() + control.head<2>().cwiseProduct(tolerance);
            }
            curve->controlPoints.front() = points.front().homogeneous();
            curve->controlPoints.back() = points.back().homogeneous();
            return curve;
        }
    }
    return std::nullopt;
}

std::vector<double> sampleParameters(const KnotVector& knots, int least) {
    std::vector<double> parameters;
    for (const int index : knots.spans()) {
        const Interval span = knots.span(index);
        const int steps = std::max(
            knots.degree(), static_cast<int>(std::ceil(least * span.length() / knots.domain().length())));
        for (int i = 0; i < steps; ++i) {
            parameters.push_back(span.at(static_cast<double>(i) / steps));
        }
    }
    parameters.push_back(knots.domain().to);
    return parameters;
}

std::vector<Vec2> samplePoints(const NurbsCurve& curve, int least) {
    std::vector<Vec2> points;
    for (const double t : sampleParameters(curve.knots, least)) {
        points.push_back(curve.evaluate(t).position);
    }
    return points;
}

} // namespace selvage
