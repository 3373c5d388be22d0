#pragma once

#include "core/study/study.h"

#include <vector>

namespace selvage {

/// Where a study's conditions and materials lie on its posed model.
struct Layout {
    /// For each condition, its faces in increasing order. In a stage there may be none.
    std::vector<std::vector<int>> faces;
    /// For each of the model's parts, an index into Study::bodies, or -1 for the study's own material.
    std::vector<int> bodies;
    /// For each probe, the parts that its `body` chooses.
    std::vector<std::vector<int>> probeParts;

    [[nodiscard]] const Material& materialOf(const Study& study, int part) const {
        const bool own = part >= 0 && part < std::ssize(bodies) && bodies[part] >= 0;
        return own ? study.bodies.at(bodies[part]).material : study.material;
    }
};

} // namespace selvage
