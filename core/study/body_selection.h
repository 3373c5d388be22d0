#pragma once

#include "core/study/study.h"

#include <optional>
#include <string>
#include <vector>

namespace selvage {

/// Resolves selectors of solids on a model with parts, which must outlive it and be in the selectors' units.
class BodyFinder {
public:
    explicit BodyFinder(const Model& model) : model_(&model) {}

    /// The file's solids, from 0 and in increasing order. Throws InputError if there is none.
    [[nodiscard]] std::vector<int> solids(const BodySelector& selector);
    /// The parts that lie in those solids, in increasing order.
    [[nodiscard]] std::vector<int> parts(const BodySelector& selector);

private:
    [[nodiscard]] std::vector<int> solidsAt(const Vec3& point);

    const Model* model_;
    /// Made when a point first needs them.
    std::optional<NearestPointSearch> search_;
    Box3 bounds_;
};

/// The solid's name in the CAD file, or "part 2".
[[nodiscard]] std::string solidName(const Model& model, int solid);

/// For each part, an index into Study::bodies, or -1. Throws InputError if a solid is given two materials, if
/// solids of different materials overlap, or if the study needs parts and the model has none.
[[nodiscard]] std::vector<int> bodiesOfParts(const Study& study, const Model& model, BodyFinder& finder);

} // namespace selvage
