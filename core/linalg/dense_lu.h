#pragma once

#include "core/linalg/mixed_precision.h"
#include "core/progress.h"

#include <vector>

namespace selvage {

/// A single-precision LU decomposition with partial pivoting.
class DenseLu {
public:
    /// Works panel by panel on all threads, so that it can be cancelled. Throws SolveError on a zero pivot.
    DenseLu(Eigen::MatrixXf matrix, const Progress& progress);

    void solve(Form form, VectorView x) const;

private:
    void factorPanel(int panel);
    void updatePanel(int panel, int source);
    [[nodiscard]] std::span<int> pivotsOf(int panel);

    Eigen::MatrixXf factors_;
    /// Counted from the start of each one's panel.
    std::vector<int> pivots_;
};

} // namespace selvage
