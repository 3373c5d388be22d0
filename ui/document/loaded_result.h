#pragma once

#include "io/result_file.h"
#include "io/tables/table.h"
#include "ui/scene/result_shape.h"

namespace selvage {

/// A solution, with what the window needs of it.
struct LoadedResult {
    /// The load cases or stages of an intermediate pass are not prepared, since the solve would wait for it.
    LoadedResult(std::shared_ptr<const Solution> solved, Fingerprint cad, const Progress& progress);

    std::shared_ptr<const Solution> solution;
    Fingerprint cadFile;
    FieldEvaluator evaluator;
    ResultShape shape;
    Table reactions;
    Table faceReactions;
    Table jointReactions;
    /// Each ready to draw. They share their bounds, so that a section stays put from one to the next.
    std::vector<std::shared_ptr<const LoadedResult>> variants;
};

} // namespace selvage
