#include "ui/scene/field_choice.h"

namespace selvage {

double FieldChoice::sign() const {
    const bool isSignedStress = dimensionOf(field) == Dimension::Pressure && field != ResultField::VonMises;
    return settlement || (compressionPositive && isSignedStress) ? -1 : 1;
}

QString FieldChoice::label() const {
    if (settlement) {
        return "Settlement";
    }
    // The most compressive principal stress is then the largest.
    if (compressionPositive && (field == ResultField::MinPrincipal || field == ResultField::MaxPrincipal)) {
        return field == ResultField::MinPrincipal ? "Major principal stress" : "Minor principal stress";
    }
    return labelOf(field);
}

} // namespace selvage
