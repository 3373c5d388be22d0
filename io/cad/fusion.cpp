#include "io/cad/fusion.h"

#include "io/cad/body_clusters.h"

#include <BRepAlgoAPI_Fuse.hxx>
#include <TopExp_Explorer.hxx>

#include <algorithm>
#include <optional>

namespace selvage {
namespace {

/// The union, if it is closed and has a volume that a union of these parts can have.
std::optional<std::vector<Body>> unionOf(const std::vector<Body>& parts, double gap, double modelSize,
                                         const Progress& progress) {
    TopTools_ListOfShape first;
    TopTools_ListOfShape rest;
    double largest = 0;
    double sum = 0;
    for (const Body& part : parts) {
        const double volume = volumeOf((first.IsEmpty() ? first : rest).Append(part.solid()));
        largest = std::max(largest, volume);
        sum += volume;
    }
    BRepAlgoAPI_Fuse fuse;
    fuse.SetArguments(first);
    fuse.SetTools(rest);
    if (!runBoolean(fuse, gap, progress, "Fusing the solids")) {
        return std::nullopt;
    }
    const double volume = volumeOf(fuse.Shape());
    if (volume < (1 - kernelVolumeSlack) * largest || volume > (1 + kernelVolumeSlack) * sum) {
        return std::nullopt;
    }
    const TopTools_DataMapOfShapeInteger places = placesAfter(fuse, parts);
    std::vector<Body> bodies;
    for (TopExp_Explorer solid(fuse.Shape(), TopAbs_SOLID); solid.More(); solid.Next()) {
        std::optional<Body> body = closedBodyOf(solid.Current(), places, modelSize);
        if (!body) {
            return std::nullopt;
        }
        bodies.push_back(std::move(*body));
    }
    return bodies;
}

} // namespace

void fuseTouchingBodies(Assembly& assembly, double modelSize, const Progress& progress) {
    if (assembly.bodies.size() < 2) {
        return;
    }
    std::vector<Body> result;
    std::size_t unfused = 0;
    for (const std::vector<int>& cluster : clustersOf(assembly.bodies, modelSize)) {
        std::vector<Body> parts;
        parts.reserve(cluster.size());
        for (const int i : cluster) {
            parts.push_back(assembly.bodies[i]);
        }
        if (parts.size() > 1) {
            std::optional<std::vector<Body>> fused =
                unionOf(parts, contactGap * modelSize, modelSize, progress);
            if (!fused) {
                fused = unionOf(parts, 0, modelSize, progress);
            }
            unfused += fused ? 0 : parts.size();
            parts = fused.value_or(parts);
        }
        result.insert(result.end(), parts.begin(), parts.end());
    }
    if (unfused > 0) {
        assembly.warnings.push_back(
            counted(unfused, "solid") +
            " that may touch or overlap could not be fused, so results for the whole "
            "model cannot be trusted. Choose one body, or unite them in the CAD system.");
    } else if (result.size() < assembly.bodies.size()) {
        assembly.warnings.push_back("Solids that touch were fused, as if bonded: the file's " +
                                    std::to_string(assembly.bodies.size()) + " became " +
                                    std::to_string(result.size()) + ".");
    }
    assembly.bodies = std::move(result);
}

} // namespace selvage
