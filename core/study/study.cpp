#include "core/study/study.h"

#include "core/error.h"
#include "core/spelling.h"
#include "core/study/units.h"

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

namespace selvage {
namespace {

/// Beyond this size, or below its inverse, the products that the solver forms leave the range of a double.
constexpr double largestStudyValue = 1e30;

bool isComputable(double value) {
    return std::abs(value) <= largestStudyValue;
}

template <typename Vector>
bool allComputable(const Vector& values) {
    return std::all_of(values.begin(), values.end(), isComputable);
}

void demandOfValue(bool holds, const std::string& what, double value, const std::string& rule) {
    if (!holds) {
        throw InputError(what + " is " + formatNumber(value, 9) + ", but it must be " + rule + ".");
    }
}

void demandPositive(const std::optional<double>& value, const std::string& what) {
    if (value) {
        demandOfValue(*value > 0, what, *value, "a positive number");
        demandOfValue(isComputable(*value) && isComputable(1 / *value), what, *value,
                      "between 1e-30 and 1e30");
    }
}

void demandProperty(const std::optional<double>& value, const std::string& key, const std::string& needer) {
    if (!value) {
        throw InputError("The material has no " + inQuotes(key) + ", which " + needer + " needs.");
    }
}

void validateMaterial(const Study& study) {
    const Material& material = study.material;
    if (study.physics == Physics::Elasticity) {
        demandProperty(material.young, "young", "elasticity");
        demandProperty(material.poisson, "poisson", "elasticity");
    } else {
        demandProperty(material.conductivity, "conductivity", "a study of heat or another potential");
    }
    demandPositive(material.young, "Young's modulus (\"young\")");
    demandPositive(material.density, "The density (\"density\")");
    demandPositive(material.yield, "The yield strength (\"yield\")");
    demandPositive(material.conductivity, "The conductivity (\"conductivity\")");
    if (const auto poisson = material.poisson) {
        demandOfValue(*poisson > -1 && *poisson < 0.5, "Poisson's ratio (\"poisson\")", *poisson,
                      "above -1 and below 0.5");
    }
    if (material.cohesion || material.frictionAngle) {
        demandProperty(material.cohesion, "cohesion", "a Mohr-Coulomb strength");
        demandProperty(material.frictionAngle, "friction_angle", "a Mohr-Coulomb strength");
        demandOfValue(*material.cohesion >= 0 && isComputable(*material.cohesion),
                      "The cohesion (\"cohesion\")", *material.cohesion, "zero or a positive number");
        demandOfValue(*material.frictionAngle >= 0 && *material.frictionAngle < 90,
                      "The friction angle (\"friction_angle\")", *material.frictionAngle,
                      "at least 0 and below 90 degrees");
    }
}

void validateGravity(const Study& study) {
    if (!allComputable(study.gravity)) {
        throw InputError("\"gravity\" must be three finite numbers, none beyond 1e30.");
    }
    if (study.gravity.isZero(0)) {
        return;
    }
    if (study.physics != Physics::Elasticity) {
        throw InputError("\"gravity\" has no effect on a potential. Remove it.");
    }
    if (study.domain == Domain::Exterior) {
        throw InputError(
            "\"gravity\" cannot act on an infinite medium. Remove it, and give the ground's weight "
            "as the in-situ stress of an excavation.");
    }
    demandProperty(study.material.density, "density", "gravity");
}

void validateSelector(const FaceSelector& selector, const std::string& subject) {
    const auto* nearest = std::get_if<FaceNearest>(&selector);
    const auto* plane = std::get_if<FacesInPlane>(&selector);
    if ((nearest && !allComputable(nearest->to)) ||
        (plane && !(allComputable(plane->point) && allComputable(plane->normal)))) {
        throw InputError(subject + " selects faces by a coordinate that is not finite, or is beyond 1e30.");
    }
    if (plane && plane->normal.squaredNorm() == 0) {
        throw InputError(subject +
                         " selects a plane whose normal is zero. Give a direction, such as [0, 0, 1].");
    }
}

void validateCondition(const Study& study, const Condition& condition, const std::string& subject) {
    if (physicsOf(condition.type) != study.physics) {
        throw InputError(subject + " has the type " + inQuotes(nameOf(condition.type)) +
                         ", which needs \"physics\": " +
                         (study.physics == Physics::Elasticity ? "\"potential\"" : "\"elasticity\"") +
                         ". Change the physics or remove the condition.");
    }
    if (condition.faces.empty()) {
        throw InputError(subject + " has no faces. Select some, or remove it.");
    }
    for (const FaceSelector& selector : condition.faces) {
        validateSelector(selector, subject);
    }
    const auto& [x, y, z] = condition.displacement;
    if (!allComputable(
            std::array{condition.scalar, condition.ambient, x.value_or(0), y.value_or(0), z.value_or(0)}) ||
        !allComputable(condition.vector) || !allComputable(condition.stress)) {
        throw InputError(subject + " has a value that is not finite, or is beyond 1e30.");
    }
    if (condition.type == ConditionType::Displacement && !x && !y && !z) {
        throw InputError(subject + " leaves all three components free. Give one a value, or remove it.");
    }
    if (condition.type == ConditionType::Convection) {
        demandPositive(condition.scalar, subject + ": the convection coefficient (\"coefficient\")");
    }
}

/// Results are looked up by name.
void claimName(std::set<std::string>& taken, const std::string& name, const std::string& things) {
    if (!taken.insert(name).second) {
        throw InputError("Two " + things + " are named " + inQuotes(name) + ". Rename one.");
    }
}

void validateProbes(const std::vector<Probe>& probes) {
    std::set<std::string> names;
    for (const Probe& probe : probes) {
        if (probe.name.empty()) {
            throw InputError("The probe at " + formatVector(probe.at) + " has no name. Give it one.");
        }
        claimName(names, probe.name, "probes");
        if (!allComputable(probe.at)) {
            throw InputError("Probe " + inQuotes(probe.name) +
                             " has a coordinate that is not finite, or is beyond 1e30.");
        }
    }
}

std::string conditionSubject(const Study& study, int index) {
    return "Condition " + inQuotes(conditionName(study, index));
}

/// The support of each face, or -1.
std::vector<int> supportOfEachFace(const Study& study, const std::vector<std::vector<int>>& faces,
                                   std::size_t faceCount) {
    std::vector<int> supports(faceCount, -1);
    for (int i = 0; i < std::ssize(faces); ++i) {
        if (!isSupport(study.conditions[i].type)) {
            continue;
        }
        for (const int face : faces[i]) {
            if (const int other = std::exchange(supports[face], i); other >= 0) {
                throw InputError("Conditions " + inQuotes(conditionName(study, other)) + " and " +
                                 inQuotes(conditionName(study, i)) + " conflict: both hold face " +
                                 std::to_string(face + 1) + ". Take the face out of one of them.");
            }
        }
    }
    return supports;
}

bool holdsEveryComponent(const Condition& support) {
    const auto& [x, y, z] = support.displacement;
    return support.type == ConditionType::Displacement ? x && y && z : support.type != ConditionType::Roller;
}

} // namespace

const char* nameOf(ConditionType type) {
    constexpr std::array names{"fixed",  "roller",     "displacement", "pressure", "traction",  "force",
                               "moment", "excavation", "potential",    "flux",     "convection"};
    return names.at(static_cast<std::size_t>(type));
}

Physics physicsOf(ConditionType type) {
    return type >= ConditionType::Potential ? Physics::Potential : Physics::Elasticity;
}

bool isSupport(ConditionType type) {
    return type <= ConditionType::Displacement || type == ConditionType::Potential;
}

bool hasVectorValue(ConditionType type) {
    return type == ConditionType::Traction || type == ConditionType::Force || type == ConditionType::Moment;
}

std::string conditionName(const Study& study, int index) {
    const Condition& condition = study.conditions.at(index);
    return condition.name.empty() ? nameOf(condition.type) + (" " + std::to_string(index + 1))
                                  : condition.name;
}

void validate(const DiscretizationSettings& settings) {
    demandOfValue(settings.degree >= 1 && settings.degree <= maxFieldDegree, "The degree", settings.degree,
                  "from 1 to " + std::to_string(maxFieldDegree));
    demandOfValue(settings.accuracy > 0 && settings.accuracy < 1, "The accuracy", settings.accuracy,
                  "above 0 and below 1; 0.01 means 1%");
    if (const auto share = settings.peakAccuracy) {
        demandOfValue(*share > 0 && *share < 1, "The peak accuracy", *share,
                      "above 0 and below 1, or \"none\"; 0.02 means 2%");
    }
    demandPositive(settings.size, "The span size (\"size\")");
    if (!std::ranges::all_of(settings.refineAt, allComputable<Vec3>)) {
        throw InputError("\"refine_at\" has a coordinate that is not finite, or is beyond 1e30.");
    }
}

void validate(const Study& study) {
    if (study.body) {
        demandOfValue(*study.body >= 1, "\"body\"", *study.body, "1 or more");
    }
    validateMaterial(study);
    validateGravity(study);
    validate(study.discretization);
    if (study.conditions.empty()) {
        throw InputError("The study has no supports and no loads. Add at least one condition.");
    }
    std::set<std::string> names;
    for (int i = 0; i < std::ssize(study.conditions); ++i) {
        claimName(names, conditionName(study, i), "conditions");
        validateCondition(study, study.conditions[i], conditionSubject(study, i));
    }
    validateProbes(study.probes);
}

std::vector<std::vector<int>> facesOfConditions(const Study& study, const Model& model) {
    const FaceFinder finder(model);
    std::vector<std::vector<int>> faces;
    for (int i = 0; i < std::ssize(study.conditions); ++i) {
        try {
            faces.push_back(finder.find(study.conditions[i].faces));
        } catch (const InputError& error) {
            throw InputError(conditionSubject(study, i) + ": " + error.what());
        }
    }
    const std::vector<int> supports = supportOfEachFace(study, faces, model.faces.size());
    const auto isHeld = [&](int face) {
        return supports[face] >= 0 && holdsEveryComponent(study.conditions[supports[face]]);
    };
    for (int i = 0; i < std::ssize(faces); ++i) {
        if (!isSupport(study.conditions[i].type) && !faces[i].empty() &&
            std::ranges::all_of(faces[i], isHeld)) {
            throw InputError(
                conditionSubject(study, i) + " conflicts with " +
                inQuotes(conditionName(study, supports[faces[i][0]])) + " on face " +
                std::to_string(faces[i][0] + 1) +
                ": all its faces are held, so it would have no effect. Move one of them to other faces.");
        }
    }
    return faces;
}

} // namespace selvage
