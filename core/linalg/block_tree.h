#pragma once

#include "core/linalg/cluster_tree.h"
#include "core/linalg/low_rank.h"
#include "core/linalg/mixed_precision.h"

namespace selvage {

/// A hierarchical matrix, or a block of one. It is split into parts, or dense, or of low rank.
struct Block {
    const Cluster* rows = nullptr;
    const Cluster* columns = nullptr;
    /// One for each pair of the clusters' parts, row by row.
    std::vector<Block> parts;
    Eigen::MatrixXf dense;
    LowRank lowRank;

    [[nodiscard]] bool isSplit() const { return !parts.empty(); }
    [[nodiscard]] bool isDense() const { return dense.size() > 0; }
    [[nodiscard]] bool isLowRank() const { return !isSplit() && !isDense(); }

    /// A block between two leaves is its own only part.
    [[nodiscard]] const Block& part(int i, int j) const {
        return isSplit() ? parts[i * columns->parts().size() + j] : *this;
    }
};

/// Whether two clusters are far enough apart for their block to be of low rank.
[[nodiscard]] bool wellSeparated(const Cluster& a, const Cluster& b);

/// An empty block, split until its parts are well separated or lie between leaves.
[[nodiscard]] Block partition(const Cluster& rows, const Cluster& columns);

/// The blocks that are not split.
[[nodiscard]] std::vector<Block*> leavesOf(Block& block);

[[nodiscard]] Eigen::MatrixXf entriesOf(const Block& block);

/// y += factor * block * x
void addImage(VectorView y, double factor, const Block& block, Form form, const ConstVectorView& x);
void addImages(FloatView y, float factor, const Block& block, Form form, const ConstFloatView& x);

} // namespace selvage
