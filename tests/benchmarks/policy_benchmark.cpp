// Solves a study as "selvage solve --json" does, with some rules of refinement switched off:
//     policy_benchmark STUDY [--no-peak] [RULE ...]
// With no arguments it lists the rules. rule_benchmark.py runs it for each in turn.

#include "core/adapt/policy.h"
#include "core/solve.h"
#include "io/cad_import.h"
#include "io/heat_study.h"
#include "io/json_output.h"
#include "io/study_file.h"

#include <iostream>
#include <map>

using namespace selvage;

int main(int argc, char** argv) try {
    RefinementPolicy policy;
    const auto off = [](auto& member, auto value) { return [&member, value] { member = value; }; };
    const std::map<std::string, std::function<void()>> rules{
        {"cutsCollars", off(policy.cutsCollars, false)},
        {"raisesDegreeOnWalls", off(policy.raisesDegreeOnWalls, false)},
        {"raisesDegreeOnBeams", off(policy.raisesDegreeOnBeams, false)},
        {"gradesWallEdges", off(policy.gradesWallEdges, false)},
        {"followsRibs", off(policy.followsRibs, false)},
        {"dividesTubes", off(policy.dividesTubes, false)},
        {"aimAfterShortfall", off(policy.aimAfterShortfall, policy.aim)},
        {"aimOfShortStep", off(policy.aimOfShortStep, 0)},
        {"mostOnTwoLevels", off(policy.mostOnTwoLevels, 0)},
        {"mostGrowth", off(policy.mostGrowth, 1)},
        {"collocatesCompactParts", off(policy.collocatesCompactParts, false)},
        {"tightensNoisyPasses", off(policy.tightensNoisyPasses, false)},
        {"slopeAmplification", off(policy.slopeAmplification, 0)},
        {"mostActive", off(policy.mostActive, 0)},
        {"raisesDegrees", off(policy.raisesDegrees, false)},
        {"addsPatches", off(policy.addsPatches, false)},
        {"evensSlicedSpans", off(policy.evensSlicedSpans, false)},
        {"fencesSupports", off(policy.fencesSupports, false)},
        {"correctsSpans", off(policy.correctsSpans, false)},
        {"integratesLocalError", off(policy.integratesLocalError, false)},
        {"jumpFactor", off(policy.jumpFactor, 0)},
        {"unresolvedFactor", off(policy.unresolvedFactor, 0)},
        {"mostConcentration", off(policy.mostConcentration, 1)},
        {"shortensResistingSpans", off(policy.shortensResistingSpans, false)},
        {"judgesContenders", off(policy.judgesContenders, false)},
        {"refinesEquals", off(policy.refinesEquals, false)},
        {"resolvesCorners", off(policy.resolvesCorners, false)}};
    if (argc == 1) {
        for (const auto& [name, switchOff] : rules) {
            std::cout << name << '\n';
        }
        return 0;
    }
    Study study = readStudy(argv[1]);
    for (const std::string word : std::span(argv, argc).subspan(2)) {
        word == "--no-peak" ? study.discretization.peakAccuracy.reset() : rules.at(word)();
    }
    const Model model = importModel(modelPath(study, argv[1]), ImportOptions::of(study));
    std::cout << formatJson(
        solutionJson(solve(study, model, {}, {.heat = readHeatStudy(study, argv[1]), .policy = &policy})));
    return 0;
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
