#include "io/cad/iges_contents.h"

#include "io/cad/bodies.h"
#include "io/cad/iges_origins.h"
#include "io/cad/iges_spheres.h"

#include <IGESBasic_Group.hxx>
#include <IGESBasic_Name.hxx>
#include <IGESBasic_SingularSubfigure.hxx>
#include <IGESBasic_SubfigureDef.hxx>
#include <IGESControl_Reader.hxx>
#include <IGESData_IGESModel.hxx>
#include <IGESGeom_TransformationMatrix.hxx>
#include <IGESSolid_SolidAssembly.hxx>
#include <IGESSolid_SolidInstance.hxx>
#include <IGESToBRep.hxx>
#include <Interface_ShareFlags.hxx>
#include <Interface_Static.hxx>
#include <TCollection_HAsciiString.hxx>
#include <XSControl_WorkSession.hxx>
#include <gp_GTrsf.hxx>

#include <map>

namespace selvage {
namespace {

/// What an entity is, if it adds to the model's shape and is not built.
const char* unbuiltIgesKind(int type) {
    if ((type >= 150 && type <= 168) || type == 180 || type == 182) {
        return "CSG solid";
    }
    switch (type) {
    case 412:
    case 414:
        return "subfigure array";
    case 416:
        return "external reference";
    case 420:
        return "network subfigure";
    default:
        return nullptr;
    }
}

/// Why an entity is no part of what its author sees as the model, if it is not.
const char* reasonToHide(const IGESData_IGESEntity& entity, bool isRoot) {
    constexpr int annotation = 1;
    constexpr int construction = 6;
    if (entity.UseFlag() == annotation || entity.UseFlag() == construction) {
        return entity.UseFlag() == annotation ? " (annotation)" : " (construction geometry)";
    }
    if (entity.IsKind("IGESBasic_SubfigureDef")) {
        // A definition is never shown itself, so its blank status means nothing.
        return isRoot ? " (defined but not placed)" : nullptr;
    }
    return entity.BlankStatus() == 1 ? "" : nullptr;
}

class IgesWalk {
public:
    IgesWalk(IGESControl_Reader& reader, const IgesLetters& letters, const Progress& progress)
        : reader_(reader), letters_(letters), progress_(progress), records_(reader.IGESModel()),
          unit_(records_->GlobalSection().UnitValue()), origins_(reader.WS()->Graph(), unit_) {
        const Interface_ShareFlags sharing(reader.WS()->Graph());
        for (int i = 1; i <= sharing.NbRoots(); ++i) {
            contents_.tree.branches.push_back(treeOf(IgesEntity::DownCast(sharing.Root(i)), 0));
        }
        addWarnings();
    }

    [[nodiscard]] FileContents contents() && { return std::move(contents_); }

private:
    [[nodiscard]] Eigen::Affine3d placementOf(const gp_GTrsf& matrix) const {
        Eigen::Affine3d map = affineOf(matrix);
        map.translation() *= unit_;
        return map;
    }

    /// Its name property, its label, or the name of the subfigure that it is or places. Empty if it has none.
    [[nodiscard]] std::string givenNameOf(const IgesEntity& entity) const {
        const auto restored = [&](const IgesEntity& holder, const Handle(TCollection_HAsciiString) & name) {
            return name ? letters_.restored(records_->DNum(holder), name->ToCString()) : std::string();
        };
        std::string name;
        if (entity->NbTypedProperties(STANDARD_TYPE(IGESBasic_Name)) == 1) {
            const auto property =
                Handle(IGESBasic_Name)::DownCast(entity->TypedProperty(STANDARD_TYPE(IGESBasic_Name)));
            name = restored(property, property->Value());
        }
        if (name.empty()) {
            name = restored(entity, entity->ShortLabel());
            if (!name.empty() && entity->SubScriptNumber() > 0) {
                name += "(" + std::to_string(entity->SubScriptNumber()) + ")";
            }
        }
        const auto instance = Handle(IGESBasic_SingularSubfigure)::DownCast(entity);
        const auto definition =
            instance ? instance->Subfigure() : Handle(IGESBasic_SubfigureDef)::DownCast(entity);
        return name.empty() && definition ? restored(definition, definition->Name()) : name;
    }

    [[nodiscard]] std::string nameOf(const IgesEntity& entity) const {
        const std::string name = givenNameOf(entity);
        return name.empty() ? "entity D" + std::to_string(records_->DNum(entity)) : '"' + name + '"';
    }

    /// The reader ignores the matrix of some entities, and misreads that of others, so it is not shown one.
    ShapeTree leafOf(const IgesEntity& entity, bool isRoot) {
        const auto [entry, isNew] = shapes_.try_emplace(entity.get());
        if (isNew) {
            progress_.report("Building the faces", 1.0 * records_->Number(entity) / records_->NbEntities());
            Interface_Static::SetIVal("read.iges.faulty.entities", isRoot ? 0 : 1);
            const Handle(IGESData_TransfEntity) matrix = entity->Transf();
            entity->InitTransf(nullptr);
            entry->second.leafOrigin = unit_ * origins_.moveToOrigin(entity);
            if (reader_.TransferEntity(entity)) {
                entry->second.leaf =
                    withIgesSpheresMended(reader_.Shape(reader_.NbShapes()), entity, reader_);
                reader_.ClearShapes();
            } else if (!entity->IsKind("IGESSolid_Face")) {
                ++contents_.lostShapes;
            }
            entity->InitTransf(matrix);
        }
        return entry->second;
    }

    ShapeTree treeOf(const IgesEntity& entity, int depth) {
        constexpr int pointType = 116;
        budget_.spend(depth);
        ShapeTree tree;
        if (entity.IsNull()) {
            return tree;
        }
        if (IGESToBRep::IsTopoCurve(entity)) {
            contents_.wireframeCurves += entity->TypeNumber() == pointType ? 0 : 1;
            return tree;
        }
        if (IGESToBRep::IsTopoSurface(entity) || entity->IsKind("IGESSolid_ManifoldSolid") ||
            entity->IsKind("IGESSolid_Shell") || entity->IsKind("IGESSolid_Face")) {
            tree = leafOf(entity, depth == 0);
        } else if (const char* kind = unbuiltIgesKind(entity->TypeNumber())) {
            ++unbuilt_[kind];
        } else {
            addMembers(tree, entity, depth + 1);
        }
        if (!tree.leaf.IsNull() || !tree.branches.empty()) {
            tree.placement = tree.placement * placementOf(entity->Location());
            (tree.leaf.IsNull() ? tree.names.group : tree.names.own) = givenNameOf(entity);
            if (const char* reason = reasonToHide(*entity, depth == 0)) {
                tree.hiddenAs = nameOf(entity) + reason;
            }
        }
        return tree;
    }

    void addMembers(ShapeTree& tree, const IgesEntity& entity, int depth) {
        const auto add = [&](const IgesEntity& member,
                             const Eigen::Affine3d& map = Eigen::Affine3d::Identity()) {
            ShapeTree& branch = tree.branches.emplace_back(treeOf(member, depth));
            branch.placement = map * branch.placement;
        };
        if (const auto group = Handle(IGESBasic_Group)::DownCast(entity)) {
            for (int i = 1; i <= group->NbEntities(); ++i) {
                add(group->Entity(i));
            }
        } else if (const auto definition = Handle(IGESBasic_SubfigureDef)::DownCast(entity)) {
            for (int i = 1; i <= definition->NbEntities(); ++i) {
                add(definition->AssociatedEntity(i));
            }
        } else if (const auto subfigure = Handle(IGESBasic_SingularSubfigure)::DownCast(entity)) {
            const gp_XYZ shift = unit_ * subfigure->Translation();
            const double scale = subfigure->HasScaleFactor() ? subfigure->ScaleFactor() : 1;
            // As OpenCASCADE has it: the scale, then the instance's matrix, then the shift.
            add(subfigure->Subfigure(), Eigen::Affine3d(Eigen::Scaling(scale == 0 ? 1 : scale)));
            tree.placement = Eigen::Translation3d(shift.X(), shift.Y(), shift.Z());
        } else if (const auto instance = Handle(IGESSolid_SolidInstance)::DownCast(entity)) {
            add(instance->Entity());
        } else if (const auto assembly = Handle(IGESSolid_SolidAssembly)::DownCast(entity)) {
            for (int i = 1; i <= assembly->NbItems(); ++i) {
                const Handle(IGESGeom_TransformationMatrix) matrix = assembly->TransfMatrix(i);
                add(assembly->Item(i), placementOf(matrix ? matrix->Value() : gp_GTrsf()));
            }
        }
    }

    void addWarnings() {
        for (const auto& [kind, count] : unbuilt_) {
            contents_.warnings.push_back(unbuiltWarning(count, kind));
        }
        for (int i = 1; i <= records_->NbEntities(); ++i) {
            const IgesEntity entity = records_->Entity(i);
            if (IGESToBRep::IsTopoSurface(entity) && !shapes_.contains(entity.get()) &&
                !isSimilarity(placementOf(entity->Location()).linear())) {
                contents_.warnings.push_back(
                    "The matrix of " + nameOf(entity) +
                    " stretches a face's surface unevenly, and was not applied. Check the model's shape.");
                break;
            }
        }
    }

    IGESControl_Reader& reader_;
    const IgesLetters& letters_;
    const Progress& progress_;
    Handle(IGESData_IGESModel) records_;
    double unit_;
    IgesOrigins origins_;
    TreeBudget budget_;
    FileContents contents_;
    std::map<const IGESData_IGESEntity*, ShapeTree> shapes_;
    std::map<std::string, int> unbuilt_;
};

} // namespace

FileContents igesContents(IGESControl_Reader& reader, const IgesLetters& letters, const Progress& progress) {
    return IgesWalk(reader, letters, progress).contents();
}

} // namespace selvage
