#include "core/adapt/strips.h"

#include <algorithm>
#include <map>

namespace selvage {
namespace {

int gradingOf(const Strip& strip, const FaceBasis& face, const std::vector<SpanNeed>& needs) {
    constexpr double leaning = 0.4;
    const int d = strip.direction;
    double lean = 0;
    double total = 1e-300;
    for (const int s : strip.spans) {
        lean += face.spans[s].level == 0 ? needs[s].share[d] * needs[s].lean[d] : 0;
        total += needs[s].share[d];
    }
    const Interval domain = face.grid.knots[d].domain();
    if (lean > leaning * total && strip.range.to == domain.to) {
        return 1;
    }
    return lean < -leaning * total && strip.range.from == domain.from ? -1 : 0;
}

/// For each span of the knots, in order, the index of its new strip, or -1 if it lies outside the face.
std::vector<int> addStrips(Strips& strips, const FaceBasis& face, const std::vector<SpanNeed>& needs, int f,
                           int direction) {
    const KnotVector& knots = face.grid.knots[direction];
    std::map<int, std::vector<int>> bySpan;
    for (int s = 0; s < std::ssize(face.spans); ++s) {
        if (!face.spans[s].cells.empty()) {
            bySpan[knots.findSpan(face.spans[s].box.center()[direction])].push_back(s);
        }
    }
    std::vector<int> added;
    for (const int index : knots.spans()) {
        added.push_back(bySpan.contains(index) ? static_cast<int>(strips.all.size()) : -1);
        if (added.back() >= 0) {
            Strip& strip =
                strips.all.emplace_back(Strip{f, direction, knots.span(index), std::move(bySpan[index])});
            strip.gradedToward = gradingOf(strip, face, needs);
            for (const int s : strip.spans) {
                strips.ofSpan[f][s][direction] = added.back();
            }
        }
    }
    return added;
}

void pairStrips(std::vector<Strip>& strips, const std::vector<int>& front, std::vector<int> back,
                bool reversed) {
    const int sign = reversed ? -1 : 1;
    if (reversed) {
        std::ranges::reverse(back);
    }
    for (std::size_t k = 0; k < front.size(); ++k) {
        if (front[k] >= 0 && back[k] >= 0) {
            Strip& one = strips[front[k]];
            Strip& other = strips[back[k]];
            one.behind = back[k];
            other.behind = front[k];
            one.gradedToward = std::clamp(one.gradedToward + sign * other.gradedToward, -1, 1);
            other.gradedToward = sign * one.gradedToward;
        }
    }
}

} // namespace

Strips stripsOf(const Discretization& discretization, const Needs& needs,
                const std::vector<std::optional<OtherSide>>& otherSides) {
    Strips strips;
    std::vector<std::array<std::vector<int>, 2>> inOrder(discretization.faces.size());
    for (int f = 0; f < std::ssize(inOrder); ++f) {
        strips.ofSpan.emplace_back(discretization.faces[f].spans.size());
        for (int d = 0; d < 2; ++d) {
            inOrder[f][d] = addStrips(strips, discretization.faces[f], needs[f], f, d);
            if (const std::optional<OtherSide>& other = otherSides[f]; other && other->face < f) {
                pairStrips(strips.all, inOrder[f][d], inOrder[other->face][other->directionAlong(d)],
                           other->reversed[d]);
            }
        }
    }
    return strips;
}

} // namespace selvage
