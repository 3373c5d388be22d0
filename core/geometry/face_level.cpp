#include "core/geometry/face_level.h"

#include "core/geometry/local_origin.h"
#include "core/geometry/trimmed_region.h"

namespace selvage {

FaceChart::FaceChart(const Face& face)
    : origin(localOrigin(controlBox(face.surface))), surface(seenFrom(origin, face.surface)),
      creases(face.creases), scale(Vec2::Zero()) {
    constexpr int steps = 5;
    const Box2 box = TrimmedRegion(face.loops).bounds();
    for (int i = 0; i < steps; ++i) {
        for (int j = 0; j < steps; ++j) {
            const SurfacePoint point = surface.evaluate(pointIn(box, Vec2(i + 0.5, j + 0.5) / steps));
            scale += Vec2(point.du.norm(), point.dv.norm()) / (steps * steps);
        }
    }
    bounds = Box2(pointOf(box.min()), pointOf(box.max()));
}

double FaceLevel::value(const Vec2& point) const {
    return set.value(chart->surface.evaluate(chart->parametersOf(point)).position);
}

FaceLevel::Slope FaceLevel::slope(const Vec2& point) const {
    const SurfacePoint on = chart->surface.evaluate(chart->parametersOf(point));
    const Vec3 gradient = set.gradient(on.position);
    return {set.value(on.position),
            Vec2(gradient.dot(on.du), gradient.dot(on.dv)).cwiseQuotient(chart->scale)};
}

} // namespace selvage
