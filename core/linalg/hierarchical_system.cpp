#include "core/linalg/hierarchical_system.h"

#include "core/linalg/compressed_assembly.h"
#include "core/linalg/dense_system.h"
#include "core/linalg/smooth_vectors.h"
#include "core/parallel.h"

#include <numeric>

namespace selvage {
namespace {

/// The error allowed in each block of the preconditioner, from the cheapest to the strongest.
constexpr std::array luTolerances{3e-2F, 5e-4F, 1e-5F};

/// A stored matrix has weighted equations, whose diagonal blocks are far less well conditioned.
constexpr std::array storedLuTolerances{5e-4F, 5e-5F, 1e-5F};

/// Up to this many unknowns the strongest is a dense LU instead. It pivots across the whole matrix, which a
/// nearly singular system needs.
constexpr int mostForDenseRescue = 16000;

constexpr int scalarLeafPoints = 64;
constexpr int vectorLeafPoints = 32;

double storedNumbers(const Block& leaf) {
    return static_cast<double>(leaf.dense.size() + leaf.lowRank.left.size() + leaf.lowRank.right.size());
}

void restrictModes(const Eigen::MatrixXd& modes, const Cluster& cluster, Elimination& elimination) {
    elimination.softModes[&cluster] = orthonormalized(modes.middleRows(cluster.start, cluster.size));
    for (const Cluster& child : cluster.children) {
        restrictModes(modes, child, elimination);
    }
}

} // namespace

HierarchicalSystem::HierarchicalSystem(const BlockMatrix& matrix, const Progress& progress)
    : tree_(matrix, matrix.components() == 1 ? scalarLeafPoints : vectorLeafPoints),
      matrix_(assembleCompressed(matrix, tree_, progress)) {
    for (int i = 0; i < tree_.root().size; ++i) {
        order_.push_back(tree_.original(i));
    }
    // The number of shares is fixed, so that sums are taken in the same order on any number of threads.
    constexpr int shareCount = 16;
    const std::vector<Block*> leaves = leavesOf(matrix_);
    double total = 0;
    for (const Block* leaf : leaves) {
        total += storedNumbers(*leaf);
    }
    shares_.resize(shareCount);
    double before = 0;
    for (const Block* leaf : leaves) {
        shares_[static_cast<int>(shareCount * before / (total + 1))].push_back(leaf);
        before += storedNumbers(*leaf);
    }
}

HierarchicalSystem::HierarchicalSystem(StoredMatrix matrix, const Progress& progress)
    : HierarchicalSystem(static_cast<const BlockMatrix&>(matrix), progress) {
    transposed_ = std::move(matrix).takeEntries();
}

Eigen::MatrixXd HierarchicalSystem::multiply(Form form, const Eigen::MatrixXd& vectors) const {
    return transposed_.size() > 0 ? multiplyTransposed(transposed_, form, vectors)
                                  : applyCompressed(form, vectors);
}

Eigen::MatrixXd HierarchicalSystem::applyCompressed(Form form, const Eigen::MatrixXd& vectors) const {
    const Eigen::MatrixXd x = vectors(order_, Eigen::all);
    std::vector<Eigen::MatrixXd> sums(shares_.size());
    parallelFor(static_cast<int>(shares_.size()), [&](int share) {
        sums[share].setZero(x.rows(), x.cols());
        for (const Block* leaf : shares_[share]) {
            const Cluster& to = *(form == Form::Plain ? leaf->rows : leaf->columns);
            const Cluster& from = *(form == Form::Plain ? leaf->columns : leaf->rows);
            for (Eigen::Index k = 0; k < x.cols(); ++k) {
                addImage(sums[share].col(k).segment(to.start, to.size), 1, *leaf, form,
                         x.col(k).segment(from.start, from.size));
            }
        }
    });
    for (size_t share = 1; share < sums.size(); ++share) {
        sums[0] += sums[share];
    }
    Eigen::MatrixXd images(x.rows(), x.cols());
    images(order_, Eigen::all) = sums[0];
    return images;
}

int HierarchicalSystem::preconditionerCount() const {
    return luTolerances.size();
}

int HierarchicalSystem::patience() const {
    // The preconditioners of a stored matrix are tighter, and so dearer.
    constexpr int forStored = 120;
    return transposed_.size() > 0 ? forStored : IterativeSystem::patience();
}

void HierarchicalSystem::equilibrate(std::vector<MatrixEntry>& entries) {
    // The blocks on the diagonal and the sparse entries hold the largest values of each row and column.
    const auto forEachLargeEntry = [&](const auto& visit) {
        for (const Block* leaf : leavesOf(matrix_)) {
            for (int j = 0; leaf->rows == leaf->columns && j < leaf->dense.cols(); ++j) {
                for (int i = 0; i < leaf->dense.rows(); ++i) {
                    visit(leaf->rows->start + i, leaf->columns->start + j, std::abs(leaf->dense(i, j)));
                }
            }
        }
        for (const MatrixEntry& entry : entries) {
            visit(entry.row, entry.column, static_cast<float>(std::abs(entry.value)));
        }
    };
    const auto inverse = [](float size) { return size > 0 ? 1 / size : 1; };
    Eigen::VectorXf& rows = elimination_.rowScales;
    Eigen::VectorXf& columns = elimination_.columnScales;
    rows.setZero(tree_.root().size);
    columns.setZero(tree_.root().size);
    forEachLargeEntry([&](int /*i*/, int j, float size) { columns[j] = std::max(columns[j], size); });
    columns = columns.unaryExpr(inverse);
    forEachLargeEntry([&](int i, int j, float size) { rows[i] = std::max(rows[i], size * columns[j]); });
    rows = rows.unaryExpr(inverse);
    for (MatrixEntry& entry : entries) {
        entry.value *= double{rows[entry.row]} * columns[entry.column];
    }
}

Eigen::MatrixXf HierarchicalSystem::expanded(const std::vector<MatrixEntry>& entries,
                                             const LowRank& lowRank) {
    Eigen::MatrixXf sum(tree_.root().size, tree_.root().size);
    const std::vector<Block*> leaves = leavesOf(matrix_);
    parallelFor(std::ssize(leaves), [&](int k) {
        const Block& leaf = *leaves[k];
        const auto rows = Eigen::seqN(leaf.rows->start, leaf.rows->size);
        const auto columns = Eigen::seqN(leaf.columns->start, leaf.columns->size);
        const Eigen::Map<const Eigen::VectorXi> order(order_.data(), std::ssize(order_));
        const Eigen::MatrixXf values =
            transposed_.size() > 0 ? transposed_(order(columns), order(rows)).transpose() : entriesOf(leaf);
        sum(rows, columns) = elimination_.rowScales(rows).asDiagonal() * values *
                             elimination_.columnScales(columns).asDiagonal();
    });
    addProduct(sum, 1, lowRank.left, Form::Plain, lowRank.right, Form::Transposed);
    for (const MatrixEntry& entry : entries) {
        sum(entry.row, entry.column) += static_cast<float>(entry.value);
    }
    return sum;
}

void HierarchicalSystem::preparePreconditioner(int strength, const Correction& correction,
                                               const Progress& progress) {
    lu_.reset();
    denseLu_.reset();
    const int n = tree_.root().size;
    std::vector<int> place(n);
    for (int i = 0; i < n; ++i) {
        place[order_[i]] = i;
    }
    const bool dense = strength + 1 == preconditionerCount() && n <= mostForDenseRescue;
    std::vector<MatrixEntry> entries =
        dense ? correction.entries : preconditionerEntries_.value_or(correction.entries);
    for (MatrixEntry& entry : entries) {
        entry = {place[entry.row], place[entry.column], entry.value};
    }
    equilibrate(entries);
    const auto scaled = [&](const Eigen::MatrixXd& vectors, const Eigen::VectorXf& scales) {
        Eigen::MatrixXd result(n, vectors.cols());
        for (Eigen::Index k = 0; k < vectors.cols(); ++k) {
            result.col(k) = vectors.col(k)(order_).cwiseProduct(scales.cast<double>());
        }
        return result;
    };
    elimination_.tolerance = (transposed_.size() > 0 ? storedLuTolerances : luTolerances)[strength];
    restrictModes(scaled(correction.softModes, elimination_.columnScales.cwiseInverse()), tree_.root(),
                  elimination_);
    LowRank lowRank{scaled(correction.left, elimination_.rowScales).cast<float>(),
                    scaled(correction.right, elimination_.columnScales).cast<float>()};
    const SerialBlas serial;
    if (dense) {
        denseLu_.emplace(expanded(entries, lowRank), progress);
    } else {
        lu_.emplace(SchurBlock(elimination_, matrix_, std::move(entries), std::move(lowRank)), n, progress);
    }
}

Eigen::VectorXd HierarchicalSystem::precondition(Form form, const Eigen::VectorXd& residual) const {
    const bool plain = form == Form::Plain;
    const Eigen::VectorXf& before = plain ? elimination_.rowScales : elimination_.columnScales;
    const Eigen::VectorXf& after = plain ? elimination_.columnScales : elimination_.rowScales;
    Eigen::VectorXd x = residual(order_).cwiseProduct(before.cast<double>());
    if (lu_) {
        lu_->solve(form, x);
    } else {
        denseLu_->solve(form, x);
    }
    Eigen::VectorXd result(x.size());
    result(order_) = x.cwiseProduct(after.cast<double>());
    return result;
}

} // namespace selvage
