#pragma once

#include "core/linalg/linear_system.h"

#include <atomic>

namespace selvage::test {

/// A boundary-element matrix of constant panels on a box, which is simple enough to test the solver alone.
/// The end x = 0 is held, and has single-layer columns; the rest has double-layer columns.
class PanelMatrix : public BlockMatrix {
public:
    struct Shape {
        Vec3 size;
        Eigen::Vector3i panels;
        /// 1 for Laplace's kernel, 3 for Kelvin's.
        int components = 3;
        bool held = true;
    };
    explicit PanelMatrix(const Shape& shape);

    [[nodiscard]] int components() const override { return components_; }
    [[nodiscard]] const std::vector<Vec3>& points() const override { return centers_; }
    [[nodiscard]] const std::vector<Box3>& supports() const override { return panels_; }
    [[nodiscard]] FloatBlock block(std::span<const int> points,
                                   std::span<const int> functions) const override;

    [[nodiscard]] int unknowns() const { return static_cast<int>(centers_.size()) * components_; }
    /// The free terms and, if nothing holds the box, a term that removes its rigid motions.
    [[nodiscard]] Correction correction(const LinearSystem& system) const;
    /// A load across the far end.
    [[nodiscard]] Eigen::VectorXd endLoad() const;
    /// The pairs of a point and a function that block() has been asked for.
    [[nodiscard]] double pairsComputed() const { return static_cast<double>(pairsComputed_); }

private:
    enum class Layer { Single, Double };
    [[nodiscard]] Mat3 integral(Layer layer, const Vec3& point, const Box3& panel, const Vec3& normal) const;
    [[nodiscard]] bool isHeld(int panel) const { return held_ && normals_[panel].x() < 0; }
    [[nodiscard]] Eigen::MatrixXd rigidMotions() const;

    int components_;
    bool held_;
    std::vector<Vec3> centers_;
    std::vector<Box3> panels_;
    std::vector<Vec3> normals_;
    mutable std::atomic<size_t> pairsComputed_ = 0;
};

} // namespace selvage::test
