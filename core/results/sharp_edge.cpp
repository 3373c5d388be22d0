#include "core/results/sharp_edge.h"

#include "core/results/totals.h"

#include <Eigen/LU>
#include <algorithm>

namespace selvage {

std::optional<FieldValue> onSharpEdge(FieldValue mean, std::span<const FaceReading> faces, double poisson) {
    // The sine of the least angle between two faces at which their tractions are told apart.
    constexpr double sharp = 0.4;
    const FaceReading& a = faces.front();
    const auto sine = [&](const FaceReading& other) { return other.normal.cross(a.normal).norm(); };
    const FaceReading& b = *std::ranges::max_element(faces, {}, sine);
    if (sine(b) <= sharp) {
        return std::nullopt;
    }
    Mat3 normals;
    normals << a.normal, b.normal, a.normal.cross(b.normal).normalized();
    const Vec3 edge = normals.col(2);
    const Mat3 inverse = normals.inverse();
    const Mat3 before = tensorOf(mean.stress);
    Mat3 tractions;
    tractions << tensorOf(a.value.stress) * a.normal, tensorOf(b.value.stress) * b.normal, Vec3::Zero();
    Mat3 components = normals.transpose() * tractions;
    components(0, 1) = components(1, 0) = (components(0, 1) + components(1, 0)) / 2;
    components.col(2) = components.row(2).transpose().eval();
    Mat3 stress = inverse.transpose() * components * inverse;
    const double along = edge.dot(before * edge);
    stress += (along + poisson * (stress.trace() - before.trace() + along)) * edge * edge.transpose();
    mean.stress = componentsOf(stress);
    mean.flux = inverse.transpose() *
                Vec3(a.value.flux.dot(a.normal), b.value.flux.dot(b.normal), mean.flux.dot(edge));
    return mean;
}

} // namespace selvage
