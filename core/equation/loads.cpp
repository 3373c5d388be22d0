#include "core/equation/loads.h"

#include "core/geometry/integration_cells.h"

namespace selvage {
namespace {

struct AreaMoments {
    double area = 0;
    Vec3 centroid = Vec3::Zero();
    /// About the centroid.
    Mat3 inertia = Mat3::Zero();
};

AreaMoments momentsOf(const Model& model, const std::vector<int>& faces) {
    constexpr int order = 6;
    std::vector<QuadraturePoint> points;
    AreaMoments moments;
    for (const int f : faces) {
        for (const QuadraturePoint& point : quadrature(model.faces[f], order)) {
            points.push_back(point);
            moments.area += point.weight;
            moments.centroid += point.weight * point.position;
        }
    }
    moments.centroid /= moments.area;
    for (const QuadraturePoint& point : points) {
        const Mat3 motions = rotationsAt(point.position - moments.centroid);
        moments.inertia += point.weight * motions.transpose() * motions;
    }
    return moments;
}

Load loadOf(const Condition& condition, const Model& model, const std::vector<int>& faces) {
    switch (condition.type) {
    case ConditionType::Pressure:
        return {.stress = -condition.scalar * Mat3::Identity()};
    case ConditionType::Excavation:
        return {.stress = -tensorOf(condition.stress)};
    case ConditionType::Traction:
        return {condition.vector};
    case ConditionType::Force:
        return {condition.vector / momentsOf(model, faces).area};
    case ConditionType::Moment: {
        // The traction of least magnitude with this moment and no net force.
        const AreaMoments moments = momentsOf(model, faces);
        return {.twist = moments.inertia.inverse() * condition.vector, .pivot = moments.centroid};
    }
    case ConditionType::Flux:
        return {condition.scalar * Vec3::UnitX()};
    case ConditionType::Convection:
        return {condition.scalar * condition.ambient * Vec3::UnitX()};
    default:
        return {};
    }
}

struct FaceData {
    Vec3 primary = Vec3::Zero();
    std::vector<Load> loads;
    Mat3 released = Mat3::Zero();
};

void constrain(Constraint& constraint, FaceData& data, const Condition& condition) {
    switch (condition.type) {
    case ConditionType::Potential:
        data.primary.x() = condition.scalar;
        [[fallthrough]];
    case ConditionType::Fixed:
        constraint.held = {true, true, true};
        break;
    case ConditionType::Roller:
        constraint.roller = true;
        break;
    case ConditionType::Displacement:
        for (int c = 0; c < 3; ++c) {
            if (const std::optional<double> value = condition.displacement[c]) {
                constraint.held[c] = true;
                data.primary[c] = *value;
            }
        }
        break;
    case ConditionType::Convection:
        constraint.convection += condition.scalar;
        break;
    case ConditionType::Excavation:
        data.released += tensorOf(condition.stress);
        break;
    default:
        break;
    }
}

Medium mediumOf(const Study& study) {
    if (study.physics == Physics::Potential) {
        return {study.physics, study.domain, study.material.conductivity.value()};
    }
    const double poisson = study.material.poisson.value();
    return {study.physics, study.domain, study.material.young.value() / (2 * (1 + poisson)), poisson};
}

void findInSituStress(Loading& loading, const std::vector<FaceData>& faces) {
    for (const FaceData& face : faces) {
        if (loading.inSitu.isZero(0)) {
            loading.inSitu = face.released;
        } else if (!face.released.isZero(0) && !face.released.isApprox(loading.inSitu)) {
            loading.warnings.emplace_back(
                "The excavations release different in-situ stresses. Displacements allow for each, but "
                "total stresses all start from that of the lowest-numbered excavated face.");
            return;
        }
    }
}

} // namespace

Mat3 tensorOf(const Stress& stress) {
    Mat3 tensor;
    tensor << stress[0], stress[3], stress[5], stress[3], stress[1], stress[4], stress[5], stress[4],
        stress[2];
    return tensor;
}

Stress componentsOf(const Mat3& tensor) {
    return (Stress() << tensor.diagonal(), tensor(0, 1), tensor(1, 2), tensor(2, 0)).finished();
}

Loading applyConditions(const Study& study, const std::shared_ptr<const Model>& model, const Vec3& center) {
    Loading loading;
    loading.faces = facesOfConditions(study, *model);
    Problem& problem = loading.problem;
    problem = {model, mediumOf(study), std::vector<Constraint>(model->faces.size())};
    problem.center = center;
    problem.bodyForce = study.material.density.value_or(0) * study.gravity;
    std::vector<FaceData> data(model->faces.size());
    for (std::size_t c = 0; c < study.conditions.size(); ++c) {
        loading.loads.push_back(loadOf(study.conditions[c], *model, loading.faces[c]));
        for (const int f : loading.faces[c]) {
            constrain(problem.constraints[f], data[f], study.conditions[c]);
            data[f].loads.push_back(loading.loads.back());
        }
    }
    for (Constraint& constraint : problem.constraints) {
        constraint.convection = constraint.holdsAny() ? 0 : constraint.convection;
    }
    findInSituStress(loading, data);
    problem.prescribed = [data = std::move(data)](int face, const Vec3& position, const Vec3& normal) {
        BoundaryValue value{data[face].primary};
        for (const Load& load : data[face].loads) {
            value.dual += load.at(position, normal);
        }
        return value;
    };
    return loading;
}

} // namespace selvage
