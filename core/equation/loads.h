#pragma once

#include "core/equation/problem.h"
#include "core/study/study.h"

#include <vector>

namespace selvage {

/// The traction, or in its first component the flux, that one condition applies.
struct Load {
    Vec3 uniform = Vec3::Zero();
    /// Times the normal out of the domain.
    Mat3 stress = Mat3::Zero();
    /// Crossed with the arm from `pivot`.
    Vec3 twist = Vec3::Zero();
    Vec3 pivot = Vec3::Zero();

    [[nodiscard]] Vec3 at(const Vec3& position, const Vec3& normal) const {
        return uniform + stress * normal + twist.cross(position - pivot);
    }
};

/// A study's conditions, laid on the faces of its model.
struct Loading {
    /// Without its free motions.
    Problem problem;
    /// One for each condition.
    std::vector<std::vector<int>> faces;
    std::vector<Load> loads;
    /// The stress before any excavation.
    Mat3 inSitu = Mat3::Zero();
    std::vector<std::string> warnings;
    /// The constant that the conditions are counted from; see countedFromDatum().
    Vec3 datum = Vec3::Zero();
};

/// The model is in the study's units. Throws InputError if the conditions do not fit it.
[[nodiscard]] Loading applyConditions(const Study& study, const std::shared_ptr<const Model>& model,
                                      const Vec3& center);

[[nodiscard]] Mat3 tensorOf(const Stress& stress);
[[nodiscard]] Stress componentsOf(const Mat3& tensor);

} // namespace selvage
