#include "io/cad/even_speed.h"

#include "core/spline/curve_landmarks.h"
#include "core/spline/gauss.h"
#include "core/spline/spline_fit.h"
#include "io/cad/creases.h"
#include "io/cad/smooth_path.h"
#include "io/cad/trim_loops.h"

#include <algorithm>
#include <cmath>

namespace selvage {
namespace {

/// Refitting a surface with more patches than this costs more than it saves.
constexpr std::size_t mostPatches = 400;
/// Joints that cost less than half a crease in all are not worth removing.
constexpr double slightRoughness = 0.5;

double speedOnLine(const NurbsSurface& surface, int direction, double t, double across) {
    return pointOnLine(surface, direction, t, across).tangent(direction).norm();
}

/// The parameter line whose arc length is to be the new parameter, if one is worth trying.
std::optional<double> guideLine(const NurbsSurface& surface, int direction) {
    constexpr double unevenRatio = 1.1;
    // Nearer to a standstill, the old parameter is no smooth function of the arc length.
    constexpr double standstillRatio = 100;
    constexpr double sameProfile = 0.02;
    constexpr int lines = 3;
    const std::vector<double> parameters = sampleParameters(surface.knots[direction], 8);
    Eigen::ArrayXXd speeds(parameters.size(), lines);
    for (int line = 0; line < lines; ++line) {
        for (int i = 0; i < speeds.rows(); ++i) {
            speeds(i, line) = speedOnLine(surface, direction, parameters[i], (line + 0.5) / lines);
        }
    }
    const auto unevenness = [](const Eigen::ArrayXd& values) {
        return values.maxCoeff() / values.minCoeff();
    };
    const double ratio = unevenness(speeds.col(1));
    const bool alike = unevenness(speeds.col(0) / speeds.col(1)) < 1 + sameProfile &&
                       unevenness(speeds.col(2) / speeds.col(1)) < 1 + sameProfile;
    if (ratio < standstillRatio &&
        ((alike && ratio > unevenRatio) || jointRoughness(surface, direction) > slightRoughness)) {
        return 0.5;
    }
    return std::nullopt;
}

/// A change of one parameter, held as the curve (new, old) over the old.
class ParameterChange {
public:
    ParameterChange(const NurbsSurface& surface, int direction, std::optional<double> guide)
        : breaks_(breaksIn(surface.knots[direction].domain(), surface.knots[direction].knots())) {
        constexpr int order = 16;
        constexpr double accuracy = 1e-11;
        if (!guide) {
            return;
        }
        const auto lengthOver = [&](Interval range) {
            double length = 0;
            for (const GaussPoint& point : gaussRule(order)) {
                length += point.weight * speedOnLine(surface, direction, range.at(point.at), *guide);
            }
            return length * range.length();
        };
        std::vector<double> lengths{0};
        for (std::size_t i = 1; i < breaks_.size(); ++i) {
            lengths.push_back(lengths.back() + lengthOver({breaks_[i - 1], breaks_[i]}));
        }
        const auto lengthTo = [&](double t) {
            const auto i = std::upper_bound(breaks_.begin() + 1, breaks_.end(), t) - breaks_.begin() - 1;
            return Vec2(lengths[i] + lengthOver({breaks_[i], t}), 0);
        };
        arcLength_ = fitCurve(lengthTo, breaks_, Vec2::Constant(accuracy * lengths.back()));
        breaks_ = std::move(lengths);
    }

    [[nodiscard]] double toNew(double t) const {
        return arcLength_ ? arcLength_->evaluate(t).position.x() : t;
    }
    [[nodiscard]] double toOld(double s) const {
        return arcLength_ ? parameterWhere(*arcLength_, arcLength_->knots.domain(), 0, s) : s;
    }
    /// In the new parameter.
    [[nodiscard]] const Breaks& breaks() const { return breaks_; }

private:
    Breaks breaks_;
    std::optional<NurbsCurve> arcLength_;
};

bool changeLoops(Face& face, const ParameterChange& u, const ParameterChange& v, double modelSize) {
    constexpr int samples = 384;
    const Vec2 tolerance = parameterScale(face.surface, modelSize).tolerance;
    for (TrimLoop& loop : face.loops) {
        for (TrimCurve& trim : loop) {
            std::vector<Vec2> points = samplePoints(trim.curve, constantCoordinate(trim.curve) ? 1 : samples);
            for (Vec2& point : points) {
                point = {u.toNew(point.x()), v.toNew(point.y())};
            }
            const std::optional<NurbsCurve> curve =
                points.size() == 2 ? NurbsCurve::line(points[0], points[1]) : smoothPath(points, tolerance);
            if (!curve) {
                return false;
            }
            trim.curve = *curve;
        }
    }
    return true;
}

double roughnessOf(const NurbsSurface& surface) {
    return jointRoughness(surface, 0) + jointRoughness(surface, 1);
}

} // namespace

void evenOutSpeed(Face& face, double modelSize) {
    constexpr double fitAccuracy = 1e-8;
    const NurbsSurface& old = face.surface;
    if (old.knots[0].spans().size() * old.knots[1].spans().size() > mostPatches) {
        return;
    }
    const std::array guides{guideLine(old, 0), guideLine(old, 1)};
    if (!guides[0] && !guides[1]) {
        return;
    }
    const ParameterChange u(old, 0, guides[0]);
    const ParameterChange v(old, 1, guides[1]);
    const double tolerance = fitAccuracy * parameterScale(old, modelSize).size;
    SurfaceFit fit = fitSurface(
        [&](const Vec2& uv) {
            return old.evaluate({u.toOld(uv.x()), v.toOld(uv.y())}).position;
        },
        {u.breaks(), v.breaks()}, tolerance);
    if (!(fit.error <= tolerance) ||
        roughnessOf(fit.surface) > std::max(slightRoughness, roughnessOf(old) / 2)) {
        return;
    }
    Face changed = face;
    changed.surface = std::move(fit.surface);
    if (changeLoops(changed, u, v, modelSize)) {
        tidyLoops(changed, modelSize);
        face = std::move(changed);
    }
}

} // namespace selvage
