#pragma once

#include "ui/scene/features.h"
#include "ui/scene/result_scene.h"
#include "ui/scene/section.h"

#include <functional>

namespace selvage {

enum class Mode { Setup, Trimming, Basis, Result };

/// What a click on the model does.
enum class Tool {
    Select,    ///< Selects a face, or probes a result.
    EditFaces, ///< Adds a face to the current condition, or takes it away.
    PlaceProbe,
    DrawLine,
    PlaceWallLine,
    PickFeature, ///< Answers ViewState::pick.
    DragRegion   ///< A drag on a face gives the current condition's `within`.
};

enum class ItemKind {
    Model,
    Analysis,
    Material,
    Accuracy,
    Condition,
    Gravity,
    Probe,
    Selection,
    Spin,
    Temperature,
    LoadCases,
    WallLine,
    Ground,
    Stage,
    Assembly,
    Solid,   ///< Its index counts the solids of the CAD file.
    LostBody ///< An entry of Study::bodies that matches no solid.
};

/// The part of the study that the property editor shows.
struct StudyItem {
    ItemKind kind = ItemKind::Model;
    int index = 0;

    bool operator==(const StudyItem&) const = default;
};

/// What the view makes of a result's load cases or stages.
enum class Comparison {
    None,      ///< It shows one of them.
    Envelope,  ///< The worst value of any case.
    WorstCase, ///< Which case gives that value.
    Change     ///< What one stage adds to the one before.
};

[[nodiscard]] constexpr bool isEnvelope(Comparison comparison) {
    return comparison == Comparison::Envelope || comparison == Comparison::WorstCase;
}

/// A form's request for a place or a direction on the model.
struct FeatureRequest {
    /// Of the row that asks.
    QString label;
    QString prompt;
    std::function<void(const Feature&)> take;
};

/// How the user is looking at the study. None of it is saved, or undone.
struct ViewState {
    Mode mode = Mode::Setup;
    Tool tool = Tool::Select;
    StudyItem item;
    FeatureRequest pick;
    /// In millimetres, while it is being dragged.
    std::optional<Region> draftRegion;
    /// All in increasing order.
    std::vector<int> selectedFaces;
    std::vector<int> hiddenFaces;
    std::vector<int> hiddenSolids;

    ResultField field = ResultField::Displacement;
    bool settlement = false;
    bool compressionPositive = false;
    ResultStyle style;
    /// The load case or stage on show. By default, the one that the solution itself repeats.
    std::optional<int> variant;
    Comparison comparison = Comparison::None;
    bool oneLegend = false;
    bool playing = false;
    bool principalDirections = false;
    bool overstressedRock = false;
    bool animated = false;
    std::optional<SectionPlane> section;
    /// The ends of the line to plot along, in millimetres, as far as they have been picked.
    std::vector<Vec3> line;

    [[nodiscard]] FieldChoice choice() const { return {field, compressionPositive, settlement}; }
    /// Whether the set-up shows the solids of the CAD file, in place of the supports and loads.
    [[nodiscard]] bool showsSolids() const {
        return mode == Mode::Setup && (item.kind == ItemKind::Assembly || item.kind == ItemKind::Solid ||
                                       item.kind == ItemKind::Stage);
    }
};

// These drop whatever refers to something that is not there.
void fitToStudy(ViewState& view, const Study& study);
/// The solution is null if there is none. It has `variants` load cases or stages to show.
void fitToResult(ViewState& view, const Solution* solution, int variants);

} // namespace selvage
