#include "io/vtk_file.h"

#include "core/results/result_field.h"
#include "core/spelling.h"
#include "io/atomic_file.h"
#include "io/boundary_samples.h"
#include "io/text/encoding.h"

#include <algorithm>
#include <bit>

namespace selvage {
namespace {

constexpr std::uint8_t vtkTriangle = 5;

struct VtkArray {
    std::string name;
    int components = 1;
    std::vector<double> values;
};

template <typename Read>
VtkArray vtkArray(const std::string& name, const BoundarySamples& samples, const Read& read) {
    VtkArray array{name, std::invoke_result_t<Read, BoundarySample>::SizeAtCompileTime, {}};
    for (const BoundarySample& sample : samples.points) {
        const auto vector = read(sample);
        array.values.insert(array.values.end(), vector.begin(), vector.end());
    }
    return array;
}

/// The vector comes first, for ParaView's warp and glyph filters. Its order of a symmetric tensor is ours.
std::vector<VtkArray> vtkFields(const Study& study, const BoundarySamples& samples) {
    std::vector<VtkArray> arrays;
    if (study.physics == Physics::Elasticity) {
        arrays.push_back(vtkArray("displacement", samples,
                                  [](const BoundarySample& at) { return at.value.displacement; }));
        arrays.push_back(
            vtkArray("stress", samples, [](const BoundarySample& at) { return at.value.stress; }));
    } else {
        arrays.push_back(vtkArray("flux", samples, [](const BoundarySample& at) { return at.value.flux; }));
    }
    for (const ResultField field : resultFields(study)) {
        const std::string key = keyOf(field);
        arrays.push_back(vtkArray(
            key == arrays[0].name ? key + "_magnitude" : key, samples, [&](const BoundarySample& at) {
                return Eigen::Vector<double, 1>(valueOf(field, at.value, study.material));
            }));
    }
    return arrays;
}

struct VtkGrid {
    std::string title;
    std::vector<double> points;
    std::vector<std::int32_t> corners;
    std::vector<std::int32_t> faceIds;
    std::vector<VtkArray> fields;
};

VtkGrid vtkGrid(const Solution& solution) {
    const BoundarySamples samples = sampleBoundary(solution);
    VtkGrid grid{.title = std::string("Selvage results in the unit system ") + nameOf(solution.study.units),
                 .points = vtkArray("", samples, [](const BoundarySample& at) { return at.position; }).values,
                 .fields = vtkFields(solution.study, samples)};
    for (const std::array<int, 3>& triangle : samples.triangles) {
        grid.corners.insert(grid.corners.end(), triangle.begin(), triangle.end());
        grid.faceIds.push_back(samples.points[triangle[0]].face + 1);
    }
    return grid;
}

/// Both formats are written big-endian, which the legacy one demands.
template <typename Number>
std::string bigEndian(const std::vector<Number>& numbers) {
    std::string bytes;
    bytes.reserve(numbers.size() * sizeof(Number));
    for (const Number number : numbers) {
        auto digits = std::bit_cast<std::array<char, sizeof(Number)>>(number);
        if constexpr (std::endian::native == std::endian::little) {
            std::ranges::reverse(digits);
        }
        bytes.append(digits.data(), digits.size());
    }
    return bytes;
}

std::string legacyVtk(const VtkGrid& grid) {
    const std::string pointCount = std::to_string(grid.points.size() / 3);
    const std::string cellCount = std::to_string(grid.faceIds.size());
    std::vector<std::int32_t> cells;
    for (std::size_t i = 0; i < grid.corners.size(); i += 3) {
        cells.insert(cells.end(), {3, grid.corners[i], grid.corners[i + 1], grid.corners[i + 2]});
    }
    std::string bytes = "# vtk DataFile Version 4.2\n" + grid.title + "\nBINARY\nDATASET UNSTRUCTURED_GRID\n";
    const auto section = [&](const std::string& heading, const auto& numbers) {
        bytes.append(heading).append("\n").append(bigEndian(numbers)).append("\n");
    };
    section("POINTS " + pointCount + " double", grid.points);
    section("CELLS " + cellCount + " " + std::to_string(cells.size()), cells);
    section("CELL_TYPES " + cellCount, std::vector<std::int32_t>(grid.faceIds.size(), vtkTriangle));
    section("CELL_DATA " + cellCount + "\nFIELD FieldData 1\nface 1 " + cellCount + " int", grid.faceIds);
    bytes += "POINT_DATA " + pointCount + "\nFIELD FieldData " + std::to_string(grid.fields.size()) + "\n";
    for (const VtkArray& field : grid.fields) {
        section(field.name + " " + std::to_string(field.components) + " " + pointCount + " double",
                field.values);
    }
    return bytes;
}

template <typename Number>
std::string xmlArray(const std::string& name, const std::vector<Number>& numbers, int components = 1) {
    const std::string type = sizeof(Number) == 8 ? "Float64" : sizeof(Number) == 4 ? "Int32" : "UInt8";
    const std::string shape =
        components == 1 ? "" : " NumberOfComponents=\"" + std::to_string(components) + "\"";
    const std::vector<std::uint64_t> length{numbers.size() * sizeof(Number)};
    return "<DataArray type=\"" + type + "\" Name=\"" + name + "\"" + shape + " format=\"binary\">" +
           base64(bigEndian(length) + bigEndian(numbers)) + "</DataArray>\n";
}

std::string xmlVtk(const VtkGrid& grid) {
    std::vector<std::int32_t> ends(grid.faceIds.size());
    std::ranges::generate(ends, [end = 0]() mutable { return end += 3; });
    std::string xml = "<?xml version=\"1.0\"?>\n<!-- " + grid.title + " -->\n";
    xml += R"(<VTKFile type="UnstructuredGrid" version="1.0" byte_order="BigEndian" header_type="UInt64">)";
    xml += "\n<UnstructuredGrid>\n<Piece NumberOfPoints=\"" + std::to_string(grid.points.size() / 3) +
           "\" NumberOfCells=\"" + std::to_string(ends.size()) + "\">\n";
    xml += "<Points>\n" + xmlArray("points", grid.points, 3) + "</Points>\n";
    xml += "<Cells>\n" + xmlArray("connectivity", grid.corners) + xmlArray("offsets", ends) +
           xmlArray("types", std::vector(ends.size(), vtkTriangle)) + "</Cells>\n";
    xml += "<CellData>\n" + xmlArray("face", grid.faceIds) + "</CellData>\n";
    xml += "<PointData Vectors=\"" + grid.fields[0].name + "\">\n";
    for (const VtkArray& field : grid.fields) {
        xml += xmlArray(field.name, field.values, field.components);
    }
    return xml + "</PointData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n";
}

} // namespace

void writeVtk(const Solution& solution, const std::filesystem::path& file) {
    const VtkGrid grid = vtkGrid(solution);
    writeFileAtomically(file,
                        lowercase(file.extension().string()) == ".vtk" ? legacyVtk(grid) : xmlVtk(grid));
}

} // namespace selvage
