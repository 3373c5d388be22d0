#include "core/spline/spline_fit.h"

#include <Eigen/LU>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace selvage {
namespace {

constexpr int maxFitDegree = 8;
/// A lower degree is preferred while it needs no more pieces than this, or than twice the breaks.
constexpr std::size_t fewPieces = 12;
/// The highest degree may take this many times more.
constexpr std::size_t lastResortFactor = 12;

/// Its values are in units of the tolerance.
using ScaledFunction = std::function<Eigen::RowVectorXd(double)>;

/// Chebyshev-Lobatto points on [0, 1]. They include the ends, so neighbouring pieces meet.
double lobattoPoint(double index, int degree) {
    return (1 - std::cos(std::numbers::pi * index / degree)) / 2;
}

/// Interpolation by one Bezier piece.
struct PieceRule {
    /// From the values at the Lobatto points to the control points.
    Eigen::MatrixXd toControls;
    /// From the same values to those halfway between, where the error peaks.
    Eigen::MatrixXd toMidpoints;
};

PieceRule makePieceRule(int degree) {
    const KnotVector bernstein = KnotVector::uniform(degree, {0, 1}, 1);
    const auto valuesAt = [&](int count, double offset) {
        Eigen::MatrixXd values(count, degree + 1);
        for (int i = 0; i < count; ++i) {
            const SpanValues row = bernstein.evaluate(degree, lobattoPoint(i + offset, degree)).value;
            values.row(i) = Eigen::Map<const Eigen::RowVectorXd>(row.data(), degree + 1);
        }
        return values;
    };
    const Eigen::MatrixXd toControls = valuesAt(degree + 1, 0).inverse();
    return {toControls, valuesAt(degree, 0.5).lazyProduct(toControls)};
}

const PieceRule& pieceRule(int degree) {
    static const std::vector<PieceRule> rules = [] {
        std::vector<PieceRule> all;
        for (int p = 1; p <= maxFitDegree; ++p) {
            all.push_back(makePieceRule(p));
        }
        return all;
    }();
    return rules[degree - 1];
}

double pieceError(const ScaledFunction& function, Interval range, int degree) {
    const Eigen::RowVectorXd first = function(range.from);
    Eigen::MatrixXd values = Eigen::MatrixXd::Zero(degree + 1, first.size());
    for (int i = 1; i <= degree; ++i) {
        values.row(i) = function(range.at(lobattoPoint(i, degree))) - first;
    }
    const Eigen::MatrixXd predicted = pieceRule(degree).toMidpoints.lazyProduct(values);
    double error = 0;
    for (int i = 0; i < degree; ++i) {
        const Eigen::RowVectorXd actual = function(range.at(lobattoPoint(i + 0.5, degree))) - first;
        error = std::max(error, (predicted.row(i) - actual).cwiseAbs().maxCoeff());
    }
    if (degree == 1) {
        // An odd function passes through its chord's middle.
        constexpr double offCenter = 0.21;
        const Eigen::RowVectorXd actual = function(range.at(offCenter)) - first;
        error = std::max(error, (offCenter * values.row(1) - actual).cwiseAbs().maxCoeff());
    }
    return error;
}

/// Bezier pieces of one degree. Neighbours share a node, and a control point.
struct Pieces {
    int degree = 1;
    Breaks ends;

    [[nodiscard]] int count() const { return static_cast<int>(ends.size()) - 1; }
    [[nodiscard]] std::vector<double> nodes() const {
        std::vector<double> nodes;
        for (int piece = 0; piece < count(); ++piece) {
            for (int i = 0; i < degree; ++i) {
                nodes.push_back(Interval{ends[piece], ends[piece + 1]}.at(lobattoPoint(i, degree)));
            }
        }
        nodes.push_back(ends.back());
        return nodes;
    }
    [[nodiscard]] KnotVector knots() const {
        std::vector<double> knots{ends.front()};
        for (const double end : ends) {
            knots.insert(knots.end(), degree, end);
        }
        knots.push_back(ends.back());
        return {degree, std::move(knots)};
    }
    /// Turns the values at the nodes, `stride` apart, into control points.
    template <class Point>
    void interpolate(Point* values, std::size_t stride) const {
        const Eigen::MatrixXd& toControls = pieceRule(degree).toControls;
        for (int piece = 0; piece < count(); ++piece, values += degree * stride) {
            std::array<Point, maxFitDegree + 1> offsets;
            for (int j = 1; j <= degree; ++j) {
                offsets[j] = values[j * stride] - values[0];
            }
            for (int i = 1; i < degree; ++i) {
                values[i * stride] = values[0];
                for (int j = 1; j <= degree; ++j) {
                    values[i * stride] += toControls(i, j) * offsets[j];
                }
            }
        }
    }
};

/// Divides the pieces until each is within tolerance. False if that would take more than `budget`.
bool dividePieces(Pieces& pieces, const ScaledFunction& function, std::size_t budget) {
    // Pieces this short, against the whole range, only chase a singularity.
    constexpr double leastShare = 1e-5;
    const double shortest = leastShare * (pieces.ends.back() - pieces.ends.front());
    for (std::size_t i = 0; i + 1 < pieces.ends.size();) {
        const Interval range{pieces.ends[i], pieces.ends[i + 1]};
        const double error = pieceError(function, range, pieces.degree);
        if (error <= 1 || range.length() < shortest) {
            ++i;
            continue;
        }
        // The error falls with the power degree + 1 of the length.
        double parts = std::ceil(1.1 * std::pow(error, 1.0 / (pieces.degree + 1)));
        if (pieces.degree == maxFitDegree) {
            parts = std::min(parts, 3.0);
        }
        if (!(pieces.count() + parts - 1 <= static_cast<double>(budget))) {
            return false;
        }
        for (int part = 1; part < parts; ++part) {
            pieces.ends.insert(pieces.ends.begin() + static_cast<int>(i) + part, range.at(part / parts));
        }
    }
    return true;
}

Pieces choosePieces(const ScaledFunction& function, const Breaks& breaks) {
    const std::size_t budget = std::max(fewPieces, 2 * breaks.size());
    for (int degree = 1; degree < maxFitDegree; ++degree) {
        Pieces pieces{degree, breaks};
        if (dividePieces(pieces, function, budget)) {
            return pieces;
        }
    }
    Pieces pieces{maxFitDegree, breaks};
    dividePieces(pieces, function, lastResortFactor * budget);
    return pieces;
}

/// The pieces that one direction needs on a number of parameter lines at once.
Pieces choosePiecesOnLines(const std::function<Vec3(const Vec2&)>& function, const Breaks& breaks,
                           int direction, Interval across, int lines, double tolerance) {
    const auto onLines = [&](double t) {
        Eigen::RowVectorXd values(3 * lines);
        for (int line = 0; line < lines; ++line) {
            const double other = across.at(lobattoPoint(line, lines - 1));
            values.segment<3>(3 * line) =
                function(direction == 0 ? Vec2(t, other) : Vec2(other, t)) / tolerance;
        }
        return values;
    };
    return choosePieces(onLines, breaks);
}

SurfaceFit interpolateSurface(const std::function<Vec3(const Vec2&)>& function, const Pieces& u,
                              const Pieces& v) {
    const std::vector<double> us = u.nodes();
    const std::vector<double> vs = v.nodes();
    SurfaceFit fit{{{u.knots(), v.knots()}, {}}};
    std::vector<Eigen::Vector4d>& controls = fit.surface.controlPoints;
    for (const double atV : vs) {
        for (const double atU : us) {
            controls.emplace_back(function({atU, atV}).homogeneous());
        }
    }
    for (std::size_t j = 0; j < vs.size(); ++j) {
        u.interpolate(&controls[j * us.size()], 1);
    }
    for (std::size_t i = 0; i < us.size(); ++i) {
        v.interpolate(&controls[i], us.size());
    }
    for (int j = 0; j < v.count(); ++j) {
        for (int i = 0; i < u.count(); ++i) {
            const Box2 patch(Vec2(u.ends[i], v.ends[j]), Vec2(u.ends[i + 1], v.ends[j + 1]));
            for (const Vec2& fractions : {Vec2(0.41, 0.59), Vec2(0.83, 0.17)}) {
                const Vec2 uv = pointIn(patch, fractions);
                fit.error = std::max((fit.surface.evaluate(uv).position - function(uv)).norm(), fit.error);
            }
        }
    }
    return fit;
}

} // namespace

Breaks breaksIn(Interval range, const std::vector<double>& knots) {
    constexpr double clearance = 1e-7;
    const double gap = clearance * range.length();
    Breaks breaks{range.from};
    for (const double knot : knots) {
        if (knot > breaks.back() + gap && knot < range.to - gap) {
            breaks.push_back(knot);
        }
    }
    breaks.push_back(range.to);
    return breaks;
}

NurbsCurve fitCurve(const std::function<Vec2(double)>& function, const Breaks& breaks,
                    const Vec2& tolerance) {
    const Pieces pieces = choosePieces(
        [&](double t) { return Eigen::RowVectorXd(function(t).cwiseQuotient(tolerance).transpose()); },
        breaks);
    NurbsCurve curve{pieces.knots(), {}};
    for (const double t : pieces.nodes()) {
        curve.controlPoints.emplace_back(function(t).homogeneous());
    }
    pieces.interpolate(curve.controlPoints.data(), 1);
    return curve;
}

SurfaceFit fitSurface(const std::function<Vec3(const Vec2&)>& function, const std::array<Breaks, 2>& breaks,
                      double tolerance) {
    // The errors of two directions and three coordinates add up.
    const double share = tolerance / 4;
    SurfaceFit fit;
    for (const int lines : {4, 24}) {
        const Interval u{breaks[0].front(), breaks[0].back()};
        const Interval v{breaks[1].front(), breaks[1].back()};
        fit = interpolateSurface(function, choosePiecesOnLines(function, breaks[0], 0, v, lines, share),
                                 choosePiecesOnLines(function, breaks[1], 1, u, lines, share));
        if (fit.error <= tolerance) {
            break;
        }
    }
    return fit;
}

} // namespace selvage
