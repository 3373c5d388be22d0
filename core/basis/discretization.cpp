#include "core/basis/discretization.h"

#include "core/geometry/measures.h"
#include "core/geometry/wall_thickness.h"
#include "core/parallel.h"

#include <algorithm>
#include <cmath>

namespace selvage {

int Discretization::functionCount() const {
    int count = 0;
    for (const FaceBasis& face : faces) {
        count += face.unknownCount();
    }
    return count;
}

double startingSize(const Model& model) {
    constexpr double spansOverDiagonal = 6;
    constexpr double spansOverArea = 60;
    const ModelMeasures measures = measure(model);
    return std::min(measures.diagonal() / spansOverDiagonal, std::sqrt(measures.area / spansOverArea));
}

std::vector<FaceGrid> fitGrids(const Model& model, const DiscretizationSettings& settings) {
    const double size = settings.size ? *settings.size : startingSize(model);
    std::vector<FaceGrid> grids(model.faces.size());
    parallelFor(static_cast<int>(grids.size()),
                [&](int f) { grids[f] = fitGrid(model.faces[f], settings.degree, size); });
    return grids;
}

std::vector<FaceGrid> fitGridsToWalls(const Model& model, int degree) {
    constexpr double spansPerWall = 8;
    constexpr double mostShrink = 8;
    const double size = startingSize(model);
    const std::vector<double> walls = wallThicknesses(model, size / spansPerWall);
    std::vector<FaceGrid> grids(model.faces.size());
    parallelFor(static_cast<int>(grids.size()), [&](int f) {
        grids[f] =
            fitGrid(model.faces[f], degree, std::clamp(spansPerWall * walls[f], size / mostShrink, size));
    });
    return grids;
}

Discretization discretize(const Model& model, const std::vector<FaceGrid>& grids, Stabilization stabilization,
                          const Progress& progress) {
    Discretization discretization{std::vector<FaceBasis>(grids.size())};
    parallelFor(static_cast<int>(grids.size()), progress, "Building the basis", [&](int f) {
        discretization.faces[f] = buildBasis(model.faces[f], grids[f], {stabilization});
    });
    return discretization;
}

Discretization discretize(const Model& model, const DiscretizationSettings& settings,
                          const Progress& progress) {
    return discretize(model, fitGrids(model, settings), settings.stabilization, progress);
}

} // namespace selvage
