#include "core/quadrature/samples.h"

#include "core/basis/symmetric_solver.h"
#include "core/platform/parallel.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace selvage {
namespace {

std::array<int, 2> ordersOn(const FaceBasis& basis, const Element& element, Sampling sampling) {
    // A cell that is narrower than this share of its span is as good as a line.
    constexpr double narrow = 0.05;
    // One that is smaller than this share of it is left out: its points would sit on the face's edge.
    constexpr double negligible = 1e-4;
    // Refinement does better than more points than this for what lies behind a wall.
    constexpr double mostForFeatures = 12;
    const Span& span = basis.spans[element.span];
    const int degree = basis.grid.degree();
    const int surplus = sampling == Sampling::GalerkinResidual ? 1 : 0;
    const bool collocated = sampling == Sampling::CollocationResidual;
    static const std::vector<double> sites{-1, 0, 1};
    const Eigen::MatrixXd local = valuesOnGrid(element.local, sites, sites);
    const Vec2 extent(
        local(6, 0) - local(0, 0),
        std::max({local(2, 1) - local(0, 1), local(5, 1) - local(3, 1), local(8, 1) - local(6, 1)}));
    const Vec2 shares = (extent / 2).cwiseAbs().cwiseMin(1);
    // Galerkin equations need even the least of spans, which may be all that a function has.
    if ((span.cells.size() > 1 && shares.prod() < negligible * span.area / span.size.prod()) ||
        (collocated && basis.spans.size() > 1 && basis.treatment != FaceTreatment::Algebraic &&
         span.frame.volume() < negligible * span.box.volume())) {
        return {0, 0};
    }
    // A cell that climbs across its span meets the functions of both directions along its sides.
    const double climb =
        std::max(std::abs(local(6, 1) - local(0, 1)), std::abs(local(8, 1) - local(2, 1))) / 2;
    std::array<int, 2> orders{};
    for (int d = 0; d < 2; ++d) {
        // The residual is sharpest at an edge. Too few points on a cut span leave a function unseen.
        const int extra = span.kind == SpanKind::Cut ? 2 : meetsBorder(basis.grid.knots[d], span, d) ? 1 : 0;
        if (collocated) {
            const int whole = extra > 0 ? degree + 2 : std::max(2, (degree + 2) / 2);
            orders[d] = std::clamp(static_cast<int>(std::ceil(whole * shares[d] - 1e-5)),
                                   shares[d] > narrow ? 2 : 1, whole);
            continue;
        }
        const int whole = degree + 1 + surplus + extra;
        const double share = d == 0 ? std::max(shares[d], climb) : shares[d];
        // On a face that is all slivers, the slivers must tell the functions apart.
        const int least = basis.treatment == FaceTreatment::Algebraic ? degree + 1 : share > narrow ? 2 : 1;
        orders[d] = std::clamp(static_cast<int>(std::ceil(whole * std::sqrt(share) - 1e-6)), least, whole);
        orders[d] = std::max(
            orders[d], static_cast<int>(std::min(element.facingFeatures[d], mostForFeatures)) + surplus);
    }
    return orders;
}

using ShapeEntries = std::vector<Eigen::Triplet<double>>;

Samples emptySamples(const BoundaryElements& boundary, const std::vector<std::array<int, 2>>& orders) {
    Samples samples;
    int count = 0;
    for (const std::array<int, 2>& own : orders) {
        samples.elements.push_back({std::exchange(count, count + own[0] * own[1]), own});
    }
    samples.elements.push_back({count});
    for (const std::vector<int>& first : boundary.firstElement) {
        samples.firstOfFace.push_back(samples.elements[first.front()].first);
    }
    samples.firstOfFace.push_back(count);
    samples.points.resize(count);
    samples.normals.resize(count);
    samples.weights.resize(count);
    samples.local.resize(count, 2);
    samples.shapes.resize(boundary.firstElement.size());
    return samples;
}

/// Sets the samples from `first` on to a grid of element `e`.
void fillGrid(Samples& samples, ShapeEntries& entries, int first, const BoundaryElements& boundary,
              const FaceBasis& basis, int e, const AxisRule& s, const AxisRule& r) {
    const Element& element = boundary.elements[e];
    const ElementGrid grid = gridOf(element, s, r);
    const SpanFunctions& shapes = basis.spans[element.span].shapes;
    const Eigen::MatrixXd values = termsAt(grid.local, basis.grid.degree()) * shapes.polynomials;
    samples.weights.segment(first, values.rows()) = grid.weights;
    samples.local.middleRows(first, values.rows()) = grid.local;
    for (int q = 0; q < values.rows(); ++q) {
        samples.points[first + q] = {element.origin + Vec3(grid.positions.row(q)),
                                     element.face,
                                     e,
                                     {s.at[q / r.at.size()], r.at[q % r.at.size()]}};
        samples.normals[first + q] = grid.normals.row(q);
        for (int j = 0; j < values.cols(); ++j) {
            entries.emplace_back(first + q - samples.firstOfFace[element.face], shapes.indices[j],
                                 values(q, j));
        }
    }
}

SparseMatrix shapesFrom(const ShapeEntries& entries, int samples, const FaceBasis& basis) {
    SparseMatrix shapes(samples, basis.unknownCount());
    shapes.setFromTriplets(entries.begin(), entries.end());
    return shapes;
}

} // namespace

bool meetsBorder(const KnotVector& knots, const Span& span, int direction) {
    return std::ranges::any_of(
        std::array{span.box.min()[direction], span.box.max()[direction]},
        [&](double t) { return std::ranges::equal_range(knots.knots(), t).size() > 1; });
}

Samples sampleElements(const BoundaryElements& boundary, const Discretization& discretization,
                       Sampling sampling, const ActiveSet& active) {
    std::vector<std::array<int, 2>> orders(boundary.elements.size());
    parallelFor(std::ssize(orders), [&](int e) {
        const Element& element = boundary.elements[e];
        if (active.hasSpan(element.face, element.span)) {
            orders[e] = ordersOn(discretization.faces[element.face], element, sampling);
        }
    });
    Samples samples = emptySamples(boundary, orders);
    parallelFor(std::ssize(samples.shapes), [&](int f) {
        ShapeEntries entries;
        for (int e = boundary.firstElement[f].front(); e < boundary.firstElement[f].back(); ++e) {
            if (orders[e][0] > 0) {
                fillGrid(samples, entries, samples.elements[e].first, boundary, discretization.faces[f], e,
                         gaussAxis(orders[e][0]), gaussAxis(orders[e][1]));
            }
        }
        samples.shapes[f] = shapesFrom(entries, samples.countOn(f), discretization.faces[f]);
    });
    return samples;
}

Samples samplesAt(const BoundaryElements& boundary, const Discretization& discretization,
                  const std::vector<std::span<const CollocationPoint>>& points,
                  std::vector<std::vector<int>>& places) {
    std::vector<std::array<int, 2>> counts(boundary.elements.size(), {0, 1});
    places.assign(points.size(), {});
    for (std::size_t f = 0; f < points.size(); ++f) {
        for (const CollocationPoint& point : points[f]) {
            places[f].push_back(counts[boundary.firstElement[f][point.span] + point.cell][0]++);
        }
    }
    Samples samples = emptySamples(boundary, counts);
    parallelFor(std::ssize(points), [&](int f) {
        const FaceBasis& basis = discretization.faces[f];
        ShapeEntries entries;
        for (std::size_t k = 0; k < points[f].size(); ++k) {
            const auto& [uv, span, cell] = points[f][k];
            const int e = boundary.firstElement[f][span] + cell;
            const Vec2 at = 2 * basis.spans[span].cells[cell].locate(uv) - Vec2::Ones();
            fillGrid(samples, entries, samples.elements[e].first + places[f][k], boundary, basis, e,
                     {{at.x()}, {1}}, {{at.y()}, {1}});
            places[f][k] += samples.elements[e].first - samples.firstOfFace[f];
        }
        samples.shapes[f] = shapesFrom(entries, samples.countOn(f), basis);
    });
    return samples;
}

Eigen::MatrixXd fitOnFace(const Samples& samples, int face, const Eigen::MatrixXd& values) {
    const SparseMatrix weighted = samples.shapes[face].transpose() * samples.weightsOn(face).asDiagonal();
    const SymmetricSolver solveGram = factorSymmetric(weighted * samples.shapes[face]);
    // The second solve removes what the first one's damping and rounding leave.
    const Eigen::MatrixXd fit = solveGram(weighted * values);
    return fit + solveGram(weighted * (values - samples.shapes[face] * fit));
}

} // namespace selvage
