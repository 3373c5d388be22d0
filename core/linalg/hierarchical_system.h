#pragma once

#include "core/linalg/dense_lu.h"
#include "core/linalg/hierarchical_lu.h"
#include "core/linalg/iterative_system.h"
#include "core/linalg/stored_matrix.h"

namespace selvage {

/// Stores far blocks at low rank, and is preconditioned by a coarse hierarchical LU decomposition.
class HierarchicalSystem final : public IterativeSystem {
public:
    HierarchicalSystem(const BlockMatrix& matrix, const Progress& progress);
    /// Keeps every entry for the products, and compresses them only for the preconditioner.
    HierarchicalSystem(StoredMatrix matrix, const Progress& progress);

    /// The compressed matrix times each column.
    [[nodiscard]] Eigen::MatrixXd applyCompressed(Form form, const Eigen::MatrixXd& vectors) const;
    /// Gives the preconditioner these sparse entries in place of the correction's.
    void setPreconditionerEntries(std::vector<MatrixEntry> entries) {
        preconditionerEntries_ = std::move(entries);
    }

private:
    [[nodiscard]] Eigen::MatrixXd multiply(Form form, const Eigen::MatrixXd& vectors) const override;
    [[nodiscard]] int preconditionerCount() const override;
    [[nodiscard]] int patience() const override;
    void preparePreconditioner(int strength, const Correction& correction, const Progress& progress) override;
    [[nodiscard]] Eigen::VectorXd precondition(Form form, const Eigen::VectorXd& residual) const override;

    /// Sets the scales, and applies them to the entries.
    void equilibrate(std::vector<MatrixEntry>& entries);
    /// Every entry of the scaled system, given its scaled correction.
    [[nodiscard]] Eigen::MatrixXf expanded(const std::vector<MatrixEntry>& entries, const LowRank& lowRank);

    ClusterTree tree_;
    /// The matrix's own row or column for each unknown in the tree's order.
    std::vector<int> order_;
    Block matrix_;
    /// It may be empty.
    Eigen::MatrixXf transposed_;
    /// The leaves, in shares of about equal work.
    std::vector<std::vector<const Block*>> shares_;
    std::optional<std::vector<MatrixEntry>> preconditionerEntries_;
    Elimination elimination_;
    /// The preconditioner is one of these.
    std::optional<HierarchicalLu> lu_;
    std::optional<DenseLu> denseLu_;
};

} // namespace selvage
