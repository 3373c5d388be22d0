#pragma once

#include "ui/scene/scene.h"

#include <vtkActor.h>
#include <vtkNew.h>
#include <vtkPolyData.h>
#include <vtkPolyDataMapper.h>

namespace selvage {

/// A layer's patches as VTK holds them, kept from frame to frame.
class LayerActor {
public:
    explicit LayerActor(const Layer& layer);

    /// Whether it has the layer's geometry, whatever its style.
    [[nodiscard]] bool holds(const Layer& layer) const;
    void restyle(const Layer& layer, double pixelScale);
    [[nodiscard]] vtkActor* actor() const { return actor_; }

private:
    void placePoints();
    void applyScale();

    Layer layer_;
    vtkNew<vtkPolyData> data_;
    vtkNew<vtkPolyDataMapper> mapper_;
    vtkNew<vtkActor> actor_;
};

} // namespace selvage
