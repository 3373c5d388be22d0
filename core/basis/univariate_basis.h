#pragma once

#include "core/basis/extrapolation.h"

#include <functional>
#include <optional>
#include <vector>

namespace selvage {

/// B-splines in one variable, of which only a part of the domain is valid.
/// As in the paper, a trimmed end is no part of the valid domain, and an untrimmed one is.
struct TrimmedKnots {
    KnotVector knots;
    Interval valid;

    [[nodiscard]] bool contains(double t) const;
    /// The part of a range that is valid. Its length is not positive if there is none.
    [[nodiscard]] Interval clip(Interval range) const;
};

[[nodiscard]] FunctionClass classify(const TrimmedKnots& trimmed, int function);

/// The span nearest to a function's anchor that has stable functions only, if there is one.
[[nodiscard]] std::optional<int> findDonorSpan(const TrimmedKnots& trimmed, int function);

/// The functions that carry an unknown, in increasing order.
[[nodiscard]] std::vector<int> keptFunctions(const TrimmedKnots& trimmed, Stabilization stabilization);

/// A row for each B-spline, and a column for each kept function.
/// Throws InputError if a degenerate function has no donor span.
[[nodiscard]] Eigen::MatrixXd extensionMatrix(const TrimmedKnots& trimmed, Stabilization stabilization);

/// The basis that is left on a trimmed interval, with one interpolation point for each function.
class UnivariateBasis {
public:
    /// Throws InputError unless the valid part lies in the domain, and is long enough to be stabilised.
    UnivariateBasis(TrimmedKnots trimmed, Stabilization stabilization);

    [[nodiscard]] const TrimmedKnots& trimmed() const { return trimmed_; }
    [[nodiscard]] const std::vector<int>& kept() const { return kept_; }
    [[nodiscard]] const Eigen::MatrixXd& extension() const { return extension_; }
    /// The anchors. Those of kept degenerate functions are spread evenly up to the trim, the last one on it.
    [[nodiscard]] const std::vector<double>& points() const { return points_; }
    [[nodiscard]] int count(FunctionClass kind) const;

    /// The value of each kept function, with what it absorbed.
    [[nodiscard]] Eigen::RowVectorXd values(double t) const;
    /// The 1-norm condition number of the collocation matrix; infinite if it is singular.
    [[nodiscard]] double conditionNumber() const;
    /// The coefficients of the spline that agrees with `target` at the points.
    [[nodiscard]] Eigen::VectorXd interpolate(const std::function<double(double)>& target) const;
    /// The L2 error of that spline over the valid part, relative to the norm of `target`.
    [[nodiscard]] double interpolationError(const std::function<double(double)>& target) const;

private:
    [[nodiscard]] Eigen::MatrixXd collocationMatrix() const;

    TrimmedKnots trimmed_;
    std::vector<int> kept_;
    Eigen::MatrixXd extension_;
    std::vector<double> points_;
};

} // namespace selvage
