#pragma once

#include "ui/scene/result_scene.h"
#include "ui/scene/section.h"

namespace selvage {

enum class Mode { Setup, Trimming, Basis, Result };

/// What a click on the model does.
enum class Tool {
    Select,    ///< Selects a face, or probes a result.
    EditFaces, ///< Adds a face to the current condition, or takes it away.
    PlaceProbe,
    DrawLine
};

enum class ItemKind { Model, Analysis, Material, Accuracy, Condition, Gravity, Probe, Selection };

/// The part of the study that the property editor shows.
struct StudyItem {
    ItemKind kind = ItemKind::Model;
    int index = 0;

    bool operator==(const StudyItem&) const = default;
};

/// How the user is looking at the study. None of it is saved, or undone.
struct ViewState {
    Mode mode = Mode::Setup;
    Tool tool = Tool::Select;
    StudyItem item;
    /// Both in increasing order.
    std::vector<int> selectedFaces;
    std::vector<int> hiddenFaces;

    ResultField field = ResultField::Displacement;
    ResultStyle style;
    bool animated = false;
    std::optional<SectionPlane> section;
    /// The ends of the line to plot along, in millimetres, as far as they have been picked.
    std::vector<Vec3> line;
};

} // namespace selvage
