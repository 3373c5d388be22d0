#include "core/galerkin/rounding_repair.h"

#include "core/bem/rigid_motion.h"

namespace selvage {
namespace {

/// For each of a face's functions, the sample that weighs most in its equation.
std::vector<int> heaviestSamples(const Samples& samples, int face) {
    const SparseMatrix& shapes = samples.shapes[face];
    std::vector<int> heaviest(shapes.cols(), samples.firstOfFace[face]);
    for (int i = 0; i < shapes.cols(); ++i) {
        double most = 0;
        for (SparseMatrix::InnerIterator entry(shapes, i); entry; ++entry) {
            const int q = samples.firstOfFace[face] + static_cast<int>(entry.row());
            if (const double weight = std::abs(entry.value()) * samples.weights[q]; weight > most) {
                most = weight;
                heaviest[i] = q;
            }
        }
    }
    return heaviest;
}

void repairEquations(std::vector<MatrixEntry>& entries, const TrialSpace& space, int row, int sample,
                     const Eigen::MatrixXd& miss) {
    const int size = space.components();
    const Tile& tile = space.boundary.tiles[space.samples.points[sample].tile];
    const SpanFunctions& functions = space.span({tile.face, tile.span}).shapes;
    const Eigen::RowVectorXd shapes =
        termsAt(space.samples.local.row(sample), space.degree(tile.face)) * functions.polynomials;
    const auto add = [&](int face, int function, const Eigen::MatrixXd& block) {
        for (int e = 0; e < size * size; ++e) {
            entries.push_back(
                {row + e % size, size * (space.firstColumn(face) + function) + e / size, -block(e)});
        }
    };
    for (int j = 0; j < shapes.size(); ++j) {
        add(tile.face, functions.indices[j], shapes[j] * miss.leftCols(size));
    }
    if (size == 1) {
        return;
    }
    const RotationGauge& gauge = space.gauges.steady[tile.face][tile.span];
    const Vec3 position = shapes * space.positions[tile.face](functions.indices, Eigen::all);
    const Mat3 ofRotations = miss.rightCols<3>() - miss.leftCols<3>() * rotationsAt(position);
    for (int j = 0; j < gauge.weights.cols() / 3; ++j) {
        add(gauge.face, space.span({gauge.face, gauge.span}).shapes.indices[j],
            ofRotations * gauge.weights.middleCols<3>(3 * j));
    }
}

} // namespace

std::vector<MatrixEntry> roundingRepair(const TrialSpace& space, const Eigen::MatrixXd& misses) {
    const int size = space.components();
    std::vector<MatrixEntry> entries;
    for (int f = 0; f < std::ssize(space.faces); ++f) {
        if (!space.faces[f].constraint.isFree()) {
            continue;
        }
        int row = size * space.firstFunction[f];
        for (const int sample : heaviestSamples(space.samples, f)) {
            repairEquations(entries, space, row, sample, misses.middleRows(row, size));
            row += size;
        }
    }
    return entries;
}

} // namespace selvage
