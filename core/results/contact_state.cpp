#include "core/results/contact_state.h"

#include "core/basis/face_basis.h"
#include "core/formulation/couplings.h"

namespace selvage {

std::optional<ContactState> contactStateAt(const BoundaryField& field, const SpanPoint& point) {
    const Problem& problem = field.problem();
    if (!problem.couplings || problem.couplings->ofFace[point.face].empty()) {
        return std::nullopt;
    }
    const NurbsSurface& surface = problem.model->faces[point.face].surface;
    const QuadraturePoint here{
        .uv = point.uv, .position = surface.evaluate(point.uv).position, .normal = surface.normal(point.uv)};
    const auto displacementOf = [&](int face, int span, const QuadraturePoint& at) -> Vec3 {
        return field.fields(face, span, at).primary + field.loading().settlementOf(face).at(at.position);
    };
    std::optional<ContactState> nearest;
    for (const int index : problem.couplings->ofFace[point.face]) {
        const SurfaceCoupling& coupling = problem.couplings->surfaces[index];
        if (coupling.type == JointType::Bonded) {
            continue;
        }
        const Opposite opposite = problem.couplings->opposite(coupling, point.face, here);
        Vec3 apart = -displacementOf(point.face, point.span, here);
        if (opposite.on.face >= 0) {
            apart += displacementOf(
                opposite.on.face, field.spanAt(opposite.on),
                {.uv = opposite.on.uv, .position = opposite.position, .normal = opposite.normal});
        }
        const Vec3 normal = coupling.isCarriedBy(point.face) ? here.normal : Vec3(-opposite.normal);
        ContactState state{index,
                           opposite.facing,
                           here.position,
                           -contactAt(field.faces()[point.face], point).dot(normal),
                           opposite.gap + apart.dot(normal),
                           apart.cross(normal).norm()};
        const FacePoint carrier =
            coupling.isCarriedBy(point.face) ? FacePoint{point.face, point.uv} : opposite.on;
        const auto& span = field.faces()[carrier.face].spans[field.spanAt(carrier)];
        const double width = uncutSize(field.spanSize(carrier), span.box, span.frame).minCoeff();
        const double clearance = state.gap + coupling.compliance * state.pressure;
        // The law's own penalty would take some of the spline's ripples in the open zone for contact.
        constexpr double sharper = 3;
        state.level = state.pressure - penaltyOf(coupling, problem, width / sharper) * clearance;
        const double lawful = state.pressure - penaltyOf(coupling, problem, width) * clearance;
        state.misfit =
            (coupling.type == JointType::Sliding ? lawful : std::max(0.0, lawful)) * (state.facing ? 1 : 0) -
            state.pressure;
        state.closed = state.facing && (state.level > 0 || coupling.type == JointType::Sliding);
        if (!nearest || std::pair(state.facing, state.level) > std::pair(nearest->facing, nearest->level)) {
            nearest = state;
        }
    }
    return nearest;
}

} // namespace selvage
