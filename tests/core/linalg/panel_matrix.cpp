#include "tests/core/linalg/panel_matrix.h"

#include <numbers>

namespace selvage::test {

PanelMatrix::PanelMatrix(const Shape& shape) : components_(shape.components), held_(shape.held) {
    const Vec3 step = shape.size.cwiseQuotient(shape.panels.cast<double>());
    for (int side = 0; side < 6; ++side) {
        const int axis = side / 2;
        const int u = (axis + 1) % 3;
        const int v = (axis + 2) % 3;
        for (int k = 0; k < shape.panels[u] * shape.panels[v]; ++k) {
            const int column = k / shape.panels[u];
            Vec3 corner;
            corner[axis] = side % 2 * shape.size[axis];
            corner[u] = k % shape.panels[u] * step[u];
            corner[v] = column * step[v];
            panels_.emplace_back(corner, corner + step - step[axis] * Vec3::Unit(axis));
            centers_.emplace_back(panels_.back().center());
            normals_.emplace_back((side % 2 * 2 - 1) * Vec3::Unit(axis));
        }
    }
}

Mat3 PanelMatrix::integral(Layer layer, const Vec3& point, const Box3& panel, const Vec3& normal) const {
    constexpr double poisson = 0.3;
    constexpr double pi = std::numbers::pi;
    // The midpoint rule on one piece is smooth in the point, as low rank needs; only neighbours get more.
    const int pieces = (panel.center() - point).norm() < 1.1 * panel.diagonal().norm() ? 6 : 1;
    int axis = 0;
    normal.cwiseAbs().maxCoeff(&axis);
    const Vec3 u = Vec3::Unit((axis + 1) % 3).cwiseProduct(panel.sizes()) / pieces;
    const Vec3 v = Vec3::Unit((axis + 2) % 3).cwiseProduct(panel.sizes()) / pieces;
    const Mat3 identity = Mat3::Identity();
    Mat3 sum = Mat3::Zero();
    for (int i = 0; i < pieces; ++i) {
        for (int j = 0; j < pieces; ++j) {
            const Vec3 offset = panel.min() + (i + 0.5) * u + (j + 0.5) * v - point;
            const double r = offset.norm();
            const Vec3 d = offset / r;
            if (components_ == 1) {
                sum(0, 0) += (layer == Layer::Single ? 1 / r : -d.dot(normal) / (r * r)) / (4 * pi);
            } else if (layer == Layer::Single) {
                sum += ((3 - 4 * poisson) * identity + d * d.transpose()) / (16 * pi * (1 - poisson) * r);
            } else {
                sum -= (d.dot(normal) * ((1 - 2 * poisson) * identity + 3 * d * d.transpose()) -
                        (1 - 2 * poisson) * (d * normal.transpose() - normal * d.transpose())) /
                       (8 * pi * (1 - poisson) * r * r);
            }
        }
    }
    return sum * u.norm() * v.norm();
}

FloatBlock PanelMatrix::block(std::span<const int> points, std::span<const int> functions) const {
    pairsComputed_ += points.size() * functions.size();
    const int c = components_;
    FloatBlock result(points.size() * c, functions.size() * c);
    for (int i = 0; i < std::ssize(points); ++i) {
        for (int j = 0; j < std::ssize(functions); ++j) {
            const int f = functions[j];
            const Mat3 value = integral(isHeld(f) ? Layer::Single : Layer::Double, centers_[points[i]],
                                        panels_[f], normals_[f]);
            result.block(i * c, j * c, c, c) = value.topLeftCorner(c, c).cast<float>();
        }
    }
    return result;
}

Eigen::MatrixXd PanelMatrix::rigidMotions() const {
    Eigen::MatrixXd motions = Eigen::MatrixXd::Zero(unknowns(), components_ == 1 ? 1 : 6);
    for (int i = 0; i < std::ssize(centers_); ++i) {
        for (int k = 0; k < motions.cols() && !isHeld(i); ++k) {
            const Vec3 motion = k < 3 ? Vec3(Vec3::Unit(k)) : Vec3::Unit(k - 3).cross(centers_[i]);
            motions.col(k).segment(i * components_, components_) = motion.head(components_);
        }
    }
    return motions;
}

Correction PanelMatrix::correction(const LinearSystem& system) const {
    const int c = components_;
    Correction result{.softModes = rigidMotions()};
    const Eigen::MatrixXd sums = system.applyIntegrals(result.softModes.leftCols(c));
    for (int i = 0; i < std::ssize(centers_); ++i) {
        if (isHeld(i)) {
            continue;
        }
        // A translation of the whole boundary, the held end included, takes no force.
        Eigen::MatrixXd sum = sums.middleRows(i * c, c);
        for (int f = 0; isHeld(f); ++f) {
            sum += integral(Layer::Double, centers_[i], panels_[f], normals_[f]).topLeftCorner(c, c);
        }
        for (int k = 0; k < c * c; ++k) {
            result.entries.push_back({i * c + k % c, i * c + k / c, -sum(k)});
        }
    }
    if (!held_) {
        result.left = result.softModes.colwise().normalized();
        result.right = result.left;
    }
    return result;
}

Eigen::VectorXd PanelMatrix::endLoad() const {
    Eigen::VectorXd load = Eigen::VectorXd::Zero(unknowns());
    for (int f = 0; f < std::ssize(centers_); ++f) {
        for (int i = 0; normals_[f].x() > 0 && i < std::ssize(centers_); ++i) {
            const Mat3 value = integral(Layer::Single, centers_[i], panels_[f], normals_[f]);
            load.segment(i * components_, components_) += value.col(components_ - 1).head(components_);
        }
    }
    return load;
}

} // namespace selvage::test
