#pragma once

namespace selvage {

/// How closely the integrals are computed.
struct Exactness {
    /// Minus the natural logarithm of the relative error that each tile's integral aims at.
    double efolds = 9;
    /// Whether they are computed in double precision.
    bool doubled = false;

    bool operator==(const Exactness&) const = default;

    /// That of a matrix whose solutions are corrected by residuals of this exactness.
    [[nodiscard]] Exactness forMatrix() const;
};

/// The cheapest that keeps the integrals' errors well below `accuracy`, on a part that magnifies them so
/// much.
[[nodiscard]] Exactness exactnessFor(double magnification, double accuracy);

/// The magnification that a part has shown, if a solution had to be corrected by `drift` of itself.
[[nodiscard]] double magnificationShown(Exactness exactness, double drift);

} // namespace selvage
