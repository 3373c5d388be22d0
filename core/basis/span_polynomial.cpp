#include "core/basis/span_polynomial.h"

namespace selvage {
namespace {

/// `direction` is that of the derivative, or -1 for none.
SpanTerms powerProducts(int degree, const Box2& frame, const Vec2& uv, int direction) {
    std::array<std::array<double, maxFieldDegree + 1>, 2> powers{};
    for (int d = 0; d < 2; ++d) {
        const double scale = 2 / frame.sizes()[d];
        const double local = (uv[d] - frame.center()[d]) * scale;
        double power = 1;
        for (int k = d == direction ? 1 : 0; k <= degree; ++k) {
            powers[d][k] = d == direction ? k * scale * power : power;
            power *= local;
        }
    }
    SpanTerms terms((degree + 1) * (degree + 1));
    for (int j = 0; j <= degree; ++j) {
        for (int i = 0; i <= degree; ++i) {
            terms[i + (degree + 1) * j] = powers[0][i] * powers[1][j];
        }
    }
    return terms;
}

} // namespace

SpanTerms spanTerms(int degree, const Box2& frame, const Vec2& uv) {
    return powerProducts(degree, frame, uv, -1);
}

SpanTerms spanTermSlopes(int degree, const Box2& frame, const Vec2& uv, int direction) {
    return powerProducts(degree, frame, uv, direction);
}

} // namespace selvage
