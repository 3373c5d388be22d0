#include "core/study/units.h"
#include "tests/fuzz/fuzzing.h"

#include <cmath>

using namespace selvage;

namespace {

void tryQuantity(std::string_view bytes) {
    if (bytes.empty()) {
        return;
    }
    constexpr int dimensions = static_cast<int>(Dimension::Expansion) + 1;
    const auto choice = static_cast<std::uint8_t>(bytes[0]);
    const auto dimension = static_cast<Dimension>(choice % dimensions);
    const auto units = static_cast<UnitSystem>(choice / dimensions % 3);
    const double value = parseQuantity(bytes.substr(1), dimension, units);
    expect(std::isfinite(value), "a quantity is finite");
    const double again = parseQuantity(formatQuantity(value, dimension, units, 17), dimension, units);
    expect(std::abs(again - value) <= 1e-15 * std::abs(value), "a printed quantity reads back the same");
}

} // namespace

SELVAGE_FUZZER(tryQuantity)
