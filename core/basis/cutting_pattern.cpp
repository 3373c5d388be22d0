#include "core/basis/cutting_pattern.h"

#include <algorithm>
#include <cmath>

namespace selvage {
namespace {

/// As a share of the span's frame. It hides the gaps that CAD models have between their curves.
constexpr double shortestEdge = 1e-4;

/// A stretch of an outline that has the face on its left, in shares of the span's frame.
struct OutlinePiece {
    Vec2 start;
    Vec2 end;
    Vec2 startDirection;
    Vec2 endDirection;
};

/// The stretch of a cell's outline between two of its corners.
OutlinePiece pieceOf(const Cell& cell, const Box2& frame, const Vec2& from, const Vec2& to) {
    constexpr double tangentStep = 1e-4;
    const auto at = [&](double share) -> Vec2 {
        return (cell.at(from + share * (to - from)) - frame.min()).cwiseQuotient(frame.sizes());
    };
    return {at(0), at(1), (at(tangentStep) - at(0)).normalized(), (at(1) - at(1 - tangentStep)).normalized()};
}

/// What is left of the cells' sides of constant u once those that face each other have cancelled.
void addUnsharedSides(std::vector<OutlinePiece>& outline, std::vector<OutlinePiece> sides) {
    while (!sides.empty()) {
        const double u = sides.front().start.x();
        const auto others = std::partition(sides.begin(), sides.end(), [&](const OutlinePiece& side) {
            return std::abs(side.start.x() - u) < shortestEdge;
        });
        // Going up, a side adds one to the count from its start and takes one away at its end; one that
        // runs down does the same, and so counts as minus one.
        std::vector<std::pair<double, int>> steps;
        for (auto side = sides.begin(); side != others; ++side) {
            steps.insert(steps.end(), {{side->start.y(), 1}, {side->end.y(), -1}});
        }
        std::sort(steps.begin(), steps.end());
        int count = 0;
        for (std::size_t i = 0; i + 1 < steps.size(); ++i) {
            count += steps[i].second;
            const Vec2 low(u, steps[i].first);
            const Vec2 high(u, steps[i + 1].first);
            const Vec2 direction(0, count > 0 ? 1 : -1);
            if (count != 0) {
                outline.push_back({count > 0 ? low : high, count > 0 ? high : low, direction, direction});
            }
        }
        sides.erase(sides.begin(), others);
    }
}

std::vector<OutlinePiece> outlineOf(const Span& span) {
    std::vector<OutlinePiece> outline;
    std::vector<OutlinePiece> sides;
    for (const Cell& cell : span.cells) {
        if (cell.band.from == 0) {
            outline.push_back(pieceOf(cell, span.frame, {0, 0}, {1, 0}));
        }
        if (cell.band.to == 1) {
            outline.push_back(pieceOf(cell, span.frame, {1, 1}, {0, 1}));
        }
        sides.push_back(pieceOf(cell, span.frame, {1, 0}, {1, 1}));
        sides.push_back(pieceOf(cell, span.frame, {0, 1}, {0, 0}));
    }
    addUnsharedSides(outline, std::move(sides));
    std::erase_if(outline,
                  [](const OutlinePiece& piece) { return (piece.end - piece.start).norm() < shortestEdge; });
    return outline;
}

} // namespace

int edgeCount(const Span& span) {
    // The cosine of three degrees: a lesser turn is no corner.
    constexpr double straight = 0.9986;
    if (span.cells.empty() || !(span.frame.volume() > 0)) {
        return 0;
    }
    std::vector<OutlinePiece> unvisited = outlineOf(span);
    int edges = 0;
    while (!unvisited.empty()) {
        OutlinePiece current = unvisited.back();
        int corners = 0;
        // The loop's first piece stays last in the list until the walk comes back to it.
        for (bool closed = false; !closed;) {
            const auto next = std::min_element(
                unvisited.begin(), unvisited.end(), [&](const OutlinePiece& a, const OutlinePiece& b) {
                    return (a.start - current.end).squaredNorm() < (b.start - current.end).squaredNorm();
                });
            corners += current.endDirection.dot(next->startDirection) < straight ? 1 : 0;
            closed = next + 1 == unvisited.end();
            current = *next;
            unvisited.erase(next);
        }
        edges += std::max(corners, 1);
    }
    return edges;
}

} // namespace selvage
