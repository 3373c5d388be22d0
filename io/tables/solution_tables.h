#pragma once

#include "core/results/solution.h"
#include "io/tables/table.h"

namespace selvage {

// Which tables the terminal and the report show, and in what order. Some have no rows.

/// What decides a design: the load cases or stages, the largest values, the parts and the overstressed rock.
[[nodiscard]] std::vector<Table> leadingTables(const Solution& solution);
/// The probes, lines, reactions and joints of every load case or stage.
[[nodiscard]] std::vector<Table> detailTables(const Solution& solution);

/// What a reader must know beside the verdict, with the warnings that only other load cases or stages have.
[[nodiscard]] std::vector<std::string> remarksOn(const Solution& solution);
/// The verdicts on its other load cases or stages, and on its heat study, if they missed the accuracy
/// and its own verdict does not say so.
[[nodiscard]] std::vector<std::string> shortfallsElsewhere(const Solution& solution);

} // namespace selvage
