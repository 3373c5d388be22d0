#pragma once

#include "core/geometry/face_replacement.h"
#include "core/geometry/level_set.h"

#include <span>
#include <vector>

namespace selvage {

/// A connected piece of a face, on the same surface and in the same parameters.
struct FacePiece {
    Outline outline;
    bool inside = false;
};

struct SplitSettings {
    /// A length: what is no farther than this outside counts as inside, and a shallower cut is not made.
    double tolerance = 0;
    /// A piece with less than this share of the face is left joined to the piece beside it.
    double leastShare = 0;
};

/// Divides a face into what lies inside all of some level sets, and the rest. A face that lies on one side is
/// one piece, with its own loops. The new edges are Open. Throws InputError if the cut cannot be followed.
[[nodiscard]] std::vector<FacePiece> splitFace(const Face& face, std::span<const LevelSet> sets,
                                               const SplitSettings& settings);

/// Splits some faces of a model, which is then left for relink(). A face and its twin are split alike.
struct ModelSplit {
    /// For each face of the changed model: the index that it or its whole had before,
    std::vector<int> sources;
    /// and whether it is one of those faces, or a piece of one, and lies inside.
    std::vector<bool> inside;
};
ModelSplit splitFaces(Model& model, std::span<const int> faces, std::span<const LevelSet> sets,
                      const SplitSettings& settings);

} // namespace selvage
