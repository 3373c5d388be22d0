#pragma once

#include "core/geometry/tessellation.h"

#include <memory>
#include <span>
#include <vector>

namespace selvage {

/// In place of a face's index: the ground surface, as it is drawn before a solve.
inline constexpr int groundPlane = -2;

/// Triangles, line segments or points, in millimetres. Every list of vertex data but the first may be empty.
struct Patch {
    /// The face that it lies on, or -1.
    int face = -1;
    /// On a section, the part that it cuts. Otherwise -1.
    int part = -1;
    std::vector<Vec3> positions;
    std::vector<Vec3> normals;
    std::vector<Vec2> uv;
    /// The displacement, which a layer's warp multiplies.
    std::vector<Vec3> shifts;
    /// What a layer's colour scale shows.
    std::vector<float> values;
    /// Three for each triangle, two for each segment, or one for each point.
    std::vector<int> indices;

    /// Filled in by finished().
    Box3 bounds;
    double largestShift = 0;

    [[nodiscard]] Vec3 warped(int vertex, double warp) const {
        return shifts.empty() ? positions[vertex] : Vec3(positions[vertex] + warp * shifts[vertex]);
    }
    [[nodiscard]] Box3 warpedBounds(double warp) const;

    int addVertex(const MeshVertex& vertex);
    void addPolyline(std::span<const MeshVertex> points);
    void addMesh(const FaceMesh& mesh);
};

/// Patches never change once shared, so threads may pass them freely and a renderer may keep what it made of
/// them.
using SharedPatch = std::shared_ptr<const Patch>;
using Patches = std::vector<SharedPatch>;

[[nodiscard]] SharedPatch finished(Patch patch);

/// Segments from each point to the next.
[[nodiscard]] SharedPatch polylineThrough(std::vector<Vec3> points);

/// Those on the given faces, which are in increasing order.
[[nodiscard]] Patches onFaces(const Patches& patches, std::span<const int> faces);
[[nodiscard]] Patches offFaces(const Patches& patches, std::span<const int> faces);

} // namespace selvage
