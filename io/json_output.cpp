#include "io/json_output.h"

#include "core/results/design_peaks.h"
#include "core/results/result_field.h"
#include "core/results/strength_factor.h"
#include "io/study/keywords.h"
#include "io/tables/reaction_tables.h"

namespace selvage {
namespace {

Json::Object concatenated(Json::Object first, const Json::Object& second) {
    first.insert(first.end(), second.begin(), second.end());
    return first;
}

Json boundsJson(const Box3& bounds) {
    return Json::Object{{"min", Json::listOf(bounds.min())}, {"max", Json::listOf(bounds.max())}};
}

Json faceJson(int index, const Face& face, const FaceBasis& basis, const FaceMeasures& measures) {
    return Json::Object{{"id", index + 1},
                        {"kind", nameOf(face.kind)},
                        {"body", face.body + 1},
                        {"area", measures.area},
                        {"centroid", Json::listOf(measures.centroid)},
                        {"stable", basis.count(FunctionClass::Stable)},
                        {"degenerate", basis.count(FunctionClass::Degenerate)},
                        {"exterior", basis.count(FunctionClass::Exterior)},
                        {"cut_cells", basis.cutCellCount()},
                        {"functions", basis.unknownCount()},
                        {"treatment", nameOf(basis.treatment)}};
}

Json faultJson(const FaceFault& fault) {
    return Json::Object{{"face", fault.face + 1}, {"reason", fault.reason}};
}

Json passJson(const RefinementPass& pass) {
    return Json::Object{{"unknowns", pass.unknowns},
                        {"estimated_error", pass.estimatedError},
                        {"energy", pass.energy},
                        {"peak", pass.peak},
                        {"regular_peak", pass.regularPeak > 0 ? Json(pass.regularPeak) : Json()},
                        {"peak_uncertainty", pass.peakUncertainty},
                        {"seconds", pass.seconds}};
}

Json::Object runJson(const Summary& summary) {
    const StageSeconds& seconds = summary.seconds;
    return {{"unknowns", summary.unknowns},
            {"estimated_error", summary.estimatedError},
            {"outcome", keywordOf(summary.outcome)},
            {"shortfall", summary.shortfall.empty() ? Json() : Json(summary.shortfall)},
            {"history", Json::listOf(summary.history, passJson)},
            {"seconds", Json::Object{{"import", seconds.import},
                                     {"discretize", seconds.discretize},
                                     {"assemble", seconds.assemble},
                                     {"solve", seconds.solve},
                                     {"total", seconds.total}}},
            {"peak_memory_mb", summary.peakMemoryMb},
            {"warnings", Json::listOf(summary.warnings)}};
}

Json peakJson(const std::optional<Peak>& peak) {
    if (!peak) {
        return {};
    }
    return Json::Object{{"value", peak->value},
                        {"uncertainty", peak->uncertainty},
                        {"at", Json::listOf(peak->at)},
                        {"face", peak->face + 1},
                        {"on_rim", peak->onRim}};
}

Json::Object elasticJson(const Solution& solution) {
    const Summary& summary = solution.summary;
    const std::optional<Peak> safety = leastSafety(solution);
    const std::optional<Peak> strength = leastStrengthFactor(solution);
    return {{"max_displacement", summary.maxDisplacement.value},
            {"max_von_mises", summary.maxVonMises.value},
            {"peaks", Json::Object{{"displacement", peakJson(summary.maxDisplacement)},
                                   {"von_mises", peakJson(largestPeak(solution))},
                                   {"regular_von_mises", peakJson(regularPeak(solution))}}},
            {"safety_factor", safety ? safety->value : Json()},
            {"safety_factor_uncertainty", safety ? safety->uncertainty : Json()},
            {"strength_factor", strength ? strength->value : Json()},
            {"strength_factor_uncertainty", strength ? strength->uncertainty : Json()},
            {"strain_energy", summary.strainEnergy}};
}

Json::Object potentialJson(const Solution& solution) {
    const std::optional<Peak> largest = largestPeak(solution);
    const Json regular = peakJson(regularPeak(solution));
    // The stress's keys repeat the flux's, so that one script reads the deciding peak of either physics.
    return {{"max_flux", largest ? largest->value : Json()},
            {"peaks", Json::Object{{"flux", peakJson(largest)},
                                   {"regular_flux", regular},
                                   {"von_mises", peakJson(largest)},
                                   {"regular_von_mises", regular}}}};
}

Json probeJson(const ProbeResult& probe, const Study& study) {
    const FieldValue& value = probe.value;
    if (study.physics == Physics::Potential) {
        return Json::Object{{"at", Json::listOf(probe.at)},
                            {"potential", value.potential},
                            {"flux", Json::listOf(value.flux)}};
    }
    Json::Object members{{"at", Json::listOf(probe.at)},
                         {"displacement", Json::listOf(value.displacement)},
                         {"stress", Json::listOf(value.stress)},
                         {"principal_stresses", Json::listOf(principalStresses(value.stress))},
                         {"von_mises", vonMises(value.stress)}};
    for (const ResultField field : resultFields(study)) {
        if (lowIsCritical(field)) {
            members.push_back({keyOf(field), valueOf(field, value, study.material)});
        }
    }
    return members;
}

/// Of a condition, or of one of its faces.
template <typename Result>
Json::Object resultantJson(const Result& result, Physics physics) {
    if (physics == Physics::Potential) {
        return {{"flow", result.flow}};
    }
    return {{"force", Json::listOf(result.force)}, {"moment", Json::listOf(result.moment)}};
}

Json conditionJson(const ConditionResult& condition, Physics physics) {
    Json::Object members = resultantJson(condition, physics);
    Json::Object faces;
    for (const FaceReaction& face : condition.faces) {
        faces.push_back({std::to_string(face.face + 1), resultantJson(face, physics)});
    }
    if (!faces.empty()) {
        members.push_back({"faces", faces});
    }
    return members;
}

} // namespace

Json inspectionJson(const Model& model, const Discretization& discretization, const Inspection& inspection) {
    const ModelMeasures& measures = inspection.measures;
    Json::List faces;
    for (int i = 0; i < std::ssize(model.faces); ++i) {
        faces.push_back(faceJson(i, model.faces[i], discretization.faces[i], measures.faces[i]));
    }
    return Json::Object{{"unit", model.declaredUnit},
                        {"solids", model.solids},
                        {"closed", model.closed},
                        {"size", Json::listOf(Vec3(measures.bounds.sizes()))},
                        {"bounds", boundsJson(measures.bounds)},
                        {"area", measures.area},
                        {"volume", model.closed ? Json(measures.volume) : Json()},
                        {"functions", discretization.functionCount()},
                        {"warnings", Json::listOf(inspection.warnings)},
                        {"faults", Json::listOf(inspection.faults, faultJson)},
                        {"faces", faces}};
}

Json solutionJson(const Solution& solution) {
    const Study& study = solution.study;
    Json::Object probes;
    for (const ProbeResult& probe : solution.summary.probes) {
        probes.push_back({probe.name, probeJson(probe, study)});
    }
    Json::Object conditions;
    for (const ConditionResult& condition : solution.summary.conditions) {
        conditions.push_back({condition.name, conditionJson(condition, study.physics)});
    }
    Json::Object members = concatenated({{"physics", keywordOf(study.physics)},
                                         {"units", nameOf(study.units)},
                                         {"model_unit", solution.model->declaredUnit}},
                                        runJson(solution.summary));
    members = concatenated(members, study.physics == Physics::Elasticity ? elasticJson(solution)
                                                                         : potentialJson(solution));
    const Json imbalance = hasImbalance(solution) ? solution.summary.imbalance : Json();
    return concatenated(members, {{"peak_is_singular", solution.summary.peakIsSingular},
                                  {"hot_spots", Json::listOf(solution.summary.hotSpots, peakJson)},
                                  {"imbalance", imbalance},
                                  {"probes", probes},
                                  {"conditions", conditions}});
}

Json verificationJson(const Verification& verification, const VerifySettings& settings) {
    return concatenated({{"physics", keywordOf(settings.physics)},
                         {"domain", keywordOf(settings.domain)},
                         {"source", Json::listOf(verification.source)},
                         {"error", verification.error},
                         {"condition_number", verification.conditionNumber}},
                        runJson(verification.summary));
}

} // namespace selvage
