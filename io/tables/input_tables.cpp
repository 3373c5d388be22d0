#include "io/tables/input_tables.h"

#include "core/spelling.h"
#include "io/study/keywords.h"

#include <filesystem>

namespace selvage {
namespace {

/// What the user typed is shown more fully than what was computed.
constexpr int inputDigits = 7;

/// "1–4, 7".
std::string faceNumbers(const std::vector<int>& faces) {
    std::string text;
    for (std::size_t first = 0, last = 0; first < faces.size(); first = ++last) {
        while (last + 1 < faces.size() && faces[last + 1] == faces[last] + 1) {
            ++last;
        }
        text.append(text.empty() ? "" : ", ").append(std::to_string(faces[first] + 1));
        text.append(last > first ? "–" + std::to_string(faces[last] + 1) : "");
    }
    return text;
}

template <typename Components>
std::string componentList(const Components& components) {
    std::string text;
    for (const std::optional<double> component : components) {
        text.append(text.empty() ? "(" : ", ")
            .append(component ? formatNumber(*component, inputDigits) : "free");
    }
    return text + ")";
}

} // namespace

Table modelTable(const Model& model, const ModelMeasures& measures, const Study& study) {
    const Vec3 size = measures.bounds.sizes();
    const auto quantity = [&](double value, Dimension dimension) {
        return formatQuantity(value, dimension, study.units);
    };
    const std::string solids = std::to_string(model.solids);
    return {
        "Model",
        {},
        {{"File", std::filesystem::path(replaced(study.model, "\\", "/")).filename().string()},
         {"Unit of the file", model.declaredUnit + (study.modelUnit ? ", read as " + *study.modelUnit : "")},
         {"Size", formatNumber(size.x()) + " × " + formatNumber(size.y()) + " × " +
                      quantity(size.z(), Dimension::Length)},
         {"Solids", study.body ? "number " + std::to_string(*study.body) + " of " + solids : solids},
         {"Faces", std::to_string(model.faces.size())},
         {"Area", quantity(measures.area, Dimension::Area)},
         {"Volume",
          model.closed ? quantity(measures.volume, Dimension::Volume) : "none: the model is open"}}};
}

Table faceTable(const Model& model, const ModelMeasures& measures, const Discretization& discretization) {
    Table table{"Faces",
                {{"Id"},
                 {"Surface", false},
                 {"Area (mm²)"},
                 {"Stable"},
                 {"Degenerate"},
                 {"Exterior"},
                 {"Cut cells"},
                 {"Treatment", false},
                 {"Centroid (mm)", false}},
                {}};
    // A coordinate far smaller than the model is a zero with rounding noise.
    const double noise = 1e-7 * measures.diagonal();
    for (std::size_t i = 0; i < model.faces.size(); ++i) {
        const FaceBasis& basis = discretization.faces[i];
        const Vec3& centroid = measures.faces[i].centroid;
        table.rows.push_back(
            {std::to_string(i + 1), nameOf(model.faces[i].kind), formatNumber(measures.faces[i].area),
             std::to_string(basis.count(FunctionClass::Stable)),
             std::to_string(basis.count(FunctionClass::Degenerate)),
             std::to_string(basis.count(FunctionClass::Exterior)), std::to_string(basis.cutCellCount()),
             nameOf(basis.treatment), formatVector((centroid.array().abs() < noise).select(0, centroid))});
    }
    return table;
}

Table materialTable(const Study& study) {
    Table table{"Material", {}, {}};
    if (!study.material.name.empty()) {
        table.rows.push_back({"Name", study.material.name});
    }
    for (const MaterialProperty& property : materialProperties) {
        const bool applies =
            (property.dimension == Dimension::Conductivity) == (study.physics == Physics::Potential);
        if (const auto value = study.material.*property.value; value && applies) {
            table.rows.push_back(
                {property.label, formatQuantity(*value, property.dimension, study.units, inputDigits)});
        }
    }
    table.rows.push_back(
        {"Fills", study.domain == Domain::Interior ? "the model" : "all space around the model"});
    return table;
}

Table conditionTable(const Study& study, const Model& model) {
    Table table{"Supports and loads",
                {{"Name", false}, {"Type", false}, {"Value", false}, {"Face numbers", false}},
                {}};
    const std::vector<std::vector<int>> faces = facesOfConditions(study, model);
    for (int i = 0; i < std::ssize(study.conditions); ++i) {
        const Condition& condition = study.conditions[i];
        table.rows.push_back({conditionName(study, i), nameOf(condition.type),
                              describeValue(condition, study.units),
                              faces[i].size() == model.faces.size() ? "all" : faceNumbers(faces[i])});
    }
    if (!study.gravity.isZero(0)) {
        table.rows.push_back(
            {"gravity", "gravity",
             componentList(study.gravity) + " " + unitLabel(Dimension::Acceleration, study.units),
             "the whole body"});
    }
    return table;
}

std::string describeValue(const Condition& condition, UnitSystem units) {
    const std::string unit = std::string(" ") + unitLabel(dimensionOf(condition.type), units);
    switch (condition.type) {
    case ConditionType::Fixed:
        return "no displacement";
    case ConditionType::Roller:
        return "no normal displacement";
    case ConditionType::Displacement:
        return componentList(condition.displacement) + unit;
    case ConditionType::Excavation:
        return componentList(condition.stress) + unit;
    case ConditionType::Convection:
        return formatNumber(condition.scalar, inputDigits) + unit + " to " +
               formatQuantity(condition.ambient, Dimension::Temperature, units, inputDigits);
    default:
        return (hasVectorValue(condition.type) ? componentList(condition.vector)
                                               : formatNumber(condition.scalar, inputDigits)) +
               unit;
    }
}

} // namespace selvage
