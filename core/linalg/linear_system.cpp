#include "core/linalg/linear_system.h"

#include "core/linalg/dense_system.h"
#include "core/linalg/distant_product.h"
#include "core/linalg/divided_dense_system.h"
#include "core/linalg/hierarchical_system.h"

#include <cmath>
#include <limits>

namespace selvage {
namespace {

Storage quickerStorage(double unknowns) {
    constexpr double mostDense = 1500;
    return unknowns <= mostDense ? Storage::Dense : Storage::Hierarchical;
}

} // namespace

std::unique_ptr<LinearSystem> assemble(const BlockMatrix& matrix, const Progress& progress,
                                       std::optional<Storage> storage) {
    const double unknowns = static_cast<double>(matrix.points().size()) * matrix.components();
    if (storage.value_or(quickerStorage(unknowns)) == Storage::Hierarchical) {
        return std::make_unique<HierarchicalSystem>(matrix, progress);
    }
    return std::make_unique<DenseSystem>(matrix, progress);
}

bool leavesDistantUnstored(double unknowns, Domain domain) {
    // Below this, storing them is quicker. A part may magnify errors, and needs all of them in its
    // preconditioner.
    constexpr double leastUnknowns = 40000;
    return domain == Domain::Exterior && unknowns >= leastUnknowns;
}

std::unique_ptr<LinearSystem> assembleFor(const Team& team, const BoundaryMatrix& matrix,
                                          const Progress& progress) {
    // Subdomains precondition a slender part poorly, so a team factors a part's matrix whole up to this size.
    constexpr double mostDenseForParts = 16000;
    const double unknowns = static_cast<double>(matrix.points().size()) * matrix.components();
    const Domain domain = matrix.boundary().medium.domain;
    const bool small = quickerStorage(unknowns) == Storage::Dense;
    if (team.size() > 1 && (small || (domain == Domain::Interior && unknowns <= mostDenseForParts))) {
        return std::make_unique<DividedDenseSystem<float>>(assembleShare(matrix, team, progress), team);
    }
    if (small) {
        return std::make_unique<DenseSystem>(matrix, progress);
    }
    const bool unstored = leavesDistantUnstored(unknowns, domain) &&
                          std::ranges::all_of(matrix.faces(), [&](const FaceUnknowns& face) {
                              return DistantProduct::suits(face.constraint, matrix.boundary().medium);
                          });
    return std::make_unique<HierarchicalSystem>(
        matrix, unstored ? DistantBlocks::Unstored : DistantBlocks::Stored, team, progress);
}

double estimateMemory(int points, int components) {
    const double n = static_cast<double>(points) * components;
    const double vectors = 2 * sizeof(double) * n * KrylovSolver::directionLimit;
    if (quickerStorage(n) == Storage::Dense) {
        return 2 * sizeof(float) * n * n + vectors;
    }
    // Each level of the cluster tree adds about this much for each unknown, on a part crowded with thin
    // walls.
    const double bytesPerLevel = components == 1 ? 1800 : 3600;
    constexpr double leafUnknowns = 100;
    return bytesPerLevel * n * std::log2(n / leafUnknowns) + vectors;
}

double conditionNumber(const BlockMatrix& matrix, const Correction& correction) {
    Eigen::MatrixXd sum = assembleTransposed(matrix, {}).transpose().cast<double>();
    for (const MatrixEntry& entry : correction.entries) {
        sum(entry.row, entry.column) += entry.value;
    }
    for (Eigen::Index k = 0; k < correction.left.cols(); ++k) {
        sum.noalias() += correction.left.col(k) * correction.right.col(k).transpose();
    }
    const auto norm = [&] { return sum.cwiseAbs().colwise().sum().maxCoeff(); };
    const double forward = norm();
    return invert(sum) ? forward * norm() : std::numeric_limits<double>::infinity();
}

} // namespace selvage
