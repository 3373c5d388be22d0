#pragma once

#include "core/study/study.h"
#include "core/verify/paper/data_table.h"

namespace selvage {

/// Solves a study with and without extension, on the same knots: those of its span size, or else those from
/// which refinement starts. A study with no conditions is replaced by verify(), whose true error is known.
/// The model is in millimetres. A scheme that cannot be solved leaves a warning and no values.
///
/// A row for each quantity. Columns: its name, extended, conventional, and their ratio.
[[nodiscard]] DataTable compareSchemes(const Study& study, const Model& model, const Progress& progress = {});

} // namespace selvage
