#include "io/cad/step_visibility.h"

#include "io/cad/foreign_letters.h"

#include <Interface_EntityIterator.hxx>
#include <Interface_Graph.hxx>
#include <STEPControl_Reader.hxx>
#include <StepBasic_Product.hxx>
#include <StepBasic_ProductDefinition.hxx>
#include <StepBasic_ProductDefinitionFormation.hxx>
#include <StepRepr_PropertyDefinition.hxx>
#include <StepShape_ShapeDefinitionRepresentation.hxx>
#include <StepVisual_ContextDependentOverRidingStyledItem.hxx>
#include <StepVisual_Invisibility.hxx>
#include <StepVisual_PresentationLayerAssignment.hxx>
#include <StepVisual_PresentationStyleByContext.hxx>
#include <TCollection_HAsciiString.hxx>
#include <TopExp_Explorer.hxx>
#include <XSControl_WorkSession.hxx>

#include <algorithm>

namespace selvage {
namespace {

/// All that a record refers to, whether or not the reader knows that it may.
std::vector<StepRecord> referencesOf(const StepRecord& record, const STEPControl_Reader& reader) {
    std::vector<StepRecord> references = referencesOfFaulty(record, *reader.StepModel());
    if (references.empty()) {
        for (Interface_EntityIterator next = reader.WS()->Graph().Shareds(record); next.More(); next.Next()) {
            references.push_back(next.Value());
        }
    }
    return references;
}

/// The instances to which a styled item's style is confined.
std::vector<StepRecord> contextOf(const Handle(StepVisual_StyledItem) & styled,
                                  const STEPControl_Reader& reader) {
    std::vector<StepRecord> context;
    for (const StepRecord& record : referencesOf(styled, reader)) {
        if (record->IsKind("StepVisual_PresentationStyleByContext")) {
            std::ranges::copy(referencesOf(record, reader), std::back_inserter(context));
        } else if (styled->IsKind("StepVisual_ContextDependentOverRidingStyledItem")) {
            context.push_back(record);
        }
    }
    return context;
}

bool isTelling(const Handle(TCollection_HAsciiString) & name) {
    return name && !stepName(name->ToCString()).empty();
}

} // namespace

StepVisibility::StepVisibility(const STEPControl_Reader& reader, const StepPlacements& placements)
    : reader_(reader), placements_(placements) {
    for (const auto& invisibility : recordsOfType<StepVisual_Invisibility>(*reader.StepModel())) {
        if (!invisibility->IsKind("StepVisual_ContextDependentInvisibility")) {
            for (const StepRecord& record : referencesOf(invisibility, reader)) {
                hide(record, {});
            }
        }
    }
}

void StepVisibility::hide(const StepRecord& record, std::vector<StepRecord> context) {
    const auto styled = Handle(StepVisual_StyledItem)::DownCast(record);
    const bool isLayer = record && record->IsKind("StepVisual_PresentationLayerAssignment");
    if (!record || ((styled || isLayer) && !visited_.insert(record.get()).second)) {
        return;
    }
    if (styled) {
        hide(styled->ItemAP242().Value(), contextOf(styled, reader_));
        return;
    }
    if (isLayer) {
        for (const StepRecord& member : referencesOf(record, reader_)) {
            hide(member, {});
        }
        return;
    }
    const TopoDS_Shape shape = shapeMadeOf(record, reader_);
    // A style on a part's axes, in the context of an instance, is meant for the whole instance.
    if (shape.IsNull() && !record->IsKind("StepGeom_Placement") &&
        !record->IsKind("StepRepr_Representation") && placements_.stepOf(record) == nullptr) {
        return;
    }
    Hidden hidden{stepsOf(shape.Location())};
    TopoDS_Shape named = shape;
    context.push_back(record);
    for (const StepRecord& entry : context) {
        const StepRecord instance = instanceIn(entry);
        if (const InstanceStep step = placements_.stepOf(instance)) {
            hidden.within.push_back(step);
            named = named.IsNull() ? shapeMadeOf(instance, reader_) : named;
        }
    }
    if (shape.IsNull() && hidden.within.empty()) {
        return;
    }
    hidden.name = (hidden.within.empty() ? "" : "an instance of ") + nameOf(record, named);
    if (hidden.within.empty() && (shape.ShapeType() == TopAbs_SHELL || shape.ShapeType() == TopAbs_FACE)) {
        for (TopExp_Explorer face(shape, TopAbs_FACE); face.More(); face.Next()) {
            hiddenFaces_.emplace(face.Current().TShape().get(), hidden.name);
        }
    }
    hidden_.emplace(shape.TShape().get(), std::move(hidden));
}

/// The usage occurrence that a representation describes, or else the record itself.
StepRecord StepVisibility::instanceIn(const StepRecord& context) const {
    if (context->IsKind("StepRepr_Representation")) {
        for (Interface_EntityIterator user = reader_.WS()->Graph().Sharings(context); user.More();
             user.Next()) {
            const auto link = Handle(StepShape_ShapeDefinitionRepresentation)::DownCast(user.Value());
            const auto property = link ? link->Definition().PropertyDefinition() : nullptr;
            if (property && placements_.stepOf(property->Definition().Value()) != nullptr) {
                return property->Definition().Value();
            }
        }
    }
    return context;
}

/// The item's own name, or that of the product that it is the shape of, or else its record's number.
std::string StepVisibility::nameOf(const StepRecord& record, const TopoDS_Shape& shape) const {
    const auto item = Handle(StepRepr_RepresentationItem)::DownCast(record);
    Handle(TCollection_HAsciiString) name =
        item && !item->IsKind("StepGeom_Placement") ? item->Name() : nullptr;
    if (!isTelling(name) && !shape.IsNull() && shape.ShapeType() != TopAbs_FACE) {
        for (const auto& definition : recordsOfType<StepBasic_ProductDefinition>(*reader_.StepModel())) {
            if (shapeMadeOf(definition, reader_).TShape() == shape.TShape() && definition->Formation() &&
                definition->Formation()->OfProduct()) {
                name = definition->Formation()->OfProduct()->Name();
            }
        }
    }
    return isTelling(name) ? '"' + stepName(name->ToCString()) + '"'
                           : "record #" + std::to_string(reader_.StepModel()->IdentLabel(record));
}

std::optional<std::string> StepVisibility::hiddenAs(const TopoDS_Shape& shape,
                                                    const std::vector<InstanceStep>& path) const {
    const auto isOnPath = [&](InstanceStep step) { return std::ranges::count(path, step) > 0; };
    for (const TopoDS_TShape* key : std::array<const TopoDS_TShape*, 2>{shape.TShape().get(), nullptr}) {
        for (auto [entry, end] = hidden_.equal_range(key); entry != end; ++entry) {
            if (std::ranges::all_of(entry->second.within, isOnPath)) {
                return entry->second.name;
            }
        }
    }
    std::optional<std::string> name;
    for (TopExp_Explorer face(shape, TopAbs_FACE); face.More() && shape.ShapeType() != TopAbs_COMPOUND;
         face.Next()) {
        const auto entry = hiddenFaces_.find(face.Current().TShape().get());
        if (entry == hiddenFaces_.end()) {
            return std::nullopt;
        }
        name = name.value_or(entry->second);
    }
    return name;
}

} // namespace selvage
