#include "core/linalg/cluster_tree.h"

#include <algorithm>
#include <numeric>

namespace selvage {
namespace {

void collectLeaves(const Cluster& cluster, std::vector<const Cluster*>& leaves) {
    if (cluster.isLeaf()) {
        leaves.push_back(&cluster);
    }
    for (const Cluster& child : cluster.children) {
        collectLeaves(child, leaves);
    }
}

} // namespace

ClusterTree::ClusterTree(const BlockMatrix& matrix, int leafPoints)
    : components_(matrix.components()), order_(matrix.points().size()) {
    std::iota(order_.begin(), order_.end(), 0);
    root_ = bisect(matrix, 0, static_cast<int>(order_.size()), leafPoints);
}

Cluster ClusterTree::bisect(const BlockMatrix& matrix, int first, int count, int leafPoints) {
    const std::vector<Vec3>& points = matrix.points();
    const std::span<int> members = std::span(order_).subspan(first, count);
    Cluster cluster{.start = first * components_, .size = count * components_};
    for (const int i : members) {
        cluster.pointBox.extend(points[i]);
    }
    if (count <= leafPoints) {
        std::ranges::sort(members);
        return cluster;
    }
    int axis = 0;
    cluster.pointBox.sizes().maxCoeff(&axis);
    // Every leaf but the last is full, which fills the vector lanes of the integration.
    const int half = (count + leafPoints - 1) / leafPoints / 2 * leafPoints;
    std::ranges::nth_element(members, members.begin() + half, {},
                             [&](int i) { return std::pair(points[i][axis], i); });
    cluster.children.push_back(bisect(matrix, first, half, leafPoints));
    cluster.children.push_back(bisect(matrix, first + half, count - half, leafPoints));
    return cluster;
}

std::vector<const Cluster*> ClusterTree::leaves() const {
    std::vector<const Cluster*> leaves;
    collectLeaves(root_, leaves);
    return leaves;
}

std::span<const int> ClusterTree::indices(const Cluster& cluster) const {
    return std::span(order_).subspan(cluster.start / components_, cluster.size / components_);
}

} // namespace selvage
