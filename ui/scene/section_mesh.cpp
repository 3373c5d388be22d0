#include "ui/scene/section_mesh.h"

#include <vtkCellArray.h>
#include <vtkDelaunay2D.h>
#include <vtkNew.h>
#include <vtkPoints.h>
#include <vtkPolyData.h>

#include <algorithm>
#include <cmath>
#include <set>

namespace selvage {
namespace {

/// Relative to the lattice's spacing.
constexpr double contourSpacing = 0.5;
constexpr double contourMergeDistance = 0.02;
constexpr double contourClearance = 0.35;
/// A thin wall fills little of its bounding box. The lattice is made this much finer at most to make up.
constexpr double greatestLatticeRefinement = 4;

/// Says which points lie in the domain.
class SectionRegion {
public:
    SectionRegion(std::span<const Vec2> contour, bool exterior) : contour_(contour), exterior_(exterior) {}

    /// A ray through a gap miscounts its crossings, so a second one confirms and a third decides. All
    /// point down, since the ground's contour is not closed above.
    [[nodiscard]] bool contains(const Vec2& point) const {
        const bool first = crossesOddly(point, {0.96, -0.28});
        const bool agreed = first == crossesOddly(point, {-0.8, -0.6});
        return (agreed ? first : crossesOddly(point, {0.28, -0.96})) != exterior_;
    }

private:
    [[nodiscard]] bool crossesOddly(const Vec2& point, const Vec2& direction) const {
        const Vec2 across(-direction.y(), direction.x());
        const double level = across.dot(point);
        bool odd = false;
        for (std::size_t i = 0; i + 1 < contour_.size(); i += 2) {
            const double from = across.dot(contour_[i]) - level;
            const double to = across.dot(contour_[i + 1]) - level;
            if ((from < 0) != (to < 0)) {
                const Vec2 crossing = contour_[i] + from / (from - to) * (contour_[i + 1] - contour_[i]);
                odd = odd != (direction.dot(crossing - point) > 0);
            }
        }
        return odd;
    }

    std::span<const Vec2> contour_;
    bool exterior_;
};

/// The points of a lattice with every other row shifted, which reaches to the sides of the box.
std::vector<Vec2> latticeIn(const Box2& box, double spacing, const SectionRegion& region) {
    const int columns = std::max(1, static_cast<int>(box.sizes().x() / spacing));
    const int rows = std::max(1, static_cast<int>(box.sizes().y() / spacing));
    std::vector<Vec2> points;
    for (int row = 0; row <= rows; ++row) {
        for (int column = 0; column <= columns + row % 2; ++column) {
            const double x = std::clamp((column - 0.5 * (row % 2)) / columns, 0.0, 1.0);
            const Vec2 point = pointIn(box, {x, static_cast<double>(row) / rows});
            if (region.contains(point)) {
                points.push_back(point);
            }
        }
    }
    return points;
}

void sampleContour(SectionMesh& mesh, std::span<const Vec2> contour, double spacing) {
    std::set<std::array<long, 2>> taken;
    for (int segment = 0; 2 * segment + 1 < std::ssize(contour); ++segment) {
        const Vec2 side = contour[2 * segment + 1] - contour[2 * segment];
        const int pieces = 1 + static_cast<int>(side.norm() / (contourSpacing * spacing));
        for (int piece = 0; piece <= pieces; ++piece) {
            const double share = static_cast<double>(piece) / pieces;
            const Vec2 point = contour[2 * segment] + share * side;
            const Vec2 bin = point / (contourMergeDistance * spacing);
            if (taken.insert({std::lround(bin.x()), std::lround(bin.y())}).second) {
                mesh.points.push_back(point);
                mesh.onContour.push_back({segment, share});
            }
        }
    }
}

std::vector<std::array<int, 3>> delaunayTriangles(const std::vector<Vec2>& points, const Box2& box) {
    vtkNew<vtkPoints> coordinates;
    coordinates->SetDataTypeToDouble();
    const auto insert = [&](const Vec2& point) {
        const Vec2 scaled = (point - box.center()) / box.diagonal().norm();
        coordinates->InsertNextPoint(scaled.x(), scaled.y(), 0);
    };
    std::ranges::for_each(points, insert);
    // VTK loses triangles along the convex hull, so the hull is moved out of the way.
    for (const Vec2& corner : {Vec2(-1, -1), Vec2(1, -1), Vec2(1, 1), Vec2(-1, 1)}) {
        insert(box.center() + box.diagonal().norm() * corner);
    }
    vtkNew<vtkPolyData> cloud;
    cloud->SetPoints(coordinates);
    vtkNew<vtkDelaunay2D> delaunay;
    delaunay->SetTolerance(1e-8);
    delaunay->SetInputData(cloud);
    delaunay->Update();

    std::vector<std::array<int, 3>> triangles;
    vtkCellArray* cells = delaunay->GetOutput()->GetPolys();
    vtkIdType size = 0;
    const vtkIdType* ids = nullptr;
    for (cells->InitTraversal(); cells->GetNextCell(size, ids) != 0;) {
        if (std::max({ids[0], ids[1], ids[2]}) < std::ssize(points)) {
            triangles.push_back(
                {static_cast<int>(ids[0]), static_cast<int>(ids[1]), static_cast<int>(ids[2])});
        }
    }
    return triangles;
}

} // namespace

SectionMesh meshSection(std::span<const Vec2> contour, const std::optional<Box2>& surroundings, int samples) {
    Box2 box = surroundings.value_or(Box2());
    for (const Vec2& point : contour) {
        box.extend(point);
    }
    SectionMesh mesh;
    if (box.isEmpty() || box.volume() <= 0) {
        return mesh;
    }
    const SectionRegion region(contour, surroundings.has_value());
    double spacing = std::max(std::sqrt(box.volume() / samples), box.sizes().maxCoeff() / samples);
    const double filled = static_cast<double>(latticeIn(box, 3 * spacing, region).size()) * 9 / samples;
    spacing *= std::clamp(std::sqrt(filled), 1 / greatestLatticeRefinement, 1.0);

    // With the contour sampled closely and the lattice kept off it, Delaunay triangles do not cross it.
    sampleContour(mesh, contour, spacing);
    const std::vector<Vec2> rim = mesh.points;
    for (const Vec2& point : latticeIn(box, spacing, region)) {
        const auto crowds = [&](const Vec2& other) {
            return (other - point).squaredNorm() < std::pow(contourClearance * spacing, 2);
        };
        if (std::ranges::none_of(rim, crowds)) {
            mesh.points.push_back(point);
        }
    }
    for (auto [a, b, c] : delaunayTriangles(mesh.points, box)) {
        const Vec2 first = mesh.points[b] - mesh.points[a];
        const Vec2 second = mesh.points[c] - mesh.points[a];
        if (first.x() * second.y() < first.y() * second.x()) {
            std::swap(b, c);
        }
        if (std::max({a, b, c}) >= std::ssize(rim) ||
            region.contains(mesh.points[a] + (first + second) / 3)) {
            mesh.triangles.push_back({a, b, c});
        }
    }
    return mesh;
}

} // namespace selvage
