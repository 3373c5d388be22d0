#pragma once

#include "core/geometry/model.h"
#include "io/cad/shells.h"

#include <string>

namespace selvage {

struct ConvertedFace {
    /// It has no loops if the CAD face has no area.
    Face face;
    /// Why the face could not be converted, as a clause; empty if it could.
    std::string failure;
};

/// One of a list of faces as the core needs it, with its neighbours as indices into that list.
/// Reads the shapes without changing them, so several threads may call it.
[[nodiscard]] ConvertedFace convertFace(const FaceList& faces, int index, const EdgeUses& uses,
                                        double modelSize);

} // namespace selvage
