#include "core/basis/separate_supports.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace selvage {
namespace {

/// Boxes this close, against the size of a span, meet but for rounding and the CAD model's tolerance.
constexpr double meeting = 1e-5;

bool meet(const Box2& a, const Box2& b, const Vec2& spanSizes) {
    return Box2(a.min() - meeting * spanSizes, a.max() + meeting * spanSizes).intersects(b);
}

/// The spans, in groups that hang together.
std::vector<std::vector<int>> connectedParts(const FaceBasis& basis, std::vector<int> spans) {
    std::vector<std::vector<int>> parts;
    for (auto first = spans.begin(); first != spans.end();) {
        auto end = first + 1;
        for (auto reached = first; reached != end; ++reached) {
            const Span& span = basis.spans[*reached];
            end = std::partition(end, spans.end(), [&](int other) {
                return meet(span.frame, basis.spans[other].frame, span.box.sizes());
            });
        }
        std::sort(first, end);
        parts.emplace_back(first, end);
        first = end;
    }
    return parts;
}

} // namespace

std::vector<std::vector<Cell>> piecesApart(std::vector<Cell> cells, const Box2& span) {
    std::vector<Box2> bounds(cells.size());
    std::ranges::transform(cells, bounds.begin(), &Cell::bounds);
    // Each cell's piece is named after its first cell, whose bounds grow to those of the piece.
    std::vector<int> pieceOf(cells.size());
    std::iota(pieceOf.begin(), pieceOf.end(), 0);
    for (bool joined = true; std::exchange(joined, false);) {
        for (int a = 0; a < std::ssize(cells); ++a) {
            for (int b = a + 1; b < std::ssize(cells) && pieceOf[a] == a; ++b) {
                if (pieceOf[b] == b && meet(bounds[a], bounds[b], span.sizes())) {
                    bounds[a].extend(bounds[b]);
                    std::ranges::replace(pieceOf, b, a);
                    joined = true;
                }
            }
        }
    }
    std::vector<std::vector<Cell>> pieces(cells.size());
    for (int c = 0; c < std::ssize(cells); ++c) {
        pieces[pieceOf[c]].push_back(std::move(cells[c]));
    }
    std::erase_if(pieces, [](const std::vector<Cell>& piece) { return piece.empty(); });
    return pieces;
}

void separateSupports(FaceBasis& basis, SplineHierarchy& hierarchy) {
    const int originals = static_cast<int>(basis.functions.size());
    for (int f = 0; f < originals; ++f) {
        std::vector<std::vector<int>> parts = connectedParts(basis, hierarchy.spansOfFunction[f]);
        if (parts.size() < 2) {
            continue;
        }
        const auto distanceOf = [&](int s) {
            return basis.spans[s].frame.squaredExteriorDistance(basis.functions[f].anchor);
        };
        std::ranges::stable_sort(parts, {}, [&](const std::vector<int>& part) {
            return distanceOf(std::ranges::min(part, {}, distanceOf));
        });
        hierarchy.spansOfFunction[f] = std::move(parts.front());
        for (auto part = parts.begin() + 1; part != parts.end(); ++part) {
            for (const int s : *part) {
                std::ranges::replace(basis.spans[s].splines.indices, f,
                                     static_cast<int>(basis.functions.size()));
            }
            basis.functions.push_back(basis.functions[f]);
            hierarchy.spansOfFunction.push_back(std::move(*part));
            ++hierarchy.copies;
        }
    }
}

} // namespace selvage
