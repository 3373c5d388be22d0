#pragma once

#include "core/geometry/model.h"

#include <map>
#include <vector>

namespace selvage {

// These leave each edge whose neighbour has changed Open, for relink(). They return, for each face of the
// changed model, the index that it or its whole had before.

/// The loops of one connected face: the outer one, then its holes.
using Outline = std::vector<TrimLoop>;

/// Drops the other faces.
std::vector<int> keepFaces(Model& model, const std::vector<bool>& kept);

/// Replaces some faces by pieces of them. The first piece keeps the face's index, and the others are appended
/// in order. A face's twin, which must not be listed too, is divided in the same way.
std::vector<int> divideFaces(Model& model, const std::map<int, std::vector<Outline>>& pieces);

/// Adds the faces of another model, whose neighbours and twins are its own.
void appendFaces(Model& model, std::vector<Face> faces);

/// Whether a face's twin is a copy of it, rather than its mirror image.
[[nodiscard]] bool twinIsCopy(const Model& model, int face);

} // namespace selvage
