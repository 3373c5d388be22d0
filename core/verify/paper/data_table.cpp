#include "core/verify/paper/data_table.h"

#include <algorithm>

namespace selvage {

const TableEntry& DataTable::entry(const TableRow& row, std::string_view column) const {
    return row.at(std::find(columns.begin(), columns.end(), column) - columns.begin());
}

double DataTable::number(const TableRow& row, std::string_view column) const {
    return std::get<double>(entry(row, column));
}

std::vector<double> DataTable::numbers(std::string_view column) const {
    std::vector<double> values;
    values.reserve(rows.size());
    for (const TableRow& row : rows) {
        values.push_back(number(row, column));
    }
    return values;
}

DataTable DataTable::where(std::string_view column, const TableEntry& value) const {
    DataTable matching{columns};
    std::copy_if(rows.begin(), rows.end(), std::back_inserter(matching.rows),
                 [&](const TableRow& row) { return entry(row, column) == value; });
    return matching;
}

std::vector<TableEntry> DataTable::distinct(std::string_view column) const {
    std::vector<TableEntry> values;
    for (const TableRow& row : rows) {
        if (std::find(values.begin(), values.end(), entry(row, column)) == values.end()) {
            values.push_back(entry(row, column));
        }
    }
    return values;
}

} // namespace selvage
