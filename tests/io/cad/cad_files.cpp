#include "tests/io/cad/cad_files.h"

#include <BRepAlgoAPI_Cut.hxx>
#include <BRepAlgoAPI_Fuse.hxx>
#include <BRepBuilderAPI_Copy.hxx>
#include <BRepBuilderAPI_Transform.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepPrimAPI_MakeCylinder.hxx>
#include <BRepPrimAPI_MakeSphere.hxx>
#include <BRep_Builder.hxx>
#include <IGESControl_Controller.hxx>
#include <IGESControl_Writer.hxx>
#include <Interface_Static.hxx>
#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <STEPControl_Controller.hxx>
#include <STEPControl_Writer.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS_Compound.hxx>

#include <QTemporaryDir>

#include <algorithm>
#include <fstream>
#include <sstream>

namespace selvage::cad {

TopoDS_Shape box(const gp_Pnt& corner, const gp_Pnt& opposite) {
    return BRepPrimAPI_MakeBox(corner, opposite);
}

TopoDS_Shape cylinder(const gp_Ax2& axes, double radius, double height) {
    return BRepPrimAPI_MakeCylinder(axes, radius, height);
}

TopoDS_Shape sphere(const gp_Pnt& center, double radius) {
    return BRepPrimAPI_MakeSphere(center, radius);
}

TopoDS_Shape cut(const TopoDS_Shape& shape, const TopoDS_Shape& tool) {
    return BRepAlgoAPI_Cut(shape, tool);
}

TopoDS_Shape fuse(const TopoDS_Shape& shape, const TopoDS_Shape& tool) {
    return BRepAlgoAPI_Fuse(shape, tool);
}

TopoDS_Shape moved(const TopoDS_Shape& shape, const gp_Trsf& similarity) {
    return BRepBuilderAPI_Transform(shape, similarity);
}

TopoDS_Shape compound(const std::vector<TopoDS_Shape>& parts) {
    TopoDS_Compound all;
    BRep_Builder().MakeCompound(all);
    for (const TopoDS_Shape& part : parts) {
        BRep_Builder().Add(all, part);
    }
    return all;
}

std::vector<TopoDS_Shape> looseFaces(const TopoDS_Shape& shape) {
    std::vector<TopoDS_Shape> faces;
    for (TopExp_Explorer face(shape, TopAbs_FACE); face.More(); face.Next()) {
        faces.push_back(BRepBuilderAPI_Copy(face.Current()));
    }
    return faces;
}

std::string exported(const TopoDS_Shape& shape, Export format, const char* unit) {
    Message::DefaultMessenger()->ChangePrinters().Clear();
    std::ostringstream text;
    if (format == Export::IgesFaces || format == Export::IgesSolid) {
        IGESControl_Controller::Init();
        IGESControl_Writer writer(unit, format == Export::IgesSolid ? 1 : 0);
        writer.AddShape(shape);
        writer.Write(text);
        return text.str();
    }
    STEPControl_Controller::Init();
    Interface_Static::SetCVal("write.step.unit", unit);
    Interface_Static::SetIVal("write.surfacecurve.mode", format == Export::Step ? 1 : 0);
    STEPControl_Writer writer;
    writer.Transfer(shape, STEPControl_AsIs);
    const std::filesystem::path file = fileWith("", "written.step");
    writer.Write(file.c_str());
    text << std::ifstream(file).rdbuf();
    return text.str();
}

std::filesystem::path fileWith(const std::string& bytes, const std::string& name) {
    static const QTemporaryDir folder;
    std::filesystem::path file = std::filesystem::path(folder.path().toStdString()) / name;
    std::filesystem::create_directories(file.parent_path());
    std::ofstream(file, std::ios::binary) << bytes;
    return file;
}

Model imported(const TopoDS_Shape& shape, Export format, const ImportOptions& options) {
    return importModel(fileWith(exported(shape, format)), options);
}

std::string refusalOf(const std::filesystem::path& file, const ImportOptions& options) {
    try {
        (void)importModel(file, options);
        return {};
    } catch (const InputError& error) {
        return error.what();
    }
}

bool warnsOf(const Model& model, const std::string& words) {
    return std::any_of(model.warnings.begin(), model.warnings.end(),
                       [&](const std::string& warning) { return warning.find(words) != std::string::npos; });
}

} // namespace selvage::cad
