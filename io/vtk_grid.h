#pragma once

#include "core/spline/coordinates.h"

#include <cstdint>
#include <filesystem>
#include <span>
#include <string>
#include <vector>

namespace selvage {

/// By VTK's numbers.
enum class VtkCell : std::uint8_t { Line = 3, Triangle = 5, Hexahedron = 12 };

/// Its name has no blanks or markup.
template <typename Number>
struct VtkArray {
    std::string name;
    int components = 1;
    std::vector<Number> values;
};

/// An unstructured grid.
struct VtkGrid {
    std::string title;
    std::vector<double> points;
    std::vector<std::int32_t> corners;
    /// For each cell, where its corners end, and its kind.
    std::vector<std::int32_t> ends;
    std::vector<VtkCell> kinds;
    std::vector<VtkArray<std::int32_t>> cellData;
    /// The first is the vector that ParaView's warp and glyph filters take.
    std::vector<VtkArray<double>> pointData;

    /// Returns its index.
    int addPoint(const Vec3& point);
    void addCell(VtkCell kind, std::span<const int> cornerPoints);
};

/// In VTK's legacy format if the name ends in ".vtk", and otherwise in its XML format.
void writeVtkGrid(const VtkGrid& grid, const std::filesystem::path& file);

} // namespace selvage
