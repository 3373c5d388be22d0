#pragma once

#include "core/results/solution.h"
#include "io/tables/table.h"

#include <string_view>

namespace selvage {

// A variant is one of a study's load cases or stages. These tables have no rows for a study with neither.

/// "load case" or "stage".
[[nodiscard]] std::string variantNoun(const Study& study);
/// The variant with this name, in any letter case, or else with this number from 1. Throws InputError,
/// listing the study's, if there is none.
[[nodiscard]] int findVariant(const Study& study, std::string_view name);
/// One sentence that says which variant a solution repeats; empty if it has none.
[[nodiscard]] std::string variantRemark(const Solution& solution);

/// A row for each load, and a column of factors for each case.
[[nodiscard]] Table loadFactorTable(const Study& study);
/// What each stage digs.
[[nodiscard]] Table stageTable(const Study& study);

/// A row for each variant: its largest values, its least factors and its estimated error.
[[nodiscard]] Table variantTable(const Solution& solution);
/// The rows that a table has in each variant, behind a column with the variant's name. For a solution with no
/// variants, its own table.
[[nodiscard]] Table acrossVariants(const Solution& solution, Table (*tableOf)(const Solution&));

} // namespace selvage
