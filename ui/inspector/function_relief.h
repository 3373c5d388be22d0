#pragma once

#include "ui/inspector/inspected_face.h"

#include <array>
#include <vector>

namespace selvage {

enum class FunctionForm { Conventional, Extended };

/// A function's value in one form. A function that carries no unknown has only its conventional form.
[[nodiscard]] double valueOf(const FaceBasis& basis, int function, FunctionForm form, const Vec2& uv);

/// A function in both forms, sampled over the trimmed cells around its support.
struct FunctionRelief {
    struct Facet {
        /// Counter-clockwise.
        std::array<Vec2, 4> uv;
        /// For each form.
        std::array<std::array<double, 4>, 2> heights;
        /// Whether the side from each corner to the next lies on the outline of a cell.
        std::array<bool, 4> onOutline;
    };

    FunctionRelief(const InspectedFace& face, int function);

    [[nodiscard]] Interval rangeOf(FunctionForm form) const;

    Box2 region;
    /// The spans of the region.
    std::vector<Box2> floor;
    std::vector<Facet> facets;
};

} // namespace selvage
