#pragma once

#include "core/basis/face_grid.h"

namespace selvage {

inline constexpr int maxSpanTerms = (maxFieldDegree + 1) * (maxFieldDegree + 1);

/// One number for each term of a span's polynomials.
using SpanTerms = Eigen::Matrix<double, Eigen::Dynamic, 1, 0, maxSpanTerms, 1>;

/// The terms in which polynomials on a span are stored: a^i b^j at index i + (degree + 1) j, where a and b
/// run from -1 to 1 over `frame`.
[[nodiscard]] SpanTerms spanTerms(int degree, const Box2& frame, const Vec2& uv);

/// Their derivatives along u (direction 0) or v (direction 1).
[[nodiscard]] SpanTerms spanTermSlopes(int degree, const Box2& frame, const Vec2& uv, int direction);

} // namespace selvage
