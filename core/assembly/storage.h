#pragma once

#include "core/kernel/constraint.h"
#include "core/kernel/medium.h"
#include "core/linalg/linear_system.h"
#include "core/linalg/team.h"

#include <span>

namespace selvage {

struct TrialSpace;

/// Whether collocation leaves the far field to a DistantProduct.
[[nodiscard]] bool leavesFarFieldUnstored(double unknowns, const Medium& medium,
                                          std::span<const Constraint> constraints);

/// Stores this rank's share of a matrix of single points, in whichever way suits its size. The team must
/// outlive the system.
[[nodiscard]] std::unique_ptr<LinearSystem> storeBlocks(const BlockMatrix& matrix, Domain domain,
                                                        bool unstored, const Team& team,
                                                        const Progress& progress);

/// Integrates and stores the equations, and gives the correction its entries and soft modes. The system's
/// vectors have entries for frozen functions too: they are ignored, and come back as zero. `amplification` is
/// as Weighting's.
[[nodiscard]] std::unique_ptr<LinearSystem> assembleEquations(const TrialSpace& space, bool unstored,
                                                              double amplification, Correction& correction,
                                                              const Team& team, const Progress& progress);

} // namespace selvage
