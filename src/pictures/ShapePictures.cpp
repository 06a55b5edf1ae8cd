#include "pictures/ShapePictures.hpp"

#include <iomanip>

#include "io/Hertz.hpp"
#include "io/Quantity.hpp"
#include "pictures/Surface.hpp"
#include "support/Lists.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

using Kind = Facet::Kind;

constexpr int columns = 2;
constexpr int cellWidth = 400;
constexpr int cellHeight = 270;
constexpr int top = 46;
constexpr int margin = 26;
/// So many keep the file near a megabyte or two, and have about ten pixels each.
constexpr int mostFacets = 6000;
/// The largest motion, as a share of the size of the structure.
constexpr double warp = 0.08;

/// From the front right and above, with z upward: to the right, up, and towards the eye.
Point viewed(const Point& point) {
  static const Point eye = Point{{0.55, -0.75, 0.5}}.unit();
  static const Point right = cross(globalAxes[2], eye).unit();
  static const Point up = cross(eye, right);
  return {{dot(point, right), dot(point, up), dot(point, eye)}};
}

/// A structure in one state, as it is viewed.
struct Pose {
  std::vector<Point> points;
  std::vector<double> motions;  ///< From 0 to 1.
};

Pose poseOf(const Mesh& mesh, const std::vector<Facet>& facets, const std::vector<double>& shape) {
  const auto at = [&](int node) { return Point{{shape[3 * node], shape[3 * node + 1], shape[3 * node + 2]}}; };
  double largest = 0;
  for (const Facet& facet : facets) {
    for (const int node : facet.nodes) largest = std::max(largest, at(node).norm());
  }
  const double reach = warp * extentOf(mesh, facets);
  Pose pose;
  for (int node = 0; node < length(mesh.points); ++node) {
    const Point motion = std::isnormal(largest) && std::isfinite(at(node).norm()) ? 1 / largest * at(node) : Point();
    pose.points.push_back(viewed(mesh.points[node] + reach * motion));
    pose.motions.push_back(motion.norm());
  }
  return pose;
}

/// Fits all poses into a cell at one scale. Its unit is a tenth of a pixel, so that whole numbers do.
class Frame {
 public:
  Frame(const std::vector<Pose>& poses, const std::vector<Facet>& facets) {
    std::array<double, 2> least{infinity, infinity};
    std::array<double, 2> most{-infinity, -infinity};
    for (const Pose& pose : poses) {
      for (const Facet& facet : facets) {
        for (const int node : facet.nodes) {
          for (const int axis : {0, 1}) {
            least[axis] = std::min(least[axis], pose.points[node][axis]);
            most[axis] = std::max(most[axis], pose.points[node][axis]);
          }
        }
      }
    }
    middle_ = {{(least[0] + most[0]) / 2, (least[1] + most[1]) / 2, 0}};
    const double perPixel =
        std::max((most[0] - least[0]) / (cellWidth - margin), (most[1] - least[1]) / (cellHeight - 2 * margin));
    scale_ = std::isnormal(perPixel) ? 10 / perPixel : 0;
  }

  [[nodiscard]] std::string path(const std::vector<Point>& corners, Kind kind) const {
    std::string steps;
    for (const Point& corner : corners) {
      const Point place = scale_ * (corner - middle_);
      steps.append(steps.empty() ? "M" : " ").append(std::to_string(std::lround(place[0])));
      steps.append(" ").append(std::to_string(std::lround(-place[1])));
    }
    return kind == Kind::line ? steps : steps + 'z';
  }

 private:
  Point middle_;
  double scale_;
};

/// From blue at rest over green and yellow to red.
std::string colourOf(double motion, double light) {
  constexpr std::array<Point, 5> ramp{
      {{{60, 100, 200}}, {{70, 185, 225}}, {{120, 210, 130}}, {{250, 215, 80}}, {{230, 70, 50}}}};
  const double place = std::min(motion, 1.0) * (length(ramp) - 1);
  const int below = std::min(static_cast<int>(place), length(ramp) - 2);
  const Point colour = light * (ramp[below] + (place - below) * (ramp[below + 1] - ramp[below]));
  const long code = std::lround(colour[0]) << 16 | std::lround(colour[1]) << 8 | std::lround(colour[2]);
  return text('#', std::hex, std::setfill('0'), std::setw(6), code);
}

bool isTurnedAway(const Facet& facet, const std::vector<Point>& corners) {
  return facet.kind == Kind::skin && areaOf(corners)[2] < 0;
}

std::string shadow(const Pose& rest, const std::vector<Facet>& facets, const Frame& frame) {
  std::array<std::string, 2> paths;
  for (const Facet& facet : facets) {
    std::vector<Point> corners = picked(rest.points, facet.nodes);
    if (isTurnedAway(facet, corners)) continue;
    // Polygons that run opposite ways would cancel where they overlap.
    if (areaOf(corners)[2] < 0) std::reverse(corners.begin(), corners.end());
    paths[facet.kind == Kind::line ? 1 : 0] += frame.path(corners, facet.kind);
  }
  return text(R"(<defs><g id="rest"><path fill="#e4e4e4" stroke="none" d=")", paths[0],
              R"("/><path fill="none" stroke="#d0d0d0" stroke-width="20" d=")", paths[1], "\"/></g></defs>\n");
}

/// The farthest facet comes first, so that nearer ones hide it.
std::string painted(const Pose& pose, const std::vector<Facet>& facets, const Frame& frame) {
  const auto mean = [](const Facet& facet, const auto& valueAt) {
    double sum = 0;
    for (const int node : facet.nodes) sum += valueAt(node);
    return sum / length(facet.nodes);
  };
  const std::vector<double> depths =
      mapped(facets, [&](const Facet& facet) { return mean(facet, [&](int node) { return pose.points[node][2]; }); });
  const Point lamp = Point{{-0.3, 0.6, 0.75}}.unit();
  std::string svg;
  for (const int k : orderBy(length(facets), [&](int j) { return depths[j]; })) {
    const Facet& facet = facets[k];
    const std::vector<Point> corners = picked(pose.points, facet.nodes);
    if (isTurnedAway(facet, corners)) continue;
    const bool isLine = facet.kind == Kind::line;
    const double light = isLine ? 1 : 0.62 + 0.38 * std::abs(dot(areaOf(corners).unit(), lamp));
    svg += text(isLine ? R"(<path fill="none" stroke-width="35" stroke-opacity="1" stroke=")" : R"(<path fill=")",
                colourOf(mean(facet, [&](int node) { return pose.motions[node]; }), light), R"(" d=")",
                frame.path(corners, facet.kind), "\"/>\n");
  }
  return svg;
}

std::string triad(double x, double y) {
  std::string svg;
  for (int axis = 0; axis < 3; ++axis) {
    const Point tip = 18 * viewed(globalAxes[axis]);
    svg += text(R"(<path stroke="#555" d="M)", x, ' ', y, 'l', tip[0], ' ', -tip[1], R"("/><text fill="#555" x=")",
                x + 1.4 * tip[0] - 3, R"(" y=")", y - 1.4 * tip[1] + 4, "\">", "xyz"[axis], "</text>\n");
  }
  return svg;
}

std::string captionOf(int mode, const Report& report, bool hertz) {
  const double value = report.eigenvalues.at(mode);
  return text("Mode ", mode + 1, ": ", hertz ? "" : nounFor(report, false) + ' ', std::setprecision(5),
              hertz ? hertzOf(value) : value, hertz ? " Hz" : "");
}

}  // namespace

PlotPanel shapesPanel(const Mesh& mesh, const std::vector<std::vector<double>>& shapes, const Report& report,
                      bool hertz) {
  if (shapes.empty()) return {};
  const std::vector<Facet> facets = surfaceOf(mesh, mostFacets);
  std::vector<Pose> poses = mapped(shapes, [&](const auto& shape) { return poseOf(mesh, facets, shape); });
  poses.push_back({mapped(mesh.points, viewed), {}});
  const Frame frame(poses, facets);
  std::string svg = shadow(poses.back(), facets, frame);
  for (int mode = 0; mode < length(shapes); ++mode) {
    const int x = mode % columns * cellWidth + cellWidth / 2;
    const int y = top + mode / columns * cellHeight;
    svg += text(R"(<text font-weight="bold" text-anchor="middle" x=")", x, R"(" y=")", y + 12, "\">",
                captionOf(mode, report, hertz), "</text>\n", R"(<g id="mode_)", mode + 1, R"(" transform="translate()",
                x, ' ', y + cellHeight / 2, ") scale(0.1)\"",
                R"( stroke="#222" stroke-opacity="0.45" stroke-width="4" stroke-linejoin="round">)",
                R"(<use xmlns:xlink="http://www.w3.org/1999/xlink" xlink:href="#rest" stroke-opacity="1"/>)", '\n',
                painted(poses[mode], facets, frame), "</g>\n");
  }
  const int height = top + (length(shapes) + columns - 1) / columns * cellHeight + 14;
  return {svg + triad(margin, height - margin), std::min(length(shapes), columns) * cellWidth, height};
}

}  // namespace RFDDES
