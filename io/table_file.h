#pragma once

#include "core/verify/paper/data_table.h"

#include <string>

namespace selvage {

/// A header and a line for each row. A missing value is an empty field, and an infinite one is "inf".
[[nodiscard]] std::string formatCsv(const DataTable& table);

} // namespace selvage
