#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>

namespace selvage {

// Exact by definition. The extra digits of long double let "210 GPa" come out as exactly 210000 MPa.
inline constexpr long double metersPerInch = 0.0254L;
inline constexpr long double kilogramsPerPound = 0.45359237L;
inline constexpr long double standardGravity = 9.80665L;
inline constexpr long double newtonsPerPound = kilogramsPerPound * standardGravity;

/// In degrees Celsius.
inline constexpr double absoluteZero = -273.15;

/// Of length, force, time and temperature.
using UnitPowers = std::array<int, 4>;

struct Unit {
    /// In SI units.
    long double size = 1;
    UnitPowers powers{};
};

/// Reads a product of powers of units, such as "W/(m² K)". All that follows a slash divides, so "W/m K" and
/// "W/m/K" are the same. Nothing is returned if a symbol is unknown.
[[nodiscard]] std::optional<Unit> parseUnit(std::string_view text, bool poundIsMass);

struct WrittenQuantity {
    double number = 0;
    /// Empty if there is none.
    std::string unit;
};

/// Reads the number that a text begins with. Throws InputError if there is none or it is ambiguous.
[[nodiscard]] WrittenQuantity splitQuantity(std::string_view text);

} // namespace selvage
