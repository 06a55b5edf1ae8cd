#include "modal/RigidMotions.hpp"

#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

using Kind = RowRole::Kind;

/// A row has the value along . t + about . w under the translation t and the rotation w.
struct Response {
  Point along{};
  Point about{};
};

Response responseOf(const FittedDeck& deck, const RowRole& role, int direction) {
  if (direction < 1 || direction > 6 || role.kind == Kind::held || role.kind == Kind::internal) return {};
  const int axis = (direction - 1) % 3;
  if (role.kind == Kind::origin) return {globalAxes[axis], {}};
  if (role.kind == Kind::rotation) return {{}, globalAxes[axis]};
  if (const auto gauge = deck.gauges.find(role.node); gauge != deck.gauges.end()) return {{}, gauge->second[axis]};
  const Point& unit = deck.rowAxes(role.node)[axis];
  if (direction > 3) return {{}, unit};
  return {unit, cross(deck.mesh.points[role.node] + role.offset, unit)};
}

}  // namespace

RigidMotions rigidMotions(const Labels& labels, const FittedDeck* deck) {
  RigidMotions motions{deck == nullptr ? 3 : 6, {}};
  motions.values.reserve(labels.rows.size() * motions.count);
  for (int row = 0; row < length(labels.rows); ++row) {
    const Label& label = labels.rows[row];
    Response response;
    if (deck != nullptr) {
      response = responseOf(*deck, deck->roles[row], label.direction);
      // Of all rigid motions, only that along the axis is the same all round it.
      if (deck->isAxisymmetric) response = {response.along[1] * globalAxes[1], {}};
    } else if (label.isTranslation()) {
      response.along = globalAxes[label.direction - 1];
    }
    for (int k = 0; k < motions.count; ++k) motions.values.push_back(k < 3 ? response.along[k] : response.about[k - 3]);
  }
  return motions;
}

}  // namespace RFDDES
