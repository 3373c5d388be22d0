#pragma once

#include "core/verify/paper/data_table.h"
#include "core/verify/paper/interpolation_problem.h"
#include "core/verify/paper/paper_options.h"

namespace selvage {

/// The range of trims that the paper studies.
inline constexpr Interval paperTrims{0.5, 1};

/// Trims above `range.from` and up to `range.to`, on uniform knots over [-1, 1]. They are `perSpan` to a
/// span, with more that close in on each knot and each span's middle, where the anchors are.
[[nodiscard]] std::vector<double> sweptTrims(Interval range, int spans, int perSpan);

/// Columns: scheme, degree, trim, stable, degenerate, unknowns, condition, error.
[[nodiscard]] DataTable intervalStudy(const PaperOptions& options, const Progress& progress = {},
                                      int spans = paperSpans);

/// The same columns, in two variables.
[[nodiscard]] DataTable squareStudy(const PaperOptions& options, const Progress& progress = {},
                                    int spans = paperSpans, TrimShape shape = TrimShape::Corner);

/// One knot moves from 0.5 to 0.75, through the trimmed span (trim 0.51) or the donor span (trim 0.8).
/// In the `adaptive` variant the span after the donor is halved while it is more than three times as long.
/// Columns: variant, degree, trim, knot, mesh_ratio, condition, error.
[[nodiscard]] DataTable nonUniformStudy(const PaperOptions& options);

} // namespace selvage
