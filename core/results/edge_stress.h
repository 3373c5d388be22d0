#pragma once

#include "core/results/cell_contacts.h"

namespace selvage {

/// Replaces the samples on the faces' edges with what all the faces there say together.
///
/// On a sharp edge that is onSharpEdge(). A held face takes its neighbours' stress.
void reconcileEdges(std::vector<CellSamples>& cells, const std::vector<std::vector<CellContact>>& contacts,
                    const BoundaryField& field, double diagonal);

} // namespace selvage
