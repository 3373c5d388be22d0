#include "io/cad/body_names.h"

#include <TopExp.hxx>

#include <algorithm>
#include <array>
#include <map>

namespace selvage {
namespace {

/// The best first.
enum NameRank { SoleMember, OwnName, SharedGroup, NameRanks };

std::vector<int> placesIn(const TopoDS_Shape& shape, const TopTools_IndexedMapOfShape& all) {
    TopTools_IndexedMapOfShape faces;
    TopExp::MapShapes(shape, TopAbs_FACE, faces);
    std::vector<int> places;
    for (int i = 1; i <= faces.Extent(); ++i) {
        places.push_back(all.FindIndex(faces(i)));
    }
    return places;
}

} // namespace

std::vector<std::string> namesOfBodies(const std::vector<Body>& bodies, const PlacedShapes& placed) {
    TopTools_IndexedMapOfShape all;
    TopExp::MapShapes(placed.shape, TopAbs_FACE, all);
    std::vector<FaceList> faces;
    // Solids may share a face.
    std::vector<std::vector<int>> bodiesAt(all.Extent() + 1);
    for (const Body& body : bodies) {
        for (const PlacedFace& face : faces.emplace_back(body.faces())) {
            bodiesAt[face.place].push_back(static_cast<int>(faces.size()) - 1);
        }
    }

    std::vector<std::array<std::string, NameRanks>> candidates(bodies.size());
    std::vector<std::map<std::string, std::size_t>> facesCalled(bodies.size());
    for (const NamedShape& named : placed.names) {
        std::map<int, std::size_t> held;
        for (const int place : placesIn(named.shape, all)) {
            for (const int body : bodiesAt[place]) {
                ++held[body];
            }
        }
        for (const auto& [body, count] : held) {
            const std::size_t total = named.isGroup ? count : facesCalled[body][named.name] += count;
            const NameRank rank = !named.isGroup ? OwnName : held.size() == 1 ? SoleMember : SharedGroup;
            if (total >= faces[body].size() && candidates[body][rank].empty()) {
                candidates[body][rank] = named.name;
            }
        }
    }

    std::vector<std::string> names;
    for (const auto& ranked : candidates) {
        const auto best = std::ranges::find_if_not(ranked, &std::string::empty);
        names.push_back(best != ranked.end() ? *best : std::string());
    }
    return names;
}

} // namespace selvage
