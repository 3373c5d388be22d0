#pragma once

#include "core/spline/coordinates.h"

#include <limits>
#include <memory>
#include <span>
#include <vector>

namespace selvage {

/// Row-major, so that a set of rows is contiguous.
using FloatBlock = Eigen::Matrix<float, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

using QuadraticTerms = Eigen::RowVector<double, 10>;

/// 1, the coordinates, their squares, and then xy, yz and zx.
[[nodiscard]] inline QuadraticTerms quadraticTerms(const Vec3& p) {
    return {1,
            p.x(),
            p.y(),
            p.z(),
            p.x() * p.x(),
            p.y() * p.y(),
            p.z() * p.z(),
            p.x() * p.y(),
            p.y() * p.z(),
            p.z() * p.x()};
}

class ClusterTree;
class UnstoredBlocks;

/// A square matrix that is computed on demand. Index i stands for a point (rows) and for a function that
/// lives near it (columns); each has `components` consecutive rows and columns.
class BlockMatrix {
public:
    virtual ~BlockMatrix() = default;

    [[nodiscard]] virtual int components() const = 0;
    [[nodiscard]] virtual const std::vector<Vec3>& points() const = 0;
    /// A box around each function's support.
    [[nodiscard]] virtual const std::vector<Box3>& supports() const = 0;
    /// The error that compression may leave in a block, relative to its norm.
    [[nodiscard]] virtual float tolerance() const { return 1e-4F; }
    /// A limit to that error in a block of functions whose supports overlap, however large the block is.
    [[nodiscard]] virtual float mostBlockError() const { return std::numeric_limits<float>::infinity(); }

    /// Whether a distant function's entries vary smoothly from point to point, so that a few rows give the
    /// rest.
    [[nodiscard]] virtual bool hasSmoothRows() const { return true; }
    /// A row for each of the functions: its coefficients of the fields of quadraticTerms() about a point.
    [[nodiscard]] virtual Eigen::MatrixXd quadraticFields(std::span<const int> functions,
                                                          const Vec3& origin) const {
        Eigen::MatrixXd fields(functions.size(), QuadraticTerms::SizeAtCompileTime);
        for (int j = 0; j < fields.rows(); ++j) {
            fields.row(j) = quadraticTerms(points()[functions[j]] - origin);
        }
        return fields;
    }

    /// A way to multiply by its distant blocks without storing them, or null if it has none. The tree must
    /// outlive it.
    [[nodiscard]] virtual std::shared_ptr<UnstoredBlocks> unstoredBlocks(const ClusterTree& /*tree*/) const {
        return nullptr;
    }

    /// The entries of the given points and functions. Runs on the calling thread, and is safe from several.
    ///
    /// The work is vectorised across 8 or 16 points and shared between functions whose supports overlap, so
    /// it is cheapest for many nearby points against a whole cluster of functions.
    [[nodiscard]] virtual FloatBlock block(std::span<const int> points,
                                           std::span<const int> functions) const = 0;
};

} // namespace selvage
