#include "ui/inspector/shown_faces.h"

namespace selvage {

std::vector<int> shownFaces(const Model& model) {
    std::vector<int> faces;
    for (int f = 0; f < std::ssize(model.faces); ++f) {
        if (model.faces[f].role != FaceRole::Distant) {
            faces.push_back(f);
        }
    }
    return faces;
}

QString faceTitle(const Model& model, int face) {
    const int number = faceNumber(model, face);
    int place = 0;
    int pieces = 0;
    for (const int other : shownFaces(model)) {
        if (faceNumber(model, other) == number) {
            ++pieces;
            place += other <= face ? 1 : 0;
        }
    }
    const QString name = number > 0 ? QString("Face %1").arg(number) : "Ground";
    return pieces > 1 ? name + QString(", %1 of %2").arg(place).arg(pieces) : name;
}

} // namespace selvage
