#include "core/assembly/storage.h"

#include "core/assembly/collocation_matrix.h"
#include "core/assembly/rigid_correction.h"
#include "core/assembly/staged_equations.h"
#include "core/linalg/dense_system.h"
#include "core/linalg/hierarchical_system.h"
#include "core/linalg/partial_system.h"

#include <algorithm>
#include <ranges>

namespace selvage {
namespace {

/// A system that is factored whole.
template <class Real>
std::unique_ptr<LinearSystem> denseSystem(EquationShare<Real> share, const Team& team) {
    if constexpr (std::is_same_v<Real, float>) {
        if (team.size() == 1) {
            return std::make_unique<DenseSystem>(std::move(share.transposed));
        }
    }
    return std::make_unique<DividedDenseSystem<Real>>(std::move(share), team);
}

bool isCompressed(double unknowns, const Team& team) {
    // Beyond this a hierarchical factorisation is quicker.
    constexpr int mostDense = 2500;
    return unknowns > mostDense && team.size() == 1;
}

std::vector<int> unknownsOf(const std::vector<int>& functions, int components) {
    std::vector<int> unknowns(components * functions.size());
    for (int k = 0; k < std::ssize(unknowns); ++k) {
        unknowns[k] = components * functions[k / components] + k % components;
    }
    return unknowns;
}

/// What is solved for is a small change between frozen surroundings, so rounding needs no repair, and nothing
/// amplifies errors.
std::unique_ptr<LinearSystem> assembleActive(const TrialSpace& space, const Team& team,
                                             const Progress& progress) {
    std::vector<int> inBasis;
    for (int function = 0; const bool active : space.active.functions | std::views::join) {
        if (active) {
            inBasis.push_back(function);
        }
        ++function;
    }
    const std::vector<int> inMatrix = unknownsOf(activeFunctions(space), space.components());
    std::unique_ptr<LinearSystem> system;
    if (isCompressed(static_cast<double>(inMatrix.size()), team)) {
        StagedEquations equations(space, 0, progress);
        system = std::make_unique<HierarchicalSystem>(equations, progress);
    } else {
        system = denseSystem(galerkinMatrix<float>(space, team, progress).share.restrictedTo(inMatrix), team);
    }
    return std::make_unique<PartialSystem>(std::move(system), unknownsOf(inBasis, space.components()));
}

std::unique_ptr<LinearSystem> assembleGalerkin(const TrialSpace& space, double amplification,
                                               Correction& correction, const Team& team,
                                               const Progress& progress) {
    if (space.boundary.tolerance.doubled) {
        return denseSystem(galerkinMatrix<double>(space, team, progress).share, team);
    }
    std::unique_ptr<LinearSystem> system;
    Eigen::MatrixXd ofRigidMotions;
    if (!isCompressed(space.unknownCount(), team)) {
        GalerkinMatrix<float> matrix = galerkinMatrix<float>(space, team, progress);
        system = denseSystem(std::move(matrix.share), team);
        ofRigidMotions = std::move(matrix.ofRigidMotions);
    } else {
        StagedEquations equations(space, amplification, progress);
        system = std::make_unique<HierarchicalSystem>(equations, progress);
        ofRigidMotions = equations.ofRigidMotions();
    }
    correction.softModes = freeRigidMotions(space);
    correction.entries =
        rigidCorrection(space, *system, system->applyIntegrals(correction.softModes) - ofRigidMotions);
    return system;
}

} // namespace

bool leavesFarFieldUnstored(double unknowns, const Medium& medium, std::span<const Constraint> constraints) {
    // Below this, storing it is quicker. A part may amplify errors, and needs all of it in its
    // preconditioner.
    constexpr double leastUnknowns = 40000;
    // What a roller holds turns with its normal, and rigid faces need tighter solves than single precision
    // allows.
    const auto suits = [&](const Constraint& c) {
        return !c.followsNormal() && c.rigidGroup < 0 &&
               (medium.physics == Physics::Potential || !c.hasBed());
    };
    return medium.domain == Domain::Exterior && unknowns >= leastUnknowns &&
           std::ranges::all_of(constraints, suits);
}

std::unique_ptr<LinearSystem> storeBlocks(const BlockMatrix& matrix, Domain domain, bool unstored,
                                          const Team& team, const Progress& progress) {
    // Subdomains precondition a slender part poorly, so a team factors a part's matrix whole up to this size.
    constexpr double mostDenseForParts = 16000;
    const double unknowns = static_cast<double>(matrix.points().size()) * matrix.components();
    const bool small = quickerStorage(unknowns) == Storage::Dense;
    if (team.size() > 1 && (small || (domain == Domain::Interior && unknowns <= mostDenseForParts))) {
        return std::make_unique<DividedDenseSystem<float>>(assembleShare(matrix, team, progress), team);
    }
    if (small) {
        return assemble(matrix, progress);
    }
    return std::make_unique<HierarchicalSystem>(
        matrix, unstored ? DistantBlocks::Unstored : DistantBlocks::Stored, team, progress);
}

std::unique_ptr<LinearSystem> assembleEquations(const TrialSpace& space, bool unstored, double amplification,
                                                Correction& correction, const Team& team,
                                                const Progress& progress) {
    if (space.test.galerkin) {
        return space.active.isWhole() ? assembleGalerkin(space, amplification, correction, team, progress)
                                      : assembleActive(space, team, progress);
    }
    const CollocationMatrix matrix(space);
    std::unique_ptr<LinearSystem> system =
        storeBlocks(matrix, space.boundary.medium.domain, unstored, team, progress);
    correction.entries = rigidCorrection(space, *system, matrix.rigidMisses(*system, progress));
    correction.softModes = matrix.softModes();
    return system;
}

} // namespace selvage
