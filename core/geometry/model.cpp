#include "core/geometry/model.h"

namespace selvage {

const char* nameOf(SurfaceKind kind) {
    constexpr std::array names{"plane",    "cylinder", "cone",   "sphere",  "torus",
                               "revolved", "extruded", "offset", "freeform"};
    return names.at(static_cast<std::size_t>(kind));
}

Model transformed(Model model, const Eigen::Affine3d& similarity) {
    const double areaFactor = similarity.linear().col(0).squaredNorm();
    for (Face& face : model.faces) {
        for (Eigen::Vector4d& control : face.surface.controlPoints) {
            control = similarity.matrix() * control;
        }
        face.areaSlack *= areaFactor;
        if (face.referenceArea) {
            *face.referenceArea *= areaFactor;
        }
    }
    return model;
}

Model scaled(Model model, double factor) {
    return transformed(std::move(model), Eigen::Affine3d(Eigen::Scaling(factor)));
}

} // namespace selvage
