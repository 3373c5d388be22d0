#pragma once

#include "core/linalg/block_tree.h"
#include "core/linalg/linear_system.h"

#include <unordered_map>

namespace selvage {

/// What all blocks of one hierarchical factorisation share. Vectors are in the cluster tree's order.
struct Elimination {
    /// The system is factored with its rows and columns multiplied by these.
    Eigen::VectorXf rowScales;
    Eigen::VectorXf columnScales;
    /// The error allowed in each block of the scaled system.
    float tolerance = 0;
    /// An orthonormal basis of the soft modes on each cluster.
    std::unordered_map<const Cluster*, Eigen::MatrixXf> softModes;
};

/// A block of a Schur complement, held as a sum that has not been worked out: a block of the stored matrix,
/// sparse entries, a low-rank matrix, and products of finished blocks. Sums are handed down the tree, so that
/// each block is compressed once (Börm's accumulated updates).
class SchurBlock {
public:
    /// The whole system. The entries and the low-rank term are scaled already.
    SchurBlock(const Elimination& elimination, const Block& stored, std::vector<MatrixEntry> entries,
               LowRank lowRank);

    [[nodiscard]] bool isSplit() const { return stored_->isSplit(); }
    [[nodiscard]] const Cluster& rows() const { return *(plain() ? stored_->rows : stored_->columns); }
    [[nodiscard]] const Cluster& columns() const { return *(plain() ? stored_->columns : stored_->rows); }

    /// Subtracts a^T b. Both must outlive this block and its parts.
    void subtract(const Block& a, const Block& b) { products_.push_back({&a, &b}); }
    void transpose();

    /// The parts of a split block, row by row.
    [[nodiscard]] std::vector<SchurBlock> split() &&;
    /// The value of a block that is not split.
    [[nodiscard]] Block evaluate() &&;

private:
    struct Product {
        const Block* a;
        const Block* b;
    };

    [[nodiscard]] bool plain() const { return form_ == Form::Plain; }
    [[nodiscard]] SchurBlock part(int i, int j) const;
    void absorbLowRankProducts();
    void absorbStored();
    void makeDense();
    [[nodiscard]] Eigen::MatrixXf times(Form form, const ConstFloatView& x) const;
    [[nodiscard]] std::optional<LowRank> compressed(const ImplicitMatrix& sum,
                                                    std::optional<int> rankLimit) const;

    const Elimination* elimination_;
    const Block* stored_;
    /// How this block stands to the system.
    Form form_ = Form::Plain;
    /// Counted from this block's corner.
    std::vector<MatrixEntry> entries_;
    LowRank lowRank_;
    Eigen::MatrixXf dense_;
    std::vector<Product> products_;
};

} // namespace selvage
