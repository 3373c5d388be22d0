#include "core/adapt/two_level_system.h"

#include "core/assembly/trial_space.h"
#include "core/basis/span_polynomial.h"
#include "core/estimate/residual_samples.h"
#include "core/platform/parallel.h"

#include <stdexcept>

namespace selvage {
namespace {

/// The functions of a basis (columns) at the samples of another on the same face.
SparseMatrix shapesAt(const FaceBasis& basis, const FaceSamples& samples) {
    std::vector<Eigen::Triplet<double>> entries;
    for (int q = 0; q < std::ssize(samples.points); ++q) {
        const Span& span = basis.spans[basis.spanAt(samples.points[q].uv)];
        const Eigen::RowVectorXd values = spanTerms(basis.grid.degree(), span.frame, samples.points[q].uv)
                                              .transpose()
                                              .lazyProduct(span.shapes.polynomials);
        for (int j = 0; j < values.size(); ++j) {
            entries.emplace_back(q, span.shapes.indices[j], values[j]);
        }
    }
    SparseMatrix shapes(std::ssize(samples.points), basis.unknownCount());
    shapes.setFromTriplets(entries.begin(), entries.end());
    return shapes;
}

} // namespace

Eigen::MatrixXd TwoLevelSystem::Level::residualOf(const Eigen::MatrixXd& side) const {
    return solveGram(rowScales.cwiseInverse().asDiagonal() * side);
}

Eigen::MatrixXd TwoLevelSystem::Level::adjointOf(const Eigen::MatrixXd& moments) const {
    return rowScales.cwiseInverse().asDiagonal() * solveGram(moments);
}

TwoLevelSystem::TwoLevelSystem(std::shared_ptr<const BoundarySystem> coarse,
                               std::shared_ptr<const BoundarySystem> local, const BoundarySystem& fine)
    : coarse_(std::move(coarse)), local_(std::move(local)), fine_(&fine),
      changes_(fine.discretization().faces.size()) {
    const Samples& samples = fine.space().test.samples;
    parallelFor(std::ssize(changes_), [&](int f) {
        const FaceBasis& before = coarse_->discretization().faces[f];
        if (before.grid.sameAs(fine.discretization().faces[f].grid)) {
            return;
        }
        const SparseMatrix shapes = shapesAt(before, samplesOnFace(fine.space(), samples, f));
        const auto productsOf = [&](const SparseMatrix& rows, const SparseMatrix& columns) {
            return SparseMatrix(SparseMatrix(rows.transpose() * samples.weightsOn(f).asDiagonal()) * columns);
        };
        const auto levelOf = [&](const SparseMatrix& own) {
            return Level{factorSymmetric(productsOf(own, own)),
                         (own.cwiseAbs().transpose() * samples.weightsOn(f)).cwiseInverse()};
        };
        changes_[f] = {levelOf(shapes), levelOf(samples.shapes[f]), productsOf(samples.shapes[f], shapes)};
    });
}

Eigen::MatrixXd TwoLevelSystem::applyIntegrals(const Eigen::MatrixXd& /*vectors*/) const {
    throw std::logic_error("A two-level system has no matrix to apply.");
}

void TwoLevelSystem::factor(Correction /*correction*/, const Progress& /*progress*/) {
    throw std::logic_error("A two-level system has no matrix to factor.");
}

Eigen::VectorXd TwoLevelSystem::moved(const Eigen::VectorXd& vector, const BoundarySystem& from,
                                      const BoundarySystem& to, const FaceMap& map) const {
    Eigen::VectorXd image(to.unknownCount());
    image.tail(to.rigidUnknowns()) = vector.tail(to.rigidUnknowns());
    parallelFor(std::ssize(changes_), [&](int f) {
        const Eigen::MatrixXd part = from.facePart(vector, f);
        to.setFacePart(image, f, changes_[f] ? map(*changes_[f], part) : part);
    });
    return image;
}

LinearSolution TwoLevelSystem::solve(const Eigen::VectorXd& b, double tolerance, const Progress& progress) {
    const Eigen::VectorXd restricted = moved(
        b, *fine_, *coarse_, [](const ChangedFace& face, const Eigen::MatrixXd& side) -> Eigen::MatrixXd {
            return face.coarse.rowScales.asDiagonal() *
                   (face.products.transpose() * face.fine.residualOf(side));
        });
    const Eigen::VectorXd told =
        moved(restricted, *coarse_, *fine_,
              [](const ChangedFace& face, const Eigen::MatrixXd& side) -> Eigen::MatrixXd {
                  return face.fine.rowScales.asDiagonal() * (face.products * face.coarse.residualOf(side));
              });
    LinearSolution solution = local_->linear().solve(b - told, tolerance, progress);
    solution.x += moved(coarse_->linear().solve(restricted, tolerance, progress).x, *coarse_, *fine_,
                        [](const ChangedFace& face, const Eigen::MatrixXd& field) {
                            return face.fine.solveGram(face.products * field);
                        });
    return solution;
}

LinearSolution TwoLevelSystem::solveTransposed(const Eigen::VectorXd& b, double tolerance,
                                               const Progress& progress) {
    LinearSolution solution = local_->linear().solveTransposed(b, tolerance, progress);
    const Eigen::VectorXd gradient = moved(
        b, *fine_, *coarse_, [](const ChangedFace& face, const Eigen::MatrixXd& moments) -> Eigen::MatrixXd {
            return face.products.transpose() * face.fine.solveGram(moments);
        });
    const Eigen::VectorXd told =
        moved(solution.x, *fine_, *coarse_, [](const ChangedFace& face, const Eigen::MatrixXd& adjoint) {
            return face.coarse.adjointOf(face.products.transpose() *
                                         (face.fine.rowScales.asDiagonal() * adjoint));
        });
    solution.x +=
        moved(coarse_->linear().solveTransposed(gradient, tolerance, progress).x - told, *coarse_, *fine_,
              [](const ChangedFace& face, const Eigen::MatrixXd& adjoint) {
                  return face.fine.adjointOf(face.products * (face.coarse.rowScales.asDiagonal() * adjoint));
              });
    return solution;
}

} // namespace selvage
