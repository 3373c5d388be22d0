#pragma once

#include <string>
#include <string_view>
#include <type_traits>
#include <variant>
#include <vector>

namespace selvage {

/// Text, or a number; NaN stands for no value.
using TableEntry = std::variant<double, std::string>;
using TableRow = std::vector<TableEntry>;

/// A row of texts and of numbers of any type.
template <typename... Values>
[[nodiscard]] TableRow tableRow(const Values&... values) {
    const auto entry = []<typename Value>(const Value& value) -> TableEntry {
        if constexpr (std::is_arithmetic_v<Value>) {
            return static_cast<double>(value);
        } else {
            return std::string(value);
        }
    };
    return {entry(values)...};
}

/// Named columns of results.
struct DataTable {
    std::vector<std::string> columns;
    std::vector<TableRow> rows;
    /// Whole sentences about rows that are missing or that cannot be trusted.
    std::vector<std::string> warnings;

    /// These throw std::out_of_range if there is no such column.
    [[nodiscard]] const TableEntry& entry(const TableRow& row, std::string_view column) const;
    [[nodiscard]] double number(const TableRow& row, std::string_view column) const;
    [[nodiscard]] std::vector<double> numbers(std::string_view column) const;
    /// The rows that have this value in a column.
    [[nodiscard]] DataTable where(std::string_view column, const TableEntry& value) const;
    /// The values of a column, each once, in the order in which they first appear.
    [[nodiscard]] std::vector<TableEntry> distinct(std::string_view column) const;
};

} // namespace selvage
