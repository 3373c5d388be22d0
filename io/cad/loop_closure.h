#pragma once

#include "io/cad/trim_loops.h"

namespace selvage {

/// Puts directed curves head to tail, in as many loops as they form. Gaps between them remain.
[[nodiscard]] std::vector<TrimLoop> chainLoops(std::vector<TrimCurve> curves, const NurbsSurface& surface,
                                               const ParameterScale& scale);

/// Closes small gaps by moving the curves' ends, keeping parameter lines exact, and large ones with lines.
void closeLoop(TrimLoop& loop, const NurbsSurface& surface, const ParameterScale& scale);

} // namespace selvage
