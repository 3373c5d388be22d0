#pragma once

#include "core/results/solution.h"
#include "core/study/units.h"

#include <optional>
#include <string_view>
#include <vector>

namespace selvage {

/// A number that can be drawn, probed or exported at every point of a solution.
enum class ResultField {
    Displacement, ///< Its magnitude.
    DisplacementX,
    DisplacementY,
    DisplacementZ,
    VonMises,
    StressXx,
    StressYy,
    StressZz,
    StressXy,
    StressYz,
    StressZx,
    MaxPrincipal,
    MidPrincipal,
    MinPrincipal,
    SafetyFactor,   ///< The yield strength over the von Mises stress.
    StrengthFactor, ///< The Mohr-Coulomb shear strength over the shear stress, at the same mean stress.
    Potential,
    Flux, ///< Its magnitude.
    FluxX,
    FluxY,
    FluxZ
};

/// Safety and strength factors are cut off here, since they are infinite where there is no stress.
inline constexpr double maxShownFactor = 15;

/// The name in files and on the command line, such as "von_mises".
[[nodiscard]] const char* keyOf(ResultField field);
/// The name for people, such as "Von Mises stress".
[[nodiscard]] const char* labelOf(ResultField field);
[[nodiscard]] Dimension dimensionOf(ResultField field);
/// Whether small values are the dangerous ones, so that a colour scale should be reversed.
[[nodiscard]] bool lowIsCritical(ResultField field);

/// The fields that a study has, the one to show by default first. The factors need the material's strength.
[[nodiscard]] std::vector<ResultField> resultFields(const Study& study);
/// The study's field with this key, in any letter case. Throws InputError, listing its fields, if it has
/// none.
[[nodiscard]] ResultField findResultField(std::string_view key, const Study& study);

/// The field must be one of resultFields() of the study that `material` belongs to.
[[nodiscard]] double valueOf(ResultField field, const FieldValue& value, const Material& material);

[[nodiscard]] double vonMises(const Stress& stress);
/// From the most tensile to the most compressive.
[[nodiscard]] Vec3 principalStresses(const Stress& stress);

/// The yield strength over the largest von Mises stress, not cut off. Where that peak is singular, the
/// largest stress clear of singular edges stands for it. Nothing without a yield strength or any stress.
[[nodiscard]] std::optional<double> leastSafetyFactor(const Solution& solution);

} // namespace selvage
