#pragma once

#include "core/results/result_field.h"

#include <QString>

namespace selvage {

/// A field, and the convention that it is shown in.
struct FieldChoice {
    ResultField field = ResultField::Displacement;
    bool compressionPositive = false;
    /// The field is the vertical displacement, shown on the ground alone and counted downwards.
    bool settlement = false;

    /// What the field's own values are multiplied by.
    [[nodiscard]] double sign() const;
    [[nodiscard]] QString label() const;

    bool operator==(const FieldChoice&) const = default;
};

} // namespace selvage
