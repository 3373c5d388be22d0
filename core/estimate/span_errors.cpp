#include "core/estimate/span_errors.h"

#include "core/spline/gauss.h"

namespace selvage {
namespace {

/// The integral over a cell of the residual's squared slope, on a span of this size. Each product of Legendre
/// polynomials counts for the direction in which it is of higher degree, since only refining there removes
/// it: on a narrow fillet, a steep slope across it that waves along it is the fault of the spans' length.
Vec2 squaredSlopes(const SampleValues& residual, const Eigen::VectorXd& weights, const SampledCell& cell,
                   const Vec2& size) {
    constexpr int mostOrder = 8;
    const auto [rows, columns] = cell.orders;
    std::array<std::array<std::array<double, mostOrder>, 4 * mostOrder>, 2> weighted{};
    for (int d = 0; d < 2; ++d) {
        for (int a = 0; a < cell.orders[d]; ++a) {
            const GaussPoint& point = gaussRule(cell.orders[d])[a];
            for (int i = 0; i < std::min(cell.orders[d], mostOrder); ++i) {
                weighted[d][a][i] = point.weight * std::sqrt(2 * i + 1) * std::legendre(i, 2 * point.at - 1);
            }
        }
    }
    const auto steepness = [&](int degree, int d) {
        return 2.0 * (2 * degree + 1) * degree * (degree + 1) / (size[d] * size[d]);
    };
    Vec2 slopes = Vec2::Zero();
    for (int i = 0; i < std::min(rows, mostOrder); ++i) {
        for (int j = 0; j < std::min(columns, mostOrder); ++j) {
            Vec3 coefficient = Vec3::Zero();
            for (int k = 0; k < rows * columns; ++k) {
                coefficient += weighted[0][k / columns][i] * weighted[1][k % columns][j] *
                               paddedRow(residual, cell.first + k);
            }
            slopes[i > j || (i == j && size[0] > size[1]) ? 0 : 1] +=
                coefficient.squaredNorm() * (steepness(i, 0) + steepness(j, 1));
        }
    }
    return weights.segment(cell.first, rows * columns).sum() * slopes;
}

/// The squares by which a cell's sample k differs from the means of its two lines of samples.
Vec2 variationAt(const SampleValues& values, const SampledCell& cell, int k) {
    const int across = cell.orders[1];
    Vec3 alongU = paddedRow(values, cell.first + k);
    Vec3 alongV = alongU;
    for (int i = 0; i < cell.orders[0]; ++i) {
        alongU -=
            gaussRule(cell.orders[0])[i].weight * paddedRow(values, cell.first + i * across + k % across);
    }
    for (int j = 0; j < across; ++j) {
        alongV -= gaussRule(across)[j].weight * paddedRow(values, cell.first + k - k % across + j);
    }
    return {alongU.squaredNorm(), alongV.squaredNorm()};
}

} // namespace

std::vector<bool> spansBeside(const EdgeSet& edges, const FaceSamples& samples,
                              const std::vector<Span>& spans) {
    // The outermost samples lie within these shares of a span's shorter and longer sides from its border.
    constexpr double ofShorter = 0.1;
    constexpr double ofLonger = 0.03;
    std::vector<bool> beside(spans.size());
    for (std::size_t q = 0; q < samples.points.size() && !edges.empty(); ++q) {
        const int s = samples.points[q].span;
        const double reach = ofShorter * spans[s].size.minCoeff() + ofLonger * spans[s].size.maxCoeff();
        beside[s] = beside[s] || edges.distance(samples.positions[q], reach) <= reach;
    }
    return beside;
}

std::vector<SpanError> spanErrorsOf(const FaceResidual& face, const std::vector<Span>& spans,
                                    const Medium& medium, const EdgeSet& singular, double energy) {
    // The energy of an error e that changes sign within a length h is about this times G e^2 / h, per
    // area.
    constexpr double energyFactor = 12;
    // The steepest slope of the rounding in a quadratic spline is about this times its size over h.
    constexpr double slopeFactor = 12;
    constexpr double cutReach = 1.5;
    // The relative error that quadrature and single precision leave in the primary field. Galerkin
    // equations are exact on rigid motions, which leaves them no such error.
    const double fieldNoise = face.isGalerkin() ? 0 : 1e-5;
    // However little of a cut span is inside, its polynomial reaches on over its donor.
    const auto sizeOf = [&](const Span& span) -> Vec2 {
        return span.kind == SpanKind::Cut ? Vec2(cutReach * uncutSize(span.size, span.box, span.frame))
                                          : span.size;
    };
    std::vector<SpanError> errors(spans.size());
    std::vector<double> squares(spans.size());
    const SampleValues left =
        face.ofRecovery.size() > 0 ? SampleValues(face.residual + face.ofRecovery) : face.residual;
    const std::vector<bool> nearSingular = spansBeside(singular, face.samples, spans);
    for (const SampledCell& cell : face.samples.cells) {
        errors[cell.span].stress += squaredSlopes(left, face.samples.weights, cell, sizeOf(spans[cell.span]));
        for (int k = 0; k < cell.orders[0] * cell.orders[1]; ++k) {
            const int q = cell.first + k;
            const Vec2 variation = face.samples.weights[q] * variationAt(face.residual, cell, k);
            const Box2& frame = spans[cell.span].frame;
            SpanError& error = errors[cell.span];
            error.residual += variation;
            error.lean += variation.cwiseProduct(
                2 * (face.samples.points[q].uv - frame.center()).cwiseQuotient(frame.sizes()));
            error.bounds.extend(face.samples.positions[q]);
            error.stressNoise = error.stressNoise.cwiseMax(face.primary.row(q).norm());
            squares[cell.span] += face.samples.weights[q] * face.residual.row(q).squaredNorm();
        }
    }
    const double modulus = modulusOf(medium);
    for (std::size_t s = 0; s < spans.size(); ++s) {
        SpanError& error = errors[s];
        if (!(error.residual.minCoeff() > 0)) {
            error.residual.setZero();
            error.stress.setZero();
            continue;
        }
        error.smooth = face.isGalerkin() && !nearSingular[s];
        error.lean = error.lean.cwiseQuotient(error.residual);
        const Vec2 variation = 4 * error.residual;
        const Vec2 size = sizeOf(spans[s]);
        error.energy = energyFactor / 4 * medium.stiffness / energy * variation.cwiseQuotient(size);
        // The error is about twice the residual.
        error.stress = 2 * modulus * (error.stress / spans[s].area).cwiseSqrt();
        error.stressNoise = slopeFactor * modulus * fieldNoise * error.stressNoise.cwiseQuotient(size);
        error.residual *= squares[s] / error.residual.sum();
    }
    return errors;
}

} // namespace selvage
