#pragma once

#include "core/study/body_selection.h"

#include <vector>

namespace selvage {

/// What fills a part of an exterior domain, or lies beyond a face.
enum class Filling { Rock, Nothing, Lining };

/// The voids and linings of an exterior domain, stage by stage. A study with no stages has one. The model has
/// parts, and must outlive this.
class Works {
public:
    /// `bodies` is as in Layout. Throws InputError if a void is dug in two stages, or in none.
    Works(const Study& study, const Model& model, std::vector<int> bodies, BodyFinder& finder);

    [[nodiscard]] int stageCount() const { return stageCount_; }
    /// What lies on a face's inner side, and on the side to which its normal points.
    [[nodiscard]] Filling behind(int face, int stage) const;
    [[nodiscard]] Filling beyond(int face, int stage) const;

    /// The faces of the linings, then those of the rock. Each has its origin, and edges are left for
    /// relink().
    [[nodiscard]] Model boundary(int stage) const;

private:
    void scheduleLinings();
    void findHollows();

    const Model* model_;
    std::vector<int> bodies_;
    int stageCount_;
    /// For each part, the stage in which it is dug or built.
    std::vector<int> firstStages_;
    /// For each face, the stage from which it looks into a hollow that linings close in; or stageCount_.
    std::vector<int> hollowFrom_;
};

/// Numbers the bodies of a posed exterior model: 0 for the rock and what is bonded to it, and from 1 for
/// other sets of bonded linings.
void numberBodies(Model& model);

} // namespace selvage
