#include "ui/scene/section.h"

#include "ui/scene/section_mesh.h"

#include <algorithm>
#include <map>

namespace selvage {
namespace {

/// How far a section reaches beyond a void, relative to the void's extent in the plane.
constexpr double exteriorReach = 0.25;
/// Relative to the diagonal. The plane is moved back this far, so that it never coincides with a face.
constexpr double planeSetback = 1e-6;
/// Of a section's samples, a part has at least this share, however small it is.
constexpr double leastSampleShare = 0.05;

FieldValue between(const FieldValue& a, const FieldValue& b, double share) {
    return {a.displacement + share * (b.displacement - a.displacement),
            a.stress + share * (b.stress - a.stress), a.potential + share * (b.potential - a.potential),
            a.flux + share * (b.flux - a.flux), a.part};
}

/// Appends the point a share of the way between two vertices of another patch.
int addBetween(FieldPatch& target, const FieldPatch& source, int from, int to, double share) {
    const auto append = [&](auto& into, const auto& data) {
        if (!data.empty()) {
            into.emplace_back(data[from] + share * (data[to] - data[from]));
        }
    };
    append(target.patch.positions, source.patch.positions);
    append(target.patch.normals, source.patch.normals);
    append(target.patch.uv, source.patch.uv);
    append(target.patch.shifts, source.patch.shifts);
    if (!source.fields.empty()) {
        target.fields.push_back(between(source.fields[from], source.fields[to], share));
    }
    return static_cast<int>(target.patch.positions.size()) - 1;
}

/// Clips triangles or segments, which have `corners` vertices each. The segments along which triangles were
/// cut are added to `contour`.
FieldPatch clipped(const FieldPatch& source, int corners, const SectionPlane& plane, FieldPatch& contour) {
    const Patch& patch = source.patch;
    FieldPatch kept{{.face = patch.face}, {}, source.role};
    std::vector<int> copies(patch.positions.size(), -1);
    std::vector<int> polygon;
    for (std::size_t first = 0; first < patch.indices.size(); first += corners) {
        polygon.clear();
        for (int corner = 0; corner < corners; ++corner) {
            const int from = patch.indices[first + corner];
            const int to = patch.indices[first + (corner + 1) % corners];
            const double fromHeight = plane.heightOf(patch.positions[from]);
            const double toHeight = plane.heightOf(patch.positions[to]);
            if (fromHeight <= 0) {
                copies[from] = copies[from] < 0 ? addBetween(kept, source, from, from, 0) : copies[from];
                polygon.push_back(copies[from]);
            }
            if ((fromHeight <= 0) != (toHeight <= 0) && (corners == 3 || corner == 0)) {
                const double share = fromHeight / (fromHeight - toHeight);
                polygon.push_back(addBetween(kept, source, from, to, share));
                if (corners == 3) {
                    contour.patch.indices.push_back(addBetween(contour, source, from, to, share));
                }
            }
        }
        for (std::size_t i = 0; i + corners <= polygon.size(); ++i) {
            kept.patch.indices.push_back(polygon[0]);
            kept.patch.indices.insert(kept.patch.indices.end(), &polygon[i + 1],
                                      &polygon[i + corners - 1] + 1);
        }
    }
    return kept;
}

/// The solution at the mesh's points: from the contour on it, and from the representation formula off it.
std::vector<std::optional<FieldValue>> fieldsOn(const SectionMesh& mesh, const std::vector<Vec3>& positions,
                                                const FieldPatch& contour, double millimeters,
                                                const PointValues& valuesAt) {
    std::vector<std::optional<FieldValue>> fields;
    fields.reserve(positions.size());
    for (const auto& [segment, share] : mesh.onContour) {
        fields.emplace_back(between(contour.fields[2 * segment], contour.fields[2 * segment + 1], share));
    }
    std::vector<Vec3> inner;
    for (std::size_t i = fields.size(); i < positions.size(); ++i) {
        inner.emplace_back(positions[i] / millimeters);
    }
    std::ranges::copy(valuesAt(inner), std::back_inserter(fields));
    return fields;
}

FieldPatch capOf(const FieldPatch& contour, const SectionPlane& plane,
                 const std::optional<Box2>& surroundings, int samples, double millimeters,
                 const PointValues& valuesAt) {
    const auto axes = axesOf(plane);
    std::vector<Vec2> ends;
    ends.reserve(contour.patch.positions.size());
    for (const Vec3& position : contour.patch.positions) {
        ends.emplace_back(axes.transpose() * (position - plane.point));
    }
    const SectionMesh mesh = meshSection(ends, surroundings, samples);
    std::vector<Vec3> positions;
    positions.reserve(mesh.points.size());
    for (const Vec2& point : mesh.points) {
        positions.emplace_back(plane.point + axes * point);
    }
    const auto fields = fieldsOn(mesh, positions, contour, millimeters, valuesAt);

    FieldPatch cap;
    std::vector<int> copies(positions.size(), -1);
    for (const auto& triangle : mesh.triangles) {
        if (!std::ranges::all_of(triangle, [&](int point) { return fields[point].has_value(); })) {
            continue;
        }
        for (const int point : triangle) {
            if (copies[point] < 0) {
                copies[point] = static_cast<int>(cap.fields.size());
                cap.fields.push_back(*fields[point]);
                cap.patch.positions.push_back(positions[point]);
                cap.patch.normals.push_back(plane.normal);
                cap.patch.shifts.emplace_back(millimeters * fields[point]->displacement);
            }
            cap.patch.indices.push_back(copies[point]);
        }
    }
    return cap;
}

double diagonalOf(const FieldPatch& contour) {
    Box3 box;
    for (const Vec3& position : contour.patch.positions) {
        box.extend(position);
    }
    return box.isEmpty() ? 0 : box.diagonal().norm();
}

} // namespace

Eigen::Matrix<double, 3, 2> axesOf(const SectionPlane& plane) {
    const Vec3 up = std::abs(plane.normal.z()) > 0.9 ? Vec3::UnitY() : Vec3::UnitZ();
    const Vec3 right = up.cross(plane.normal).normalized();
    Eigen::Matrix<double, 3, 2> axes;
    axes << right, plane.normal.cross(right);
    return axes;
}

Box2 extentOf(const SectionPlane& plane, const ResultShape& whole, Domain domain) {
    const auto axes = axesOf(plane);
    const auto shadowOf = [&](const Box3& box, double margin) {
        const Vec2 center = axes.transpose() * (box.center() - plane.point);
        Vec2 half = axes.transpose().cwiseAbs() * box.sizes() / 2;
        half.array() += margin * 2 * half.norm();
        return Box2(center - half, center + half);
    };
    Box2 extent = shadowOf(whole.bounds, domain == Domain::Exterior ? exteriorReach : 0.03);
    if (!whole.groundBounds.isEmpty()) {
        const Box2 ground = shadowOf(whole.groundBounds, 0);
        extent.extend(ground);
        extent.max().y() = ground.max().y();
    }
    return extent;
}

ResultShape sectionOf(const ResultShape& whole, const SectionPlane& plane, int samples,
                      const Solution& solution, const PointValues& valuesAt) {
    const SectionPlane cutter{plane.point - planeSetback * whole.bounds.diagonal().norm() * plane.normal,
                              plane.normal};
    ResultShape shape = whole;
    shape.surfaces.clear();
    shape.edges.clear();
    shape.marks.cutAway(plane.point + planeSetback * whole.bounds.diagonal().norm() * plane.normal,
                        plane.normal);
    const Model& model = *solution.model;
    const bool exterior = solution.study.domain == Domain::Exterior;
    std::map<int, FieldPatch> contours;
    if (exterior) {
        contours[surroundingRock] = {};
    }
    for (const auto& surface : whole.surfaces) {
        const int part =
            exterior && model.parts.empty() ? surroundingRock : model.faces[surface->patch.face].part;
        shape.surfaces.push_back(std::make_shared<FieldPatch>(clipped(*surface, 3, cutter, contours[part])));
    }
    FieldPatch unused;
    for (const SharedPatch& edges : whole.edges) {
        shape.edges.push_back(finished(clipped({*edges}, 2, cutter, unused).patch));
    }
    double total = 0;
    for (const auto& [part, contour] : contours) {
        total += diagonalOf(contour);
    }
    for (auto& [part, contour] : contours) {
        const bool rock = part == surroundingRock;
        const double share = rock || total == 0 ? 1 : std::max(leastSampleShare, diagonalOf(contour) / total);
        FieldPatch cap = capOf(
            contour, cutter, rock ? std::optional(extentOf(cutter, whole, Domain::Exterior)) : std::nullopt,
            static_cast<int>(share * samples), millimetersPerLength(solution.study.units), valuesAt);
        cap.patch.part = contour.patch.part = part;
        // A point beside a joint may have been given to the other side.
        for (FieldValue& value : cap.fields) {
            value.part = model.parts.empty() ? value.part : part;
        }
        shape.surfaces.push_back(std::make_shared<FieldPatch>(std::move(cap)));
        shape.edges.push_back(finished(std::move(contour.patch)));
    }
    return shape;
}

} // namespace selvage
