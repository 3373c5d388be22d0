#pragma once

#include "core/analysis/solution.h"
#include "core/analysis/verify.h"
#include "io/tables/table.h"

namespace selvage {

/// Whether refinement ended short of the accuracy that was asked for.
[[nodiscard]] bool missedAccuracy(const Summary& summary);

/// One sentence on how far to trust a result that was asked to reach `accuracy`.
[[nodiscard]] std::string verdictOf(const Summary& summary, double accuracy);

/// Such as "0.42%".
[[nodiscard]] std::string formatPercent(double fraction);
/// The same, but "under 0.001%" for an estimated error too small to matter.
[[nodiscard]] std::string formatEstimate(double error);

/// The largest displacement and stress, the safety factor and the strain energy. A potential has none.
[[nodiscard]] Table peakTable(const Solution& solution);
[[nodiscard]] Table probeTable(const Solution& solution);
[[nodiscard]] Table probeStressTable(const Solution& solution);
/// A force of the size that deforms the body, even if the loads balance among themselves.
[[nodiscard]] double typicalForce(const Summary& summary);
/// The forces and moments, or the flows.
[[nodiscard]] Table reactionTable(const Solution& solution);

[[nodiscard]] Table accuracyTable(const Summary& summary, const DiscretizationSettings& settings);
[[nodiscard]] Table historyTable(const Solution& solution);
[[nodiscard]] Table verificationTable(const Verification& verification, const VerifySettings& settings);

} // namespace selvage
