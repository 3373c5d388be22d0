#pragma once

#include "core/basis/face_basis.h"

#include <QString>

#include <memory>
#include <optional>
#include <vector>

namespace selvage {

/// A face and its basis, with what the pictures need to know of them. It keeps both alive.
struct InspectedFace {
    InspectedFace(std::shared_ptr<const Face> face, std::shared_ptr<const FaceBasis> basis);

    std::shared_ptr<const Face> face;
    std::shared_ptr<const FaceBasis> basis;
    /// The domain of the knots.
    Box2 domain;
    /// The drawn length of a unit of u and of v. It follows the model, but widens a face too thin to read.
    Vec2 stretch;
    /// edgeCount() of each span that is cut, and 0 for the others.
    std::vector<int> edges;

    /// The function that has its anchor nearest, exterior ones aside.
    [[nodiscard]] std::optional<int> nearestFunction(const Vec2& uv) const;
    /// The absorbing functions of a degenerate one, or those that a kept one absorbed, with their weights.
    [[nodiscard]] std::vector<ExtensionWeight> partnersOf(int function) const;
    /// A box around the support of a function, its partners' anchors and the supports that it absorbed.
    [[nodiscard]] Box2 surroundingsOf(int function) const;

    /// Such as "B(3, 4)"; primes mark the levels of a local refinement.
    [[nodiscard]] QString nameOf(int function) const;
    /// A heading, then short lines.
    [[nodiscard]] QString describeFunction(int function) const;
    /// The same for the span at a point; empty outside the domain.
    [[nodiscard]] QString describePoint(const Vec2& uv) const;
    /// What became of a function and why, in sentences.
    [[nodiscard]] QString explain(int function) const;
};

using SharedFace = std::shared_ptr<const InspectedFace>;

} // namespace selvage
