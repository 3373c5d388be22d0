#include "core/quadrature/element_density.h"

#include "core/platform/parallel.h"

namespace selvage {

template <class Real>
void ElementDensity<Real>::tabulate(RuleTable<Real>& table, const Element& element, int rule) const {
    const auto withChannels = [&]<int Channels>() {
        tabulateRule(table, element, rule, fields.channels,
                     [&]<int Width>(const RulePoints<Width>& points, const auto& put) {
                         PatchLines<Width, double, Channels> lines;
                         for (int first = 0; first < fields.channels; first += Channels) {
                             lines.set(fields, points.s, nullptr, first);
                             const auto values = lines.at(points.r);
                             for (int c = 0; c < Channels; ++c) {
                                 put(ownRow + first + c, values[c]);
                             }
                         }
                     });
    };
    fields.channels == 9 ? withChannels.template operator()<9>()
                         : withChannels.template operator()<channelsPerDensity>();
}

template <class Real>
std::vector<ElementDensity<Real>> fitDensities(const BoundaryElements& boundary, const ElementFields& fields,
                                               const Ranks& ranks) {
    std::vector<ElementDensity<Real>> densities(boundary.elements.size());
    const auto fit = [&](int e) {
        const Element& element = boundary.elements[e];
        const AxisRule& sites = gaussAxis(boundary.fitPoints());
        Eigen::MatrixXd values = fields(element, gridOf(element, sites, sites));
        ElementDensity<Real>& density = densities[e];
        density.levels.resize(3, values.cols() / channelsPerDensity);
        density.vanishes = values.leftCols(channelsPerDensity * density.levels.cols()).isZero(0);
        Eigen::VectorXd tolerances =
            Eigen::VectorXd::Constant(values.cols(), boundary.fitTolerance() * element.length.maxCoeff());
        for (int k = 0; k < density.levels.cols(); ++k) {
            auto primary = values.middleCols<3>(channelsPerDensity * k);
            auto dual = values.middleCols<3>(channelsPerDensity * k + 3);
            density.levels.col(k) = primary.row(0);
            primary.rowwise() -= density.levels.col(k).transpose();
            dual *= boundary.dualScale(element.face);
            density.loaded = density.loaded || !dual.isZero(0);
            tolerances.segment<3>(channelsPerDensity * k)
                .setConstant(boundary.fitTolerance() * primary.cwiseAbs().maxCoeff() +
                             1e-14 * density.levels.col(k).norm());
            tolerances.segment<3>(channelsPerDensity * k + 3)
                .setConstant(boundary.fitTolerance() * dual.cwiseAbs().maxCoeff());
        }
        density.fields.assign(LegendreSeries(values, boundary.fitPoints()).patch(0, tolerances));
    };
    ranks.dealOut(std::ssize(densities), fit, [&](int e, Parcel& parcel) {
        Eigen::Matrix3Xd& levels = densities[e].levels;
        levels.resize(3, parcel.carrySize(levels.cols()));
        parcel.carryAll(levels);
        parcel.carry(densities[e].vanishes);
        parcel.carry(densities[e].loaded);
        densities[e].fields.describe(parcel);
    });
    parallelFor(std::ssize(densities), [&](int e) {
        densities[e].tables.resize(boundary.keptRules(boundary.elements[e]));
        for (int rule = 0; rule < std::ssize(densities[e].tables); ++rule) {
            densities[e].tabulate(densities[e].tables[rule], boundary.elements[e], rule);
        }
    });
    return densities;
}

template struct ElementDensity<float>;
template struct ElementDensity<double>;
template std::vector<ElementDensity<float>> fitDensities(const BoundaryElements&, const ElementFields&,
                                                         const Ranks&);
template std::vector<ElementDensity<double>> fitDensities(const BoundaryElements&, const ElementFields&,
                                                          const Ranks&);

} // namespace selvage
