#pragma once

#include "core/geometry/face_level.h"

#include <optional>
#include <span>
#include <vector>

namespace selvage {

/// A line of a face's chart along which a level set is zero, with the inside on its left.
class Contour {
public:
    /// Follows the line from near `start` until it comes to one of `ends`. Nothing if it leaves the chart, or
    /// meets a point at which it has no direction. The level must outlive the contour.
    [[nodiscard]] static std::optional<Contour> trace(const FaceLevel& level, const Vec2& start,
                                                      std::span<const Vec2> ends);

    /// The index of the end that it came to.
    [[nodiscard]] int endIndex() const { return endIndex_; }
    /// Whether a point at which the level set is zero lies on this line, rather than on another.
    [[nodiscard]] bool passes(const Vec2& point) const;
    /// The line in the face's parameters, in a few smooth pieces. Its ends are moved to the given points of
    /// the chart, which are near them.
    [[nodiscard]] NurbsCurve curve(const Vec2& from, const Vec2& to) const;

private:
    struct Node {
        Vec2 point;
        /// The line's direction. The two differ on a crease.
        Vec2 arriving;
        Vec2 leaving;
        /// Along the line.
        double distance = 0;
        bool onCrease = false;
    };

    explicit Contour(const FaceLevel& level) : level_(&level) {}
    /// Adds a node at `target`, or at a crease before it. False if the line bends too much on the way.
    bool stepTo(const Vec2& target);
    [[nodiscard]] Vec2 pointAt(double distance) const;
    [[nodiscard]] bool isStraight(const Vec2& from, const Vec2& to) const;

    const FaceLevel* level_;
    std::vector<Node> nodes_;
    int endIndex_ = -1;
};

} // namespace selvage
