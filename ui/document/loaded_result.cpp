#include "ui/document/loaded_result.h"

#include "io/tables/reaction_tables.h"

namespace selvage {

LoadedResult::LoadedResult(std::shared_ptr<const Solution> solved, Fingerprint cad, const Progress& progress)
    : solution(std::move(solved)), cadFile(cad), evaluator(*solution), reactions(reactionTable(*solution)),
      faceReactions(faceReactionTable(*solution)), jointReactions(jointReactionTable(*solution)) {
    if (solution->variants.empty() || solution->summary.outcome == Outcome::Refining) {
        shape = shapeOf(*solution, evaluator, progress);
        return;
    }
    std::vector<std::shared_ptr<LoadedResult>> prepared;
    Box3 bounds;
    for (const Solution& variant : solution->variants) {
        prepared.push_back(std::make_shared<LoadedResult>(std::shared_ptr<const Solution>(solution, &variant),
                                                          cad, progress));
        bounds.extend(prepared.back()->shape.bounds);
    }
    for (const std::shared_ptr<LoadedResult>& variant : prepared) {
        variant->shape.bounds = bounds;
        variants.push_back(variant);
    }
    shape = variants.at(solution->variant.value_or(0))->shape;
}

} // namespace selvage
