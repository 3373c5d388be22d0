#include "core/adapt/twin_faces.h"

#include "core/basis/mirrored_basis.h"

namespace selvage {
namespace {

bool isMirrorOfTwin(const Model& model, int face) {
    const Face& own = model.faces[face];
    return own.part != surroundingRock && model.faces[own.twin].part != surroundingRock;
}

} // namespace

int leaderOf(const Model& model, int face) {
    return model.faces[face].twin >= 0 ? std::min(face, model.faces[face].twin) : face;
}

void copyToTwins(Discretization& discretization, const Model& model) {
    for (int f = 0; f < std::ssize(model.faces); ++f) {
        if (const int leader = leaderOf(model, f); leader != f) {
            const FaceBasis& basis = discretization.faces[leader];
            discretization.faces[f] = isMirrorOfTwin(model, f) ? mirrored(basis) : basis;
        }
    }
}

Needs pooledOnLeaders(Needs needs, const Model& model) {
    for (int f = 0; f < std::ssize(model.faces); ++f) {
        const int leader = leaderOf(model, f);
        for (std::size_t s = 0; leader != f && s < needs[f].size(); ++s) {
            SpanNeed& own = needs[f][s];
            const Vec2 turn(1, isMirrorOfTwin(model, f) ? -1 : 1);
            own.lean = own.lean.cwiseProduct(turn);
            own.focus = own.focus.cwiseProduct(turn);
            needs[leader][s] = together(needs[leader][s], own);
            own = {.involved = needs[leader][s].involved};
        }
    }
    return needs;
}

} // namespace selvage
