#pragma once

#include "ui/inspector/inspected_face.h"
#include "ui/plot/plot_legend.h"

#include <QPolygonF>

#include <functional>

namespace selvage {

/// What a picture of a parameter space shows, besides the knot grid and the trimming loops.
struct ParameterLayers {
    bool spanTypes = true;
    bool cells = true;
    bool quadrature = false;
    bool anchors = true;
    bool collocation = false;
    bool legend = true;
};

/// A face's parameter space laid out in an area. The face must outlive it.
class ParameterPicture {
public:
    /// All of `window` is shown, centred.
    ParameterPicture(const InspectedFace& face, const ParameterLayers& layers, std::optional<int> selected,
                     const Box2& window, const QRectF& area, const PlotColors& colors);

    [[nodiscard]] QPointF positionOf(const Vec2& uv) const;
    [[nodiscard]] Vec2 uvAt(const QPointF& position) const;
    /// The area without the legend.
    [[nodiscard]] const QRectF& stage() const { return stage_; }

    void draw(QPainter& painter) const;

private:
    [[nodiscard]] std::vector<LegendEntry> legendEntries() const;
    [[nodiscard]] QColor spanColor(int edges) const;
    [[nodiscard]] QColor fillOf(int spanIndex) const;
    [[nodiscard]] QRectF rectOf(const Box2& box) const;
    [[nodiscard]] bool shows(const Box2& box) const;
    /// Points along a curve over [0, 1], as dense as the zoom needs.
    void trace(QPolygonF& points, const std::function<Vec2(double)>& curve, int pieces) const;
    [[nodiscard]] QPolygonF outlineOf(const Cell& cell) const;

    void drawSpans(QPainter& painter) const;
    void drawGrid(QPainter& painter) const;
    void drawLoop(QPainter& painter, const TrimLoop& loop) const;
    void drawPoints(QPainter& painter) const;
    void drawAnchors(QPainter& painter) const;
    void drawSupport(QPainter& painter, int function) const;
    void drawWeights(QPainter& painter, int function) const;
    void drawAxes(QPainter& painter) const;

    const InspectedFace& face_;
    const FaceBasis& basis_;
    ParameterLayers layers_;
    std::optional<int> selected_;
    QRectF area_;
    PlotColors colors_;
    PlotLegend legend_;
    QRectF stage_;
    Vec2 center_;
    /// Pixels for a unit of u and of v.
    Vec2 scale_;
};

} // namespace selvage
