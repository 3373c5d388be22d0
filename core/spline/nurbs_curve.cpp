#include "core/spline/nurbs_curve.h"

namespace selvage {

NurbsCurve NurbsCurve::line(const Vec2& from, const Vec2& to) {
    return {KnotVector(), {{from.x(), from.y(), 1}, {to.x(), to.y(), 1}}};
}

CurvePoint NurbsCurve::evaluate(double t) const {
    const int span = knots.findSpan(t);
    const BasisValues basis = knots.evaluate(span, t);
    Eigen::Vector3d sum = Eigen::Vector3d::Zero();
    Eigen::Vector3d slope = Eigen::Vector3d::Zero();
    for (int i = 0; i <= knots.degree(); ++i) {
        const Eigen::Vector3d& control = controlPoints[span - knots.degree() + i];
        sum += basis.value[i] * control;
        slope += basis.derivative[i] * control;
    }
    const Vec2 position = sum.head<2>() / sum.z();
    return {position, (slope.head<2>() - slope.z() * position) / sum.z()};
}

} // namespace selvage
