#include "core/basis/distinct_shapes.h"

#include "core/basis/sparse_forms.h"

#include <Eigen/SparseCholesky>
#include <algorithm>
#include <cmath>

namespace selvage {
namespace {

/// Column k gives new shape k in terms of the old ones, by Gram-Schmidt where it is needed. Nothing if it
/// never is.
std::optional<SparseMatrix> recombination(const SparseMatrix& gram) {
    // The least squared distance of a unit shape from the span of those before it.  Any less costs the
    // preconditioner many iterations.
    constexpr double distinct = 0.07;
    // Terms below this share of that distance are left out, which keeps the new shape local.
    constexpr double negligible = 0.02;
    // Keeps the factorisation alive on shapes that only rounding tells apart.
    constexpr double damping = 1e-13;
    const Eigen::VectorXd scales = gram.diagonal().cwiseAbs().cwiseMax(1e-300).cwiseSqrt().cwiseInverse();
    Eigen::SimplicialLDLT<SparseMatrix> factors;
    factors.setShift(damping).compute(scales.asDiagonal() * gram * scales.asDiagonal());
    const Eigen::VectorXd pivots = factors.vectorD();
    if (factors.info() != Eigen::Success || !(pivots.minCoeff() < distinct)) {
        return std::nullopt;
    }
    const Eigen::VectorXi& shapeAt = factors.permutationPinv().indices();
    std::vector<Eigen::Triplet<double>> entries;
    Eigen::VectorXd terms(pivots.size());
    for (int k = 0; k < pivots.size(); ++k) {
        if (!(pivots[k] > 0 && pivots[k] < distinct)) {
            entries.emplace_back(shapeAt[k], shapeAt[k], 1);
            continue;
        }
        terms.setZero();
        terms[k] = 1 / std::sqrt(pivots[k]);
        factors.matrixU().solveInPlace(terms);
        for (int j = 0; j <= k; ++j) {
            if (std::abs(terms[j]) > negligible) {
                entries.emplace_back(shapeAt[j], shapeAt[k],
                                     terms[j] * scales[shapeAt[j]] / scales[shapeAt[k]]);
            }
        }
    }
    SparseMatrix combinations(gram.rows(), gram.cols());
    combinations.setFromTriplets(entries.begin(), entries.end());
    return combinations;
}

void recombineShapes(FaceBasis& basis, const SplineHierarchy& hierarchy) {
    const std::optional<SparseMatrix> combinations =
        basis.points.empty() ? std::nullopt : recombination(gramMatrix(basis, hierarchy));
    if (!combinations) {
        return;
    }
    const SparseMatrix byOld = combinations->transpose();
    for (Span& span : basis.spans) {
        SpanFunctions shapes;
        for (const int old : span.shapes.indices) {
            for (SparseMatrix::InnerIterator entry(byOld, old); entry; ++entry) {
                shapes.indices.push_back(static_cast<int>(entry.row()));
            }
        }
        std::ranges::sort(shapes.indices);
        shapes.indices.erase(std::ranges::unique(shapes.indices).begin(), shapes.indices.end());
        shapes.polynomials.setZero(span.shapes.polynomials.rows(), std::ssize(shapes.indices));
        for (int j = 0; j < std::ssize(span.shapes.indices); ++j) {
            for (SparseMatrix::InnerIterator entry(byOld, span.shapes.indices[j]); entry; ++entry) {
                shapes.polynomials.col(std::ranges::lower_bound(shapes.indices, entry.row()) -
                                       shapes.indices.begin()) +=
                    entry.value() * span.shapes.polynomials.col(j);
            }
        }
        span.shapes = std::move(shapes);
    }
}

/// A trim may leave only the tail of a B-spline. Its coefficient is then thousands of times the field, and
/// magnifies every error in its column as much.
void levelShapes(FaceBasis& basis, const SplineHierarchy& hierarchy) {
    // About that of a whole B-spline.
    constexpr double usualHeight = 0.3;
    // A shape's height is its root mean square on each span, averaged by where its square lies.
    Eigen::ArrayXd squares = Eigen::ArrayXd::Zero(basis.unknownCount());
    Eigen::ArrayXd heights = squares;
    for (std::size_t s = 0; s < basis.spans.size(); ++s) {
        const SpanFunctions& shapes = basis.spans[s].shapes;
        for (int j = 0; j < std::ssize(shapes.indices); ++j) {
            const Eigen::MatrixXd& products = hierarchy.spans[s].termProducts;
            const double square =
                std::abs(shapes.polynomials.col(j).dot(products * shapes.polynomials.col(j)));
            squares[shapes.indices[j]] += square;
            heights[shapes.indices[j]] += square * std::sqrt(square / (products(0, 0) + 1e-300));
        }
    }
    const Eigen::VectorXd scales = (heights > 0).select(usualHeight * squares / heights, 1);
    for (Span& span : basis.spans) {
        span.shapes.polynomials *= scales(span.shapes.indices).asDiagonal();
    }
}

} // namespace

void makeShapesDistinct(FaceBasis& basis, const SplineHierarchy& hierarchy) {
    recombineShapes(basis, hierarchy);
    levelShapes(basis, hierarchy);
}

} // namespace selvage
