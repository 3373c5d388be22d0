#include "core/linalg/block_rows.h"

#include "core/linalg/compressed_assembly.h"
#include "core/platform/parallel.h"

#include <algorithm>
#include <bit>

namespace selvage {
namespace {

constexpr int scalarLeafPoints = 64;
constexpr int vectorLeafPoints = 32;

double storedNumbers(const Block& leaf) {
    return static_cast<double>(leaf.dense.size() + leaf.lowRank.left.size() + leaf.lowRank.right.size());
}

int depthOf(unsigned node) {
    return static_cast<int>(std::bit_width(node)) - 1;
}

void collectLevel(const Cluster& cluster, int depth, std::vector<const Cluster*>& level) {
    if (depth == 0) {
        level.push_back(&cluster);
        return;
    }
    for (const Cluster& child : cluster.children) {
        collectLevel(child, depth - 1, level);
    }
}

} // namespace

BlockRows::BlockRows(const BlockMatrix& matrix)
    : tree_(matrix, matrix.components() == 1 ? scalarLeafPoints : vectorLeafPoints), places_(unknownCount()),
      root_{&tree_.root(), &tree_.root()} {
    for (int i = 0; i < unknownCount(); ++i) {
        places_[order_.emplace_back(tree_.original(i))] = i;
    }
}

BlockRows::BlockRows(StagedMatrix& matrix, const Progress& progress) : BlockRows(matrix) {
    // In leaves of the tree. A smaller panel shares most of its spans with others, and more panels would
    // cut up blocks that compress better whole.
    constexpr unsigned leastPanel = 12;
    constexpr int usualLevels = 4;
    // In unknowns. The rows at hand would otherwise take memory as the square of their number.
    constexpr unsigned largePanel = 800;
    const int mostLevels = std::max(usualLevels, depthOf(unknownCount() / largePanel));
    panelDepth_ = std::clamp(depthOf(tree_.leaves().size() / leastPanel), 0, mostLevels);
    end_ = unknownCount();
    std::vector<Block*> stored;
    layOut(root_, 1, 1, stored);
    std::vector<const Cluster*> panels;
    collectLevel(tree_.root(), panelDepth_, panels);
    fillBlocks(matrix, tree_, stored, panels, progress);
    shareOut(std::move(stored));
}

BlockRows::BlockRows(const BlockMatrix& matrix, bool unstored, const Team& team, const Progress& progress)
    : BlockRows(matrix) {
    // A subdomain holds 2 to this power of the smallest distant clusters. Larger ones cost more to factor,
    // and save few iterations.
    constexpr int subdomainLevels = 5;
    // Ranks that cannot have one subdomain each get at least four, so that their shares are nearly even.
    constexpr int unevenLevels = 3;
    const unsigned ranks = team.size();
    subdomainDepth_ = depthOf(ranks) + (std::has_single_bit(ranks) ? 0 : unevenLevels);
    distant_ = unstored ? matrix.unstoredBlocks(tree_) : nullptr;
    if (distant_) {
        subdomainDepth_ = std::max(subdomainDepth_, distant_->depth() - subdomainLevels);
    }
    subdomainDepth_ = std::min(subdomainDepth_, depthOf(tree_.leaves().size()));
    findOwnRows(tree_.root(), 0, team);
    std::vector<Block*> stored;
    layOut(root_, 1, 1, stored);
    if (distant_) {
        distant_->prepare(team, progress);
    }
    team.share([&] { fillBlocks(matrix, tree_, stored, progress); });
    shareOut(std::move(stored));
}

void BlockRows::findOwnRows(const Cluster& cluster, int depth, const Team& team) {
    if (depth < subdomainDepth_) {
        for (const Cluster& child : cluster.children) {
            findOwnRows(child, depth + 1, team);
        }
    } else if (team.takes(cluster.start + cluster.size / 2, unknownCount())) {
        start_ = end_ == 0 ? cluster.start : start_;
        end_ = cluster.start + cluster.size;
    }
}

void BlockRows::layOut(Block& block, int rowNode, int columnNode, std::vector<Block*>& stored) {
    const Cluster& rows = *block.rows;
    const Cluster& columns = *block.columns;
    const int depth = depthOf(rowNode);
    const bool own = rows.start < end_ && rows.start + rows.size > start_;
    const bool allOwn = rows.start >= start_ && rows.start + rows.size <= end_;
    if (own && depth == subdomainDepth_ && rowNode == columnNode) {
        subdomains_.push_back(&block);
    }
    if (!own || (distant_ && allOwn && depth <= distant_->depth() && distant_->adopt(rowNode, columnNode))) {
        block.lowRank = {Eigen::MatrixXf(rows.size, 0), Eigen::MatrixXf(columns.size, 0)};
    } else if (depth < std::max({subdomainDepth_, panelDepth_, distant_ ? distant_->depth() : 0})) {
        block.parts.resize(4);
        for (int k = 0; k < 4; ++k) {
            block.parts[k] = {&rows.children[k / 2], &columns.children[k % 2]};
            layOut(block.parts[k], 2 * rowNode + k / 2, 2 * columnNode + k % 2, stored);
        }
    } else {
        block = partition(rows, columns);
        std::ranges::copy(leavesOf(block), std::back_inserter(stored));
    }
}

void BlockRows::shareOut(std::vector<Block*> stored) {
    // The number of shares is fixed, so that sums are taken in the same order on any number of threads.
    constexpr int shareCount = 16;
    std::ranges::stable_sort(stored, {},
                             [](const Block* leaf) { return leaf->rows->start + leaf->rows->size / 2; });
    double total = 0;
    for (const Block* leaf : stored) {
        total += storedNumbers(*leaf);
    }
    shares_.resize(shareCount);
    double before = 0;
    for (const Block* leaf : stored) {
        shares_[static_cast<int>(shareCount * before / (total + 1))].push_back(leaf);
        before += storedNumbers(*leaf);
    }
    std::erase_if(shares_, [](const std::vector<const Block*>& share) { return share.empty(); });
}

Eigen::MatrixXd BlockRows::multiply(Form form, const Eigen::MatrixXd& vectors) const {
    const Eigen::MatrixXd x = vectors(order_, Eigen::all);
    const auto imageOf = [&](const Block* leaf) { return form == Form::Plain ? leaf->rows : leaf->columns; };
    std::vector<Eigen::MatrixXd> sums(shares_.size());
    std::vector<int> starts(shares_.size(), unknownCount());
    parallelFor(std::ssize(shares_), [&](int share) {
        int end = 0;
        for (const Block* leaf : shares_[share]) {
            starts[share] = std::min(starts[share], imageOf(leaf)->start);
            end = std::max(end, imageOf(leaf)->start + imageOf(leaf)->size);
        }
        sums[share].setZero(end - starts[share], x.cols());
        for (const Block* leaf : shares_[share]) {
            const Cluster& to = *imageOf(leaf);
            const Cluster& from = *(form == Form::Plain ? leaf->columns : leaf->rows);
            for (Eigen::Index k = 0; k < x.cols(); ++k) {
                addImage(sums[share].col(k).segment(to.start - starts[share], to.size), 1, *leaf, form,
                         x.col(k).segment(from.start, from.size));
            }
        }
    });
    Eigen::MatrixXd images = Eigen::MatrixXd::Zero(x.rows(), x.cols());
    for (std::size_t share = 0; share < sums.size(); ++share) {
        images.middleRows(starts[share], sums[share].rows()) += sums[share];
    }
    for (Eigen::Index k = 0; distant_ && k < x.cols(); ++k) {
        distant_->addImage(images.col(k), form, x.col(k));
    }
    return images(places_, Eigen::all);
}

} // namespace selvage
