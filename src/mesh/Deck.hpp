// What a deck of CalculiX or Abaqus says about the meaning of the rows of its matrices.
#pragma once

#include <bitset>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "io/read/NestedLines.hpp"
#include "mesh/ElementType.hpp"
#include "mesh/Mesh.hpp"

namespace RFDDES {

/// A node is an index into the mesh, and a direction counts from 0, unless said otherwise.
struct Deck {
  /// The outline of a beam; or, with one size, of a shell.
  struct Section {
    std::array<double, 2> sizes{};
    std::array<double, 2> offsets{};  ///< Of the deck's node from the middle, as shares of the sizes.
    Point firstAxis{{0, 0, -1}};
    bool isRound = false;
  };

  /// Its two nodes go by their numbers, since CalculiX adds those that the deck does not name.
  struct RigidBody {
    long long reference = 0;
    long long rotation = 0;
    std::vector<int> members;
  };

  /// The terms add up to 0, and the first one is eliminated.
  struct Term {
    int node;
    int direction;
    double factor;
  };
  using Equation = std::vector<Term>;

  std::string name;
  Mesh mesh;
  std::vector<ElementType> types;  ///< Of each cell.
  std::vector<int> sectionOf;      ///< Each cell's, or -1.
  std::vector<Section> sections;
  std::map<int, std::array<double, 2>> nodalSizes;   ///< These replace those of a section.
  std::map<std::string, std::vector<int>> nodeSets;  ///< By name in capitals; the nodes ascend.
  std::vector<std::bitset<3>> held;                  ///< For each node, along its own axes.
  std::map<int, Axes> localAxes;
  bool isOfCalculix = false;      ///< Beyond doubt, by the step that exports.
  bool exportsLocalAxes = false;  ///< As CalculiX does only on request.
  std::vector<RigidBody> rigidBodies;
  std::vector<Equation> equations;
  /// Nodes whose directions are no translations. Each measures the rotation about one of these axes, or if that is
  /// zero, a distance.
  std::map<int, Axes> gauges;
  std::multiset<std::string> ties;  ///< The keywords that tie nodes to others by rules which are not read.
  std::vector<std::string> notes;

  [[nodiscard]] const Axes& axesOf(int node) const {
    const auto found = localAxes.find(node);
    return found == localAxes.end() ? globalAxes : found->second;
  }
};

/// Throws InputError, with the file and the line, also for what would change the mesh and cannot be honoured.
Deck readDeck(LineReader& lines, const FileOpener& open);

}  // namespace RFDDES
