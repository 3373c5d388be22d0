#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace selvage {

struct LengthUnit {
    /// "mm", "m", "inch" and so on.
    std::string name;
    double millimeters = 1;
};

/// The unit with a symbol or a name, in any letter case and either spelling.
[[nodiscard]] std::optional<LengthUnit> lengthUnitNamed(std::string_view name);

/// The unit of a size. One that has no name is called by its size, such as "2.5 mm".
[[nodiscard]] LengthUnit lengthUnitOfSize(double millimeters);

} // namespace selvage
