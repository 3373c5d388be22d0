#pragma once

#include "io/cad/shape_tree.h"
#include "io/cad/shells.h"

#include <string>
#include <vector>

namespace selvage {

/// What the file calls each of the bodies that were found in its shapes: the name of the innermost product or
/// group that holds this body alone; else the name that the solid or all its faces have; else that of the
/// innermost product or group that holds it. Empty if it has none of these.
[[nodiscard]] std::vector<std::string> namesOfBodies(const std::vector<Body>& bodies,
                                                     const PlacedShapes& placed);

} // namespace selvage
