#pragma once

#include "core/linalg/linear_system.h"

namespace selvage {

/// A system in some of the entries of longer vectors. The others are ignored, and come back as zero.
class PartialSystem final : public LinearSystem {
public:
    PartialSystem(std::unique_ptr<LinearSystem> system, std::vector<int> kept)
        : system_(std::move(system)), kept_(std::move(kept)) {}

    [[nodiscard]] Eigen::MatrixXd applyIntegrals(const Eigen::MatrixXd& vectors) const override;
    /// The correction's `left` and `right` are long, and it has no entries.
    void factor(Correction correction, const Progress& progress) override;
    [[nodiscard]] LinearSolution solve(const Eigen::VectorXd& b, double tolerance,
                                       const Progress& progress) override;
    [[nodiscard]] LinearSolution solveTransposed(const Eigen::VectorXd& b, double tolerance,
                                                 const Progress& progress) override;

private:
    [[nodiscard]] Eigen::MatrixXd lengthened(const Eigen::MatrixXd& vectors, Eigen::Index length) const;

    std::unique_ptr<LinearSystem> system_;
    std::vector<int> kept_;
};

} // namespace selvage
