#include "io/cad/step_names.h"

#include "io/cad/foreign_letters.h"
#include "io/cad/step_placements.h"

#include <StepBasic_Product.hxx>
#include <StepBasic_ProductDefinition.hxx>
#include <StepBasic_ProductDefinitionFormation.hxx>
#include <StepShape_ManifoldSolidBrep.hxx>
#include <StepShape_ShellBasedSurfaceModel.hxx>
#include <TCollection_HAsciiString.hxx>

namespace selvage {

StepNames::StepNames(const STEPControl_Reader& reader) {
    const StepData_StepModel& model = *reader.StepModel();
    const auto note = [&](const StepRecord& record, const Handle(TCollection_HAsciiString) & name,
                          std::string TreeNames::*kind) {
        const TopoDS_Shape shape = shapeMadeOf(record, reader);
        if (name && !shape.IsNull() && (names_[shape.TShape().get()].*kind).empty()) {
            names_[shape.TShape().get()].*kind = stepName(name->ToCString());
        }
    };
    for (const auto& definition : recordsOfType<StepBasic_ProductDefinition>(model)) {
        if (definition->Formation() && definition->Formation()->OfProduct()) {
            note(definition, definition->Formation()->OfProduct()->Name(), &TreeNames::group);
            note(definition, definition->Formation()->OfProduct()->Id(), &TreeNames::group);
        }
    }
    for (const auto& solid : recordsOfType<StepShape_ManifoldSolidBrep>(model)) {
        note(solid, solid->Name(), &TreeNames::own);
    }
    for (const auto& shells : recordsOfType<StepShape_ShellBasedSurfaceModel>(model)) {
        note(shells, shells->Name(), &TreeNames::own);
    }
}

TreeNames StepNames::of(const TopoDS_Shape& shape) const {
    const auto found = names_.find(shape.TShape().get());
    return found != names_.end() ? found->second : TreeNames();
}

} // namespace selvage
