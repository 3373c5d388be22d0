#pragma once

#include "core/linalg/team.h"

namespace selvage {

/// An LU decomposition by ScaLAPACK, whose blocks are dealt out over all ranks. The team must outlive it.
[[nodiscard]] Factors scalapackFactors(const Team& team, int unknowns, const EquationSource& equations,
                                       const Progress& progress);

} // namespace selvage
