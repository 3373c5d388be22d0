#include "io/cad/length_unit.h"

#include <array>
#include <charconv>
#include <cmath>

namespace selvage {
namespace {

struct KnownLength {
    std::array<std::string_view, 4> names;
    double millimeters;
};

constexpr std::array<KnownLength, 12> knownLengths{{
    {{"mm", "millimetre", "millimeter"}, 1},
    {{"m", "metre", "meter"}, 1000},
    {{"cm", "centimetre", "centimeter"}, 10},
    {{"km", "kilometre", "kilometer"}, 1e6},
    {{"µm", "um", "micron", "micrometre"}, 1e-3},
    {{"nm", "nanometre", "nanometer"}, 1e-6},
    {{"inch", "in", "inches"}, 25.4},
    {{"foot", "ft", "feet"}, 304.8},
    {{"yard", "yd"}, 914.4},
    {{"mile", "mi"}, 1609344},
    {{"mil", "thou"}, 0.0254},
    {{"microinch", "uin"}, 2.54e-5},
}};

} // namespace

std::optional<LengthUnit> lengthUnitNamed(std::string_view name) {
    std::string lower;
    for (const char letter : name) {
        if (letter != ' ') {
            lower += letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
        }
    }
    for (const KnownLength& known : knownLengths) {
        for (const std::string_view spelling : known.names) {
            if (!spelling.empty() &&
                (lower == spelling || (spelling.size() > 2 && lower == std::string(spelling) + 's'))) {
                return LengthUnit{std::string(known.names[0]), known.millimeters};
            }
        }
    }
    return std::nullopt;
}

LengthUnit lengthUnitOfSize(double millimeters) {
    constexpr double rounding = 1e-5;
    for (const KnownLength& known : knownLengths) {
        if (std::abs(millimeters / known.millimeters - 1) < rounding) {
            return {std::string(known.names[0]), millimeters};
        }
    }
    std::array<char, 32> digits{};
    char* end = std::to_chars(digits.begin(), digits.end(), millimeters, std::chars_format::general, 6).ptr;
    return {std::string(digits.data(), end) + " mm", millimeters};
}

} // namespace selvage
