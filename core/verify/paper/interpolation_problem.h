#pragma once

#include "core/basis/face_basis.h"
#include "core/basis/univariate_basis.h"

namespace selvage {

/// The interpolation studies run on [-1, 1], or its square, with this many spans a direction.
inline constexpr int paperSpans = 16;

/// The paper's target in one variable, 1 / |-1.1 - t|.
[[nodiscard]] double intervalTarget(double t);

/// Uniform knots on [-1, 1], valid up to `trim`.
[[nodiscard]] TrimmedKnots trimmedInterval(int degree, int spans, double trim);

/// What is left of the square [-1, 1]^2 at a trim t.
enum class TrimShape {
    Corner,   ///< The paper's: u < t and v < t.
    Diagonal, ///< u + v < 2 t.
    Arc       ///< Within t + 1 of (-1, -1).
};

/// The trim whose curve passes through a point.
[[nodiscard]] double trimThrough(TrimShape shape, const Vec2& uv);

struct SquareProblem {
    int degree = 2;
    int spans = paperSpans;
    TrimShape shape = TrimShape::Corner;
    double trim = 1;
    Stabilization stabilization = Stabilization::Extended;
};

/// The paper's target in two variables, interpolated in the analysis's own basis: at the anchors for the
/// paper's corner, and at the solver's collocation points for the other shapes.
class SquareInterpolation {
public:
    /// Throws InputError unless the trim is above -1 and at most 1.
    explicit SquareInterpolation(const SquareProblem& problem);

    /// In the plane z = 0, with x = u and y = v.
    [[nodiscard]] const Face& face() const { return face_; }
    [[nodiscard]] const FaceBasis& basis() const { return basis_; }

    /// The relative L2 error, with this many Gauss points a direction in each cell; the default is converged.
    /// NaN if the collocation matrix is singular.
    [[nodiscard]] double error(int gaussOrder = 10) const;

private:
    Face face_;
    FaceBasis basis_;
};

} // namespace selvage
