#include "io/cad/shape_reader.h"

#include "io/cad/cad_text.h"
#include "io/cad/kernel_progress.h"
#include "io/cad/sphere_sides.h"

#include <IGESControl_Reader.hxx>
#include <IGESData_IGESModel.hxx>
#include <Interface_Check.hxx>
#include <Interface_InterfaceModel.hxx>
#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <STEPConstruct_UnitContext.hxx>
#include <STEPControl_Reader.hxx>
#include <StepGeom_GeomRepContextAndGlobUnitAssCtxAndGlobUncertaintyAssCtx.hxx>
#include <StepGeom_GeometricRepresentationContextAndGlobalUnitAssignedContext.hxx>
#include <StepRepr_GlobalUnitAssignedContext.hxx>
#include <StepShape_FaceSurface.hxx>
#include <StepShape_ShapeRepresentation.hxx>
#include <TopExp_Explorer.hxx>
#include <TransferBRep.hxx>
#include <Transfer_TransientProcess.hxx>
#include <XSControl_TransferReader.hxx>
#include <XSControl_WorkSession.hxx>

#include <fstream>
#include <sstream>

#include <sys/mman.h>
#include <unistd.h>

namespace selvage {
namespace {

constexpr std::string_view readingStage = "Reading the file";
constexpr std::string_view buildingStage = "Building the faces";

void requireParsed(IFSelect_ReturnStatus status, const std::filesystem::path& file) {
    if (status != IFSelect_RetDone) {
        throw InputError(quotedName(file) +
                         " is damaged: its records cannot be parsed. Copy or export it again.");
    }
}

/// Exporters often misspell names, colours and annotations, and nothing here depends on those.
int damageIn(const Interface_Check& check) {
    int count = 0;
    for (int i = 1; i <= check.NbFails(); ++i) {
        count += std::string_view(check.CFail(i)).find("quoted String") == std::string_view::npos ? 1 : 0;
    }
    return count;
}

bool describesGeometry(const Standard_Transient& record) {
    const std::string_view type = record.DynamicType()->Name();
    return type.starts_with("StepGeom") || type.starts_with("StepShape") || type.starts_with("IGESGeom") ||
           type.starts_with("IGESSolid");
}

/// Transfers the shape, and counts the records of `faceType` that gave none.
CadShape transferShape(XSControl_Reader& reader, const char* faceType, const std::filesystem::path& file,
                       const Progress& progress) {
    const Handle(Interface_InterfaceModel) records = reader.Model();
    CadShape result;
    result.damagedRecords = damageIn(*records->GlobalCheck());
    std::vector<int> faces;
    for (int i = 1; i <= records->NbEntities(); ++i) {
        if (records->IsErrorEntity(i) && describesGeometry(*records->Value(i))) {
            result.damagedRecords += std::min(1, damageIn(*records->Check(i, true)));
        }
        if (records->Value(i)->IsKind(faceType)) {
            faces.push_back(i);
        }
    }
    requireFewEnoughFaces(static_cast<int>(faces.size()), file);
    const Handle(KernelProgress) indicator = new KernelProgress(progress, buildingStage);
    reader.TransferRoots(indicator->Start());
    result.shape = reader.OneShape();
    const Handle(Transfer_TransientProcess) process = reader.WS()->TransferReader()->TransientProcess();
    for (const int face : faces) {
        if (process.IsNull() || TransferBRep::ShapeResult(process, records->Value(face)).IsNull()) {
            ++result.lostFaces;
        }
    }
    return result;
}

Handle(StepRepr_GlobalUnitAssignedContext) unitsOf(const Handle(StepRepr_RepresentationContext) & context) {
    using Plain = StepGeom_GeometricRepresentationContextAndGlobalUnitAssignedContext;
    using WithUncertainty = StepGeom_GeomRepContextAndGlobUnitAssCtxAndGlobUncertaintyAssCtx;
    if (const Handle(Plain) plain = Handle(Plain)::DownCast(context)) {
        return plain->GlobalUnitAssignedContext();
    }
    if (const Handle(WithUncertainty) full = Handle(WithUncertainty)::DownCast(context)) {
        return full->GlobalUnitAssignedContext();
    }
    return Handle(StepRepr_GlobalUnitAssignedContext)::DownCast(context);
}

/// The unit of the first representation that holds faces, or else of the first that has one.
std::optional<LengthUnit> stepUnit(const Interface_InterfaceModel& records) {
    std::optional<LengthUnit> first;
    for (int i = 1; i <= records.NbEntities(); ++i) {
        const auto shape = Handle(StepShape_ShapeRepresentation)::DownCast(records.Value(i));
        const auto units = shape.IsNull() ? nullptr : unitsOf(shape->ContextOfItems());
        if (units.IsNull()) {
            continue;
        }
        STEPConstruct_UnitContext factors;
        factors.ComputeFactors(units);
        if (!factors.LengthDone()) {
            continue;
        }
        if (shape->IsKind("StepShape_AdvancedBrepShapeRepresentation")) {
            return lengthUnitOfSize(factors.LengthFactor());
        }
        first = first.value_or(lengthUnitOfSize(factors.LengthFactor()));
    }
    return first;
}

TopTools_DataMapOfShapeInteger sensesOfFaces(const STEPControl_Reader& reader) {
    const Handle(Transfer_TransientProcess) process = reader.WS()->TransferReader()->TransientProcess();
    TopTools_DataMapOfShapeInteger senses;
    for (int i = 1; process && i <= reader.Model()->NbEntities(); ++i) {
        if (const auto record = Handle(StepShape_FaceSurface)::DownCast(reader.Model()->Value(i))) {
            for (TopExp_Explorer face(TransferBRep::ShapeResult(process, record), TopAbs_FACE); face.More();
                 face.Next()) {
                senses.Bind(face.Current().Located({}), record->SameSense() ? 1 : -1);
            }
        }
    }
    return senses;
}

CadShape readStep(std::string text, const std::filesystem::path& file, const Progress& progress) {
    // Never destroyed: the process ends soon, and freeing a large file's records takes a noticeable time.
    static STEPControl_Reader& reader = *new STEPControl_Reader;
    std::istringstream stream(std::move(text));
    requireParsed(reader.ReadStream("model", stream), file);
    CadShape result = transferShape(reader, "StepShape_FaceSurface", file, progress);
    result.shape = withSpheresOnTheirSides(result.shape, sensesOfFaces(reader));
    const std::optional<LengthUnit> unit = stepUnit(*reader.Model());
    result.unit = unit.value_or(LengthUnit{"mm", 1});
    result.declaresUnit = unit.has_value();
    return result;
}

CadShape readIges(const std::string& text, const std::filesystem::path& file, const Progress& progress) {
    // This reader takes only a path, so the cleaned text gets one in memory.
    const std::string path = "/proc/self/fd/" + std::to_string(memfd_create("model", 0));
    if (!(std::ofstream(path, std::ios::binary) << text << std::flush)) {
        throw std::runtime_error("no memory for a copy of the file");
    }
    static IGESControl_Reader& reader = *new IGESControl_Reader;
    requireParsed(reader.ReadFile(path.c_str()), file);
    CadShape result = transferShape(reader, "IGESSolid_Face", file, progress);
    const IGESData_GlobalSection& header = reader.IGESModel()->GlobalSection();
    result.unit = lengthUnitOfSize(header.UnitValue());
    result.declaresUnit =
        header.UnitFlag() > 1 || (!header.UnitName().IsNull() && !header.UnitName()->IsEmpty());
    return result;
}

} // namespace

void requireFewEnoughFaces(int faces, const std::filesystem::path& file) {
    if (faces > maxCadFaces) {
        throw InputError(quotedName(file) + " has " + std::to_string(faces) + " faces, and the limit is " +
                         std::to_string(maxCadFaces) +
                         ". Export only the part to be analysed, with exact faces rather than triangles.");
    }
}

CadShape readShape(const std::filesystem::path& file, const Progress& progress) {
    progress.report(readingStage, 0);
    CadText cad = readCadText(file);
    Message::DefaultMessenger()->ChangePrinters().Clear();
    return cad.format == CadFormat::Step ? readStep(std::move(cad.text), file, progress)
                                         : readIges(cad.text, file, progress);
}

} // namespace selvage
