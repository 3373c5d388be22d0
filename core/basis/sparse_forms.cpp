#include "core/basis/sparse_forms.h"

#include "core/basis/span_polynomial.h"
#include "core/basis/symmetric_solver.h"

#include <Eigen/SparseCholesky>
#include <Eigen/SparseLU>

namespace selvage {
namespace {

SparseMatrix fromEntries(int rows, int columns, const std::vector<Eigen::Triplet<double>>& entries) {
    SparseMatrix matrix(rows, columns);
    matrix.setFromTriplets(entries.begin(), entries.end());
    return matrix;
}

int keptCount(const FaceBasis& basis) {
    return static_cast<int>(
        std::count_if(basis.functions.begin(), basis.functions.end(),
                      [](const BasisFunction& function) { return function.unknown >= 0; }));
}

} // namespace

SparseMatrix gramMatrix(const FaceBasis& basis, const SplineHierarchy& hierarchy) {
    std::vector<Eigen::Triplet<double>> entries;
    for (std::size_t s = 0; s < basis.spans.size(); ++s) {
        const SpanFunctions& shapes = basis.spans[s].shapes;
        if (shapes.indices.empty()) {
            continue;
        }
        const Eigen::MatrixXd local =
            shapes.polynomials.transpose() * hierarchy.spans[s].termProducts * shapes.polynomials;
        for (int a = 0; a < local.rows(); ++a) {
            for (int b = 0; b < local.cols(); ++b) {
                entries.emplace_back(shapes.indices[a], shapes.indices[b], local(a, b));
            }
        }
    }
    return fromEntries(keptCount(basis), keptCount(basis), entries);
}

SparseMatrix shapeValues(const FaceBasis& basis, std::span<const CollocationPoint> points) {
    std::vector<Eigen::Triplet<double>> entries;
    for (int row = 0; row < static_cast<int>(points.size()); ++row) {
        const Span& span = basis.spans[points[row].span];
        const SpanTerms terms = spanTerms(basis.grid.degree(), span.frame, points[row].uv);
        for (int k = 0; k < span.shapes.polynomials.cols(); ++k) {
            entries.emplace_back(row, span.shapes.indices[k], terms.dot(span.shapes.polynomials.col(k)));
        }
    }
    return fromEntries(static_cast<int>(points.size()), keptCount(basis), entries);
}

double leastPivot(const SparseMatrix& symmetric) {
    const Eigen::SimplicialLDLT<SparseMatrix> factors(symmetric);
    return factors.info() == Eigen::Success ? std::max(0.0, factors.vectorD().minCoeff()) : 0;
}

Eigen::MatrixXd solveSymmetric(const SparseMatrix& matrix, const Eigen::MatrixXd& rightSides) {
    return factorSymmetric(matrix)(rightSides);
}

std::optional<Eigen::MatrixXd> solveSquare(const SparseMatrix& matrix, const Eigen::MatrixXd& rightSides) {
    const Eigen::SparseLU<SparseMatrix> factors(matrix);
    if (factors.info() != Eigen::Success) {
        return std::nullopt;
    }
    return factors.solve(rightSides);
}

} // namespace selvage
