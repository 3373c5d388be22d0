// Trims a square just past its knots, and compares conventional with extended B-splines on what is left.
#include <core/basis/interpolation.h>

#include <cstdio>

int main() {
    using namespace selvage;
    Face face;
    face.surface.controlPoints = {{0, 0, 0, 1}, {1, 0, 0, 1}, {0, 1, 0, 1}, {1, 1, 0, 1}};
    const double trim = 0.75 + 1e-4;
    const std::array<Vec2, 4> corners{{{0, 0}, {trim, 0}, {trim, 1}, {0, 1}}};
    TrimLoop& loop = face.loops.emplace_back();
    for (int i = 0; i < 4; ++i) {
        loop.push_back({NurbsCurve::line(corners[i], corners[(i + 1) % 4])});
    }

    const KnotVector knots = KnotVector::uniform(2, {0, 1}, 8);
    const FaceGrid grid{{knots, knots}};
    const FaceBasis conventional = buildBasis(face, grid, {Stabilization::None});
    const FaceBasis extended = buildBasis(face, grid, {Stabilization::Extended});

    std::printf("%d degenerate functions\n", extended.count(FunctionClass::Degenerate));
    std::printf("conventional: %d unknowns, condition number %.3g\n", conventional.unknownCount(),
                conditionNumber(conventional));
    std::printf("extended:     %d unknowns, condition number %.3g\n", extended.unknownCount(),
                conditionNumber(extended));
    return conditionNumber(extended) < conditionNumber(conventional) ? 0 : 1;
}
