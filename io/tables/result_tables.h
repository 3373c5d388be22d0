#pragma once

#include "core/results/solution.h"
#include "core/verify/verify.h"
#include "io/tables/table.h"

namespace selvage {

/// The largest values with their uncertainties, the least factors and the strain energy.
[[nodiscard]] Table peakTable(const Solution& solution);
[[nodiscard]] Table hotSpotTable(const Solution& solution);
[[nodiscard]] Table probeTable(const Solution& solution);
[[nodiscard]] Table probeStressTable(const Solution& solution);

/// Such as "degree 2", or "degrees 2 to 4": refinement may raise a face's degree above the study's.
[[nodiscard]] std::string formatDegrees(std::span<const FaceGrid> grids);
[[nodiscard]] std::vector<FaceGrid> gridsOf(const Solution& solution);

[[nodiscard]] Table accuracyTable(const Summary& summary, const DiscretizationSettings& settings);
[[nodiscard]] Table accuracyTable(const Solution& solution);
[[nodiscard]] Table historyTable(const Solution& solution);
[[nodiscard]] Table verificationTable(const Verification& verification, const VerifySettings& settings);

/// The decisive peak of each pass, less its place; zero for a pass that does not hold it.
[[nodiscard]] std::vector<Peak> peaksByPass(const Summary& summary);

} // namespace selvage
