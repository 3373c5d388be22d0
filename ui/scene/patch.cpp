#include "ui/scene/patch.h"

#include <algorithm>
#include <iterator>

namespace selvage {
namespace {

Patches filteredByFace(const Patches& patches, std::span<const int> faces, bool listed) {
    Patches kept;
    std::ranges::copy_if(patches, std::back_inserter(kept), [&](const SharedPatch& patch) {
        return std::ranges::binary_search(faces, patch->face) == listed;
    });
    return kept;
}

} // namespace

Box3 Patch::warpedBounds(double warp) const {
    const Vec3 reach = Vec3::Constant(std::abs(warp) * largestShift);
    return bounds.isEmpty() ? bounds : Box3(bounds.min() - reach, bounds.max() + reach);
}

int Patch::addVertex(const MeshVertex& vertex) {
    positions.push_back(vertex.position);
    normals.push_back(vertex.normal);
    uv.push_back(vertex.uv);
    return static_cast<int>(positions.size()) - 1;
}

void Patch::addPolyline(std::span<const MeshVertex> points) {
    for (std::size_t i = 0; i < points.size(); ++i) {
        const int vertex = addVertex(points[i]);
        if (i > 0) {
            indices.insert(indices.end(), {vertex - 1, vertex});
        }
    }
}

void Patch::addMesh(const FaceMesh& mesh) {
    const int first = static_cast<int>(positions.size());
    for (const MeshVertex& vertex : mesh.vertices) {
        addVertex(vertex);
    }
    for (const auto& [a, b, c] : mesh.triangles) {
        indices.insert(indices.end(), {first + a, first + b, first + c});
    }
}

SharedPatch finished(Patch patch) {
    patch.bounds.setEmpty();
    for (const int vertex : patch.indices) {
        patch.bounds.extend(patch.positions[vertex]);
    }
    for (const Vec3& shift : patch.shifts) {
        patch.largestShift = std::max(patch.largestShift, shift.norm());
    }
    return std::make_shared<const Patch>(std::move(patch));
}

SharedPatch polylineThrough(std::vector<Vec3> points) {
    Patch patch{.positions = std::move(points)};
    for (int i = 1; i < std::ssize(patch.positions); ++i) {
        patch.indices.insert(patch.indices.end(), {i - 1, i});
    }
    return finished(std::move(patch));
}

Patches onFaces(const Patches& patches, std::span<const int> faces) {
    return filteredByFace(patches, faces, true);
}

Patches offFaces(const Patches& patches, std::span<const int> faces) {
    return filteredByFace(patches, faces, false);
}

} // namespace selvage
