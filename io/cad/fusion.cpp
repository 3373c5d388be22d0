#include "io/cad/fusion.h"

#include "io/cad/kernel_progress.h"

#include <BRepAlgoAPI_Fuse.hxx>
#include <TopExp_Explorer.hxx>
#include <TopTools_DataMapOfShapeInteger.hxx>
#include <TopoDS.hxx>

#include <algorithm>
#include <numeric>
#include <optional>

namespace selvage {
namespace {

/// Bodies nearer than this share of the model's size touch.
constexpr double contactGap = 1e-6;

/// Sets of bodies that their boxes link, as indices in increasing order.
std::vector<std::vector<int>> clustersOf(const std::vector<Body>& bodies, double modelSize) {
    std::vector<Bnd_Box> boxes;
    for (const Body& body : bodies) {
        boxes.emplace_back(boxOf(body.solid())).Enlarge(contactGap * modelSize);
    }
    std::vector<int> waiting(bodies.size());
    std::iota(waiting.begin(), waiting.end(), 0);
    std::vector<std::vector<int>> clusters;
    while (!waiting.empty()) {
        std::vector<int> cluster{waiting.front()};
        waiting.erase(waiting.begin());
        for (std::size_t next = 0; next < cluster.size(); ++next) {
            const Bnd_Box& box = boxes[cluster[next]];
            const auto near = std::stable_partition(waiting.begin(), waiting.end(),
                                                    [&](int i) { return box.IsOut(boxes[i]); });
            cluster.insert(cluster.end(), near, waiting.end());
            waiting.erase(near, waiting.end());
        }
        std::sort(cluster.begin(), cluster.end());
        clusters.push_back(std::move(cluster));
    }
    return clusters;
}

/// The place in the file of each face of a union.
TopTools_DataMapOfShapeInteger placesAfter(BRepAlgoAPI_Fuse& fuse, const std::vector<Body>& parts) {
    TopTools_DataMapOfShapeInteger places;
    for (auto part = parts.rbegin(); part != parts.rend(); ++part) {
        for (const PlacedFace& placed : part->faces()) {
            places.Bind(placed.face, placed.place);
            for (const TopoDS_Shape& piece : fuse.Modified(placed.face)) {
                places.Bind(piece, placed.place);
            }
        }
    }
    return places;
}

/// The union, if it is closed and has a volume that a union of these parts can have.
std::optional<std::vector<Body>> unionOf(const std::vector<Body>& parts, double gap, double modelSize,
                                         const Progress& progress) {
    constexpr double volumeSlack = 0.01;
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
    fuse.SetFuzzyValue(gap);
    fuse.SetNonDestructive(true);
    fuse.SetCheckInverted(false);
    fuse.SetUseOBB(true);
    fuse.SetRunParallel(true);
    const Handle(KernelProgress) indicator = new KernelProgress(progress, "Fusing the solids");
    fuse.Build(indicator->Start());
    if (fuse.HasErrors()) {
        return std::nullopt;
    }
    const double volume = volumeOf(fuse.Shape());
    if (volume < (1 - volumeSlack) * largest || volume > (1 + volumeSlack) * sum) {
        return std::nullopt;
    }
    const TopTools_DataMapOfShapeInteger places = placesAfter(fuse, parts);
    std::vector<Body> bodies;
    for (TopExp_Explorer solid(fuse.Shape(), TopAbs_SOLID); solid.More(); solid.Next()) {
        FaceList faces;
        for (TopExp_Explorer face(solid.Current(), TopAbs_FACE); face.More(); face.Next()) {
            if (boundsFace(face.Current())) {
                const int* place = places.Seek(face.Current());
                faces.push_back({TopoDS::Face(face.Current()), place != nullptr ? *place : places.Extent()});
            }
        }
        const Body& body = bodies.emplace_back(Body{connectedShells(faces, modelSize)});
        if (!allClosed(body.shells)) {
            return std::nullopt;
        }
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
