#pragma once

#include "core/spline/coordinates.h"

#include <array>
#include <span>
#include <vector>

namespace selvage {

/// The highest degree of any spline, which is also the highest that CAD kernels write.
inline constexpr int maxSplineDegree = 25;

/// One number for each of the degree + 1 B-splines of a span, from function `span - degree` on.
using SpanValues = std::array<double, maxSplineDegree + 1>;

struct BasisValues {
    SpanValues value;
    SpanValues derivative;
};

/// The B-spline basis of one degree on one sequence of knots. Span s is [knot(s), knot(s + 1)).
class KnotVector {
public:
    /// The linear basis on [0, 1].
    KnotVector();
    /// Throws InputError unless the knots are finite, do not decrease, and enclose a domain.
    KnotVector(int degree, std::vector<double> knots);
    /// An open knot vector of equal spans.
    [[nodiscard]] static KnotVector uniform(int degree, Interval domain, int spans);

    [[nodiscard]] int degree() const { return degree_; }
    [[nodiscard]] const std::vector<double>& knots() const { return knots_; }
    [[nodiscard]] double knot(int index) const { return knots_[index]; }
    [[nodiscard]] int functionCount() const { return static_cast<int>(knots_.size()) - degree_ - 1; }
    [[nodiscard]] Interval domain() const { return {knots_[degree_], knots_[functionCount()]}; }
    [[nodiscard]] Interval span(int index) const { return {knots_[index], knots_[index + 1]}; }
    [[nodiscard]] Interval support(int function) const {
        return {knots_[function], knots_[function + degree_ + 1]};
    }
    /// The `degree` knots strictly inside a function's knot sequence.
    [[nodiscard]] std::span<const double> innerKnots(int function) const {
        return std::span(knots_).subspan(function + 1, degree_);
    }
    /// The Greville abscissa: the mean of the inner knots.
    [[nodiscard]] double anchor(int function) const;

    /// The indices of the spans that are not empty.
    [[nodiscard]] std::vector<int> spans() const;
    /// The span that holds t; the first or last one for a t outside the domain.
    [[nodiscard]] int findSpan(double t) const;

    /// The polynomial segments of a span and their derivatives at t, which may lie outside the span.
    [[nodiscard]] BasisValues evaluate(int span, double t) const;
    /// The blossoms of a span's polynomial segments at `degree` arguments.
    [[nodiscard]] SpanValues blossom(int span, std::span<const double> arguments) const;

    [[nodiscard]] KnotVector withKnots(std::span<const double> added) const;
    /// Every span cut in two.
    [[nodiscard]] KnotVector bisected() const;

    bool operator==(const KnotVector&) const = default;

private:
    int degree_;
    std::vector<double> knots_;
};

} // namespace selvage
