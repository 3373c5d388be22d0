#include "core/results/rock_grid.h"

#include "core/geometry/measures.h"

#include <algorithm>
#include <cmath>

namespace selvage {
namespace {

/// The margin round the works, in their middle dimension: a tunnel's width, whatever its length. This far
/// from its wall a tunnel changes the stress by a sixteenth.
constexpr double marginInWidths = 1.5;

} // namespace

Vec3 RockGrid::pointAt(int index) const {
    const Eigen::Vector3i node(index % counts.x(), index / counts.x() % counts.y(),
                               index / (counts.x() * counts.y()));
    return origin + spacing * node.cast<double>();
}

Box3 boundsOfWorks(const Solution& solution) {
    const std::vector<Face>& faces = solution.model->faces;
    Box3 bounds;
    for (const Face& face : faces) {
        if (face.role == FaceRole::Solid) {
            bounds.extend(measure(face).bounds);
        }
    }
    for (std::size_t k = 0; k < solution.layout.faces.size(); ++k) {
        for (const int face : solution.layout.faces[k]) {
            if (solution.study.conditions[k].within && faces[face].role == FaceRole::Ground) {
                bounds.extend(measure(faces[face]).bounds);
            }
        }
    }
    return bounds.isEmpty() ? measure(*solution.model).bounds : bounds;
}

Box3 rockRoundWorks(const Solution& solution) {
    const Box3 works = boundsOfWorks(solution);
    Vec3 sizes = works.sizes();
    std::ranges::sort(sizes);
    const Vec3 margin = Vec3::Constant(marginInWidths * sizes[1]);
    Box3 box(works.min() - margin, works.max() + margin);
    box.max().z() = std::min(box.max().z(), solution.study.ground.value_or(box.max().z()));
    return box;
}

RockGrid sampleRock(const FieldEvaluator& evaluator, const Box3& box, int nodes, const Progress& progress) {
    RockGrid grid{.spacing = std::cbrt(box.volume() / nodes)};
    const Vec3 cubes = (box.sizes() / grid.spacing).array().ceil();
    grid.counts = cubes.cast<int>().array() + 1;
    grid.origin = box.center() - grid.spacing / 2 * cubes;
    grid.origin.z() = box.max().z() - grid.spacing * cubes.z();
    std::vector<Vec3> points(grid.counts.prod());
    for (int k = 0; k < std::ssize(points); ++k) {
        points[k] = grid.pointAt(k);
    }
    grid.values = evaluator.at(points, progress);
    return grid;
}

} // namespace selvage
