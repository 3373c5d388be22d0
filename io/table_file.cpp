#include "io/table_file.h"

#include "core/study/units.h"
#include "io/csv_file.h"

#include <cmath>

namespace selvage {
namespace {

std::string csvField(const TableEntry& entry) {
    constexpr int digits = 12;
    if (const auto* text = std::get_if<std::string>(&entry)) {
        // A plain word needs no quotes, and scripts that split lines at commas are happier without.
        const bool plain = text->find_first_not_of("abcdefghijklmnopqrstuvwxyz_") == std::string::npos;
        return plain ? *text : csvText(*text);
    }
    const double number = std::get<double>(entry);
    return std::isnan(number) ? "" : formatNumber(number, digits);
}

} // namespace

std::string formatCsv(const DataTable& table) {
    std::string text;
    const auto addLine = [&](const auto& entries) {
        for (std::size_t column = 0; column < entries.size(); ++column) {
            text += csvField(entries[column]) + (column + 1 < entries.size() ? "," : "\n");
        }
    };
    addLine(table.columns);
    for (const TableRow& row : table.rows) {
        addLine(row);
    }
    return text;
}

} // namespace selvage
