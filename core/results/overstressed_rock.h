#pragma once

#include "core/results/field_evaluator.h"

#include <array>
#include <optional>
#include <vector>

namespace selvage {

/// The rock whose strength factor is below 1. The analysis is elastic: rock that fails sheds none of its
/// stress, so the zone that really yields may be larger.
struct OverstressedRock {
    /// The surface within the rock on which the factor is 1. It is open where the zone meets a wall.
    std::vector<Vec3> vertices;
    /// Counter-clockwise as seen from the sound rock.
    std::vector<std::array<int, 3>> triangles;
    /// Zero if all the rock is sound.
    double volume = 0;
    /// The greatest distance from the nearest wall or the ground, and the point that has it.
    double depth = 0;
    Vec3 deepest = Vec3::Zero();
    /// It goes on beyond rockRoundWorks(), so the volume and the depth are lower bounds.
    bool cutOff = false;
};

/// Nothing unless the domain is exterior and the study's own material has a rock's strength. Linings are no
/// part of it. It evaluates about ten thousand points.
[[nodiscard]] std::optional<OverstressedRock>
overstressedRock(const Solution& solution, const FieldEvaluator& evaluator, const Progress& progress = {});

} // namespace selvage
