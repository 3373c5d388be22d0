#include "core/linalg/block_tree.h"

namespace selvage {
namespace {

/// Calls visit(leaf, offset in the image, offset in the argument) for a product in the given form.
template <class Node, class Visit>
void visitLeaves(Node& node, const Block& whole, Form form, const Visit& visit) {
    for (Node& part : node.parts) {
        visitLeaves(part, whole, form, visit);
    }
    if (!node.isSplit()) {
        const auto rows = Eigen::seqN(node.rows->start - whole.rows->start, node.rows->size);
        const auto columns = Eigen::seqN(node.columns->start - whole.columns->start, node.columns->size);
        visit(node, form == Form::Plain ? rows : columns, form == Form::Plain ? columns : rows);
    }
}

} // namespace

bool wellSeparated(const Cluster& a, const Cluster& b) {
    constexpr double diametersPerDistance = 8;
    // A large block must be far enough from the points of `a` to be computed from samples of them.
    constexpr int largeSize = 1200;
    constexpr double largeDiametersPerDistance = 3;
    const double distance = a.pointBox.exteriorDistance(b.pointBox);
    const double diameter = a.pointBox.diagonal().norm();
    return a.size >= largeSize
               ? diameter < largeDiametersPerDistance * distance
               : std::min(diameter, b.pointBox.diagonal().norm()) < diametersPerDistance * distance;
}

Block partition(const Cluster& rows, const Cluster& columns) {
    Block block{&rows, &columns};
    if (!(rows.isLeaf() && columns.isLeaf()) && !wellSeparated(rows, columns)) {
        for (const Cluster& rowPart : rows.parts()) {
            for (const Cluster& columnPart : columns.parts()) {
                block.parts.push_back(partition(rowPart, columnPart));
            }
        }
    }
    return block;
}

std::vector<Block*> leavesOf(Block& block) {
    std::vector<Block*> leaves;
    visitLeaves(block, block, Form::Plain, [&](Block& leaf, auto, auto) { leaves.push_back(&leaf); });
    return leaves;
}

Eigen::MatrixXf entriesOf(const Block& block) {
    Eigen::MatrixXf entries = Eigen::MatrixXf::Zero(block.rows->size, block.columns->size);
    visitLeaves(block, block, Form::Plain, [&](const Block& leaf, auto rows, auto columns) {
        if (leaf.isDense()) {
            entries(rows, columns) = leaf.dense;
        } else {
            addProduct(entries(rows, columns), 1, leaf.lowRank.left, Form::Plain, leaf.lowRank.right,
                       Form::Transposed);
        }
    });
    return entries;
}

void addImage(VectorView y, double factor, const Block& block, Form form, const ConstVectorView& x) {
    Eigen::VectorXd weights;
    visitLeaves(block, block, form, [&](const Block& leaf, auto to, auto from) {
        if (leaf.isDense()) {
            addImage(y(to), factor, leaf.dense, form, x(from));
        } else if (leaf.lowRank.rank() > 0) {
            weights.setZero(leaf.lowRank.rank());
            addImage(weights, 1, leaf.lowRank.inner(form), Form::Transposed, x(from));
            addImage(y(to), factor, leaf.lowRank.outer(form), Form::Plain, weights);
        }
    });
}

void addImages(FloatView y, float factor, const Block& block, Form form, const ConstFloatView& x) {
    visitLeaves(block, block, form, [&](const Block& leaf, auto to, auto from) {
        if (leaf.isDense()) {
            addProduct(y(to, Eigen::all), factor, leaf.dense, form, x(from, Eigen::all), Form::Plain);
        } else if (leaf.lowRank.rank() > 0) {
            addProduct(y(to, Eigen::all), factor, leaf.lowRank.outer(form), Form::Plain,
                       product(leaf.lowRank.inner(form), Form::Transposed, x(from, Eigen::all), Form::Plain),
                       Form::Plain);
        }
    });
}

} // namespace selvage
