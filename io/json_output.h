#pragma once

#include "core/results/solution.h"
#include "core/study/inspection.h"
#include "core/verify/paper/data_table.h"
#include "core/verify/verify.h"
#include "io/text/json.h"

namespace selvage {

// What the commands print for other programs. docs/command-line.md lists the keys; they are promises.

[[nodiscard]] Json inspectionJson(const Model& model, const Discretization& discretization,
                                  const Inspection& inspection);
[[nodiscard]] Json solutionJson(const Solution& solution);
[[nodiscard]] Json verificationJson(const Verification& verification, const VerifySettings& settings);
/// One of the paper's studies, with an object for each row.
[[nodiscard]] Json dataTableJson(const std::string& study, const DataTable& table);

} // namespace selvage
