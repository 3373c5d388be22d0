#pragma once

#include "io/cad/shape_tree.h"

#include <STEPControl_Reader.hxx>

#include <map>
#include <string>

namespace selvage {

/// What a STEP file calls its products and its solids.
class StepNames {
public:
    /// After the transfer.
    explicit StepNames(const STEPControl_Reader& reader);

    [[nodiscard]] TreeNames of(const TopoDS_Shape& shape) const;

private:
    std::map<const TopoDS_TShape*, TreeNames> names_;
};

} // namespace selvage
