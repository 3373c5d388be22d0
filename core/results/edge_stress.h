#pragma once

#include "core/results/cell_contacts.h"

namespace selvage {

/// Replaces the samples on the faces' edges with what all the faces there say together.
///
/// Fields jump a little from face to face, so a slope across an edge is the least accurate of all. On a sharp
/// edge the two faces' tractions give every component but that
/// along the edge, which follows from the strain along it. A held face takes its neighbours' stress.
void reconcileEdges(std::vector<CellSamples>& cells, const std::vector<std::vector<CellContact>>& contacts,
                    const BoundaryField& field);

} // namespace selvage
