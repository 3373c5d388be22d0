#pragma once

#include "core/basis/symmetric_solver.h"
#include "core/formulation/boundary_system.h"

namespace selvage {

/// Solves the equations of a refined basis without their matrix. What a coarser basis can tell of a
/// right-hand side goes to that basis's factors, and the rest to the equations of the functions round the
/// refinement. What the two do to each other is left out, so it serves for corrections and estimates, which
/// are small.
class TwoLevelSystem final : public LinearSystem {
public:
    /// `local` has the basis of `fine`, which must outlive this. All three are Galerkin's, with the same
    /// reaction scales.
    TwoLevelSystem(std::shared_ptr<const BoundarySystem> coarse, std::shared_ptr<const BoundarySystem> local,
                   const BoundarySystem& fine);

    /// It has no matrix, so these two throw std::logic_error.
    [[nodiscard]] Eigen::MatrixXd applyIntegrals(const Eigen::MatrixXd& vectors) const override;
    void factor(Correction correction, const Progress& progress) override;

    [[nodiscard]] LinearSolution solve(const Eigen::VectorXd& b, double tolerance,
                                       const Progress& progress) override;
    [[nodiscard]] LinearSolution solveTransposed(const Eigen::VectorXd& b, double tolerance,
                                                 const Progress& progress) override;

private:
    /// One basis of a face whose grid has changed.
    struct Level {
        SymmetricSolver solveGram;
        /// The factor of each equation.
        Eigen::VectorXd rowScales;

        /// The coefficients of the residual that gives a right-hand side, and the transpose of that map.
        [[nodiscard]] Eigen::MatrixXd residualOf(const Eigen::MatrixXd& side) const;
        [[nodiscard]] Eigen::MatrixXd adjointOf(const Eigen::MatrixXd& moments) const;
    };
    struct ChangedFace {
        Level coarse;
        Level fine;
        /// The integrals of the products of the fine functions (rows) and the coarse ones.
        SparseMatrix products;
    };
    using FaceMap = std::function<Eigen::MatrixXd(const ChangedFace&, const Eigen::MatrixXd&)>;

    /// A vector of one system as one of the other. The parts of unchanged faces stay as they are.
    [[nodiscard]] Eigen::VectorXd moved(const Eigen::VectorXd& vector, const BoundarySystem& from,
                                        const BoundarySystem& to, const FaceMap& map) const;

    std::shared_ptr<const BoundarySystem> coarse_;
    std::shared_ptr<const BoundarySystem> local_;
    const BoundarySystem* fine_;
    /// One for each face.
    std::vector<std::optional<ChangedFace>> changes_;
};

} // namespace selvage
