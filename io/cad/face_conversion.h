#pragma once

#include "core/geometry/model.h"
#include "io/cad/shells.h"

#include <functional>
#include <string>

namespace selvage {

struct ConvertedFace {
    /// It has no loops if the CAD face has no area.
    Face face;
    /// Why the face could not be converted, as a clause; empty if it could.
    std::string failure;
};

/// Gives the `neighbor` of the curves along an edge that two faces share.
using EdgeLabel = std::function<int(const TopoDS_Edge&)>;

/// One of a list of faces as the core needs it, with its neighbours as indices into that list unless there is
/// a `label`. Reads the shapes without changing them, so several threads may call it.
[[nodiscard]] ConvertedFace convertFace(const FaceList& faces, int index, const EdgeUses& uses,
                                        double modelSize, const EdgeLabel& label = {});

} // namespace selvage
