#include "core/linalg/compressed_assembly.h"

#include "core/linalg/row_sampler.h"
#include "core/linalg/smooth_vectors.h"
#include "core/platform/parallel.h"

#include <algorithm>
#include <map>

namespace selvage {
namespace {

/// Whether the support of any function of one set meets that of one of the other.
bool overlap(const BlockMatrix& matrix, std::span<const int> some, std::span<const int> others) {
    // The supports on a flat face have no thickness but that of rounding.
    constexpr double padding = 1e-6;
    const std::vector<Box3>& supports = matrix.supports();
    Box3 hull;
    for (const int other : others) {
        hull.extend(supports[other]);
    }
    return std::ranges::any_of(some, [&](int function) {
        const Vec3 margin = Vec3::Constant(padding * supports[function].diagonal().norm());
        const Box3 own(supports[function].min() - margin, supports[function].max() + margin);
        return own.intersects(hull) &&
               std::ranges::any_of(others, [&](int other) { return own.intersects(supports[other]); });
    });
}

/// Computes all entries of blocks that have the same points, and compresses those for which it pays.
void fillFromEntries(const BlockMatrix& matrix, const ClusterTree& tree, const std::vector<Block*>& blocks) {
    const Cluster& rows = *blocks.front()->rows;
    std::vector<int> functions;
    for (const Block* block : blocks) {
        std::ranges::copy(tree.indices(*block->columns), std::back_inserter(functions));
    }
    const FloatBlock entries = matrix.block(tree.indices(rows), functions);
    int next = 0;
    for (Block* block : blocks) {
        const Cluster& columns = *block->columns;
        const auto own = entries.middleCols(next, columns.size);
        next += columns.size;
        std::optional<LowRank> lowRank;
        if (!rows.isLeaf() || !columns.isLeaf()) {
            const int breakEven = own.size() / (rows.size + columns.size);
            const float bound = matrix.mostBlockError() / own.norm();
            const bool bounded =
                bound < matrix.tolerance() && overlap(matrix, tree.indices(rows), tree.indices(columns));
            lowRank = compressTransposed(own.transpose(),
                                         {.relativeError = bounded ? bound : matrix.tolerance(),
                                          .rankLimit = breakEven,
                                          .preserved = smoothVectors(matrix, tree.indices(columns))});
        }
        if (lowRank) {
            block->lowRank = std::move(*lowRank);
        } else {
            block->dense = own;
        }
    }
}

void fillBlockRow(const BlockMatrix& matrix, const ClusterTree& tree, const std::vector<Block*>& blocks,
                  const Progress& progress) {
    // Smaller clusters have about as many points as their skeletons would.
    constexpr int worthSampling = 192;
    // Blocks are computed together, since their functions share cells, but in amounts that suit the cache.
    constexpr double entriesAtOnce = 2e6;

    const Cluster& rows = *blocks.front()->rows;
    if (matrix.hasSmoothRows() && std::ssize(tree.indices(rows)) >= worthSampling) {
        RowSampler sampler(matrix, tree.indices(rows), matrix.tolerance(), progress);
        for (Block* block : blocks) {
            block->lowRank = sampler.block(tree.indices(*block->columns));
        }
        return;
    }
    std::vector<Block*> waiting;
    double entries = 0;
    for (Block* block : blocks) {
        waiting.push_back(block);
        entries += static_cast<double>(rows.size) * block->columns->size;
        if (entries > entriesAtOnce || block == blocks.back()) {
            progress.throwIfCancelled();
            fillFromEntries(matrix, tree, std::exchange(waiting, {}));
            entries = 0;
        }
    }
}

std::vector<Job> jobsToFill(const BlockMatrix& matrix, const ClusterTree& tree,
                            const std::vector<Block*>& leaves, const Progress& progress) {
    // Large clusters go first, so that the threads finish together.
    std::map<std::pair<int, int>, std::vector<Block*>> byCluster;
    for (Block* leaf : leaves) {
        byCluster[{-leaf->rows->size, leaf->rows->start}].push_back(leaf);
    }
    std::vector<Job> jobs;
    jobs.reserve(byCluster.size());
    for (auto& row : byCluster) {
        jobs.emplace_back(
            [&, blocks = std::move(row.second)] { fillBlockRow(matrix, tree, blocks, progress); });
    }
    return jobs;
}

} // namespace

void fillBlocks(const BlockMatrix& matrix, const ClusterTree& tree, const std::vector<Block*>& leaves,
                const Progress& progress) {
    const std::vector<Job> jobs = jobsToFill(matrix, tree, leaves, progress);
    const SerialBlas serial;
    parallelFor(std::ssize(jobs), progress, "Assembling", [&](int i) { jobs[i](); });
}

void fillBlocks(StagedMatrix& matrix, const ClusterTree& tree, const std::vector<Block*>& leaves,
                const std::vector<const Cluster*>& panels, const Progress& progress) {
    const SerialBlas serial;
    const int count = std::ssize(panels);
    // A panel has work for about two threads. Those of one round are compressed in the next, which fills the
    // time that the threads would wait for each other.
    const int atOnce = (threadCount() + 1) / 2;
    const auto roundFrom = [&](int first) {
        const int from = std::clamp(first, 0, count);
        return std::span(panels).subspan(from, std::clamp(first + atOnce, 0, count) - from);
    };
    for (int first = 0; first < count + atOnce; first += atOnce) {
        progress.report("Assembling", static_cast<double>(first) / (count + atOnce));
        std::vector<Job> jobs;
        for (const Cluster* panel : roundFrom(first)) {
            std::ranges::move(matrix.stage(tree.indices(*panel)), std::back_inserter(jobs));
        }
        for (const Cluster* panel : roundFrom(first - atOnce)) {
            std::vector<Block*> own;
            std::ranges::copy_if(leaves, std::back_inserter(own), [&](const Block* leaf) {
                return leaf->rows->start >= panel->start && leaf->rows->start < panel->start + panel->size;
            });
            std::ranges::move(jobsToFill(matrix, tree, own, progress), std::back_inserter(jobs));
        }
        parallelFor(std::ssize(jobs), [&](int i) { jobs[i](); });
        for (const Cluster* panel : roundFrom(first - atOnce)) {
            matrix.release(tree.indices(*panel));
        }
    }
}

} // namespace selvage
