#pragma once

#include "ui/document/loaded_model.h"

namespace selvage {

/// What a study makes of each solid of its model.
struct SolidRoles {
    /// For each solid, an index into Study::bodies, or -1.
    std::vector<int> bodies;
    /// For each solid, the first stage that digs it, or -1.
    std::vector<int> stages;
    /// As in Layout.
    std::vector<int> bodiesOfParts;
    /// For each of Study::bodies and of Study::stages, why it matches no solid; empty if it does.
    QStringList bodyProblems;
    QStringList stageProblems;
};

/// The model has parts.
[[nodiscard]] SolidRoles rolesOfSolids(const Study& study, const LoadedModel& model);

} // namespace selvage
