// Lets the Python module read models and draw their modes with the program's own code.
//
// This is no part of the C interface: src/python/rfddes/_bridge.py is its only caller, and changes with it. Arguments
// and results pass through a table of named arrays of bytes. MPI must be running, and each call works on one process.
#include <mpi.h>

#include <algorithm>
#include <cstring>
#include <map>
#include <string>
#include <utility>

#include "c/Status.hpp"
#include "io/write/GrowingFile.hpp"
#include "modal/ModelFiles.hpp"
#include "modal/Normalisation.hpp"
#include "modal/RigidMotions.hpp"
#include "pictures/ShapePictures.hpp"
#include "pictures/VtuFile.hpp"
#include "support/Lists.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {

struct NamedArrays {
  std::map<std::string, std::string> bytes;

  template <class T>
  void put(const std::string& name, std::vector<T> values) {
    const auto* first = reinterpret_cast<const char*>(values.data());
    bytes[name].assign(first, first + values.size() * sizeof(T));
  }

  /// One that is missing is empty.
  template <class T>
  void get(const std::string& name, std::vector<T>& values) {
    const std::string& source = bytes[name];
    values.resize(source.size() / sizeof(T));
    if (!values.empty()) std::memcpy(static_cast<void*>(values.data()), source.data(), values.size() * sizeof(T));
  }

  [[nodiscard]] bool flag(const std::string& name) const { return bytes.count(name) > 0; }
};

namespace {

/// Visits all that a picture needs of a model.
template <class Visit>
void forEachOfGeometry(Mesh& mesh, NodeValues& values, const Visit& visit) {
  visit("mesh.numbers", mesh.numbers);
  visit("mesh.points", mesh.points);
  visit("mesh.shapes", mesh.shapes);
  visit("mesh.starts", mesh.starts);
  visit("mesh.cell_nodes", mesh.cellNodes);
  visit("mesh.step_starts", values.starts);
  visit("mesh.sources", values.sources);
  visit("mesh.weights", values.weights);
  visit("mesh.translations", values.translations);
}

void putRows(NamedArrays& table, const std::string& name, LocalRows& rows) {
  table.put(name + ".starts", std::vector<long long>(rows.starts.begin(), rows.starts.end()));
  table.put(name + ".columns", std::move(rows.columns));
  table.put(name + ".values", std::move(rows.values));
}

void putMatrix(NamedArrays& table, const std::string& name, FileRows& rows) {
  putRows(table, name, rows);
  if (rows.imaginary) putRows(table, name + ".imaginary", *rows.imaginary);
}

void readModel(NamedArrays& table) {
  std::map<std::string, std::string> given = std::exchange(table.bytes, {});
  DeckFile deck(given["first"], given["mesh"], false, MPI_COMM_SELF);
  const ReadAs readAs = given["read_as"].empty() ? ReadAs() : ReadAs(given["read_as"]);
  PencilFiles files = readPencilFiles(given["first"], given["second"], MPI_COMM_SELF, readAs);
  addLabels(files, given["first"], given["dofs"], false, MPI_COMM_SELF);
  Structure structure = std::move(deck).fit(files, true);
  putMatrix(table, "A", files.a);
  if (files.m) putMatrix(table, "M", *files.m);
  if (!files.labels.rows.empty()) {
    table.put("labels", mapped(files.labels.rows, [](const Label& label) {
                return std::array<long long, 2>{label.node, label.direction};
              }));
    table.put("motions", rigidMotions(files.labels, structure.deck()).values);
    if (!structure.fitted) files.notes.emplace_back(assumedWithoutMesh);
  }
  for (const std::string& note : files.notes) table.bytes["notes"].append(note).push_back('\0');
  if (!structure.fitted) return;
  for (const auto& [name, nodes] : structure.fitted->nodeSets)
    table.put("set." + name, picked(structure.fitted->mesh.numbers, nodes));
  forEachOfGeometry(structure.fitted->mesh, structure.values,
                    [&](const char* name, auto& values) { table.put(name, std::move(values)); });
}

/// A model with some of its modes, as Python hands them over.
struct Drawing {
  explicit Drawing(NamedArrays& given) : table(given) {
    forEachOfGeometry(mesh, values, [&](const char* name, auto& target) { table.get(name, target); });
    table.get("eigenvalues", report.eigenvalues);
    table.get("residuals", report.residuals);
    std::vector<double> tolerance;
    table.get("tolerance", tolerance);
    report.converged = table.flag("converged");
    report.parameters = {{"Convergence Tolerance", tolerance.at(0)},
                         {"Problem Type", std::string(table.flag("buckling") ? "buckling" : "plain")}};
  }

  [[nodiscard]] bool hasMode(int mode) const { return table.flag(text("real.", mode)); }

  [[nodiscard]] ShapeParts translations(int mode) const {
    ShapeParts shape;
    for (const std::string& name : {text("real.", mode), text("imaginary.", mode)}) {
      if (!table.flag(name)) continue;
      table.get(name, shape.emplace_back());
      values.complete(shape.back());
    }
    if (table.flag("normalize")) scaleToLargest(shape, values);
    return mapped(shape, [&](const std::vector<double>& part) { return valuesAt(part, values.translations); });
  }

  NamedArrays& table;
  Mesh mesh;
  NodeValues values;
  Report report;
};

void drawModel(NamedArrays& table) {
  const Drawing drawing(table);
  const Destination destination = resolveDestination(table.bytes["path"]);
  if (destination.kind != Destination::Kind::file) throw InputError(destination.name + ": it is no regular file.");
  GrowingFile file(destination);
  if (table.flag("grid")) {
    VtuFile grid(file, drawing.mesh);
    for (int mode = 0; drawing.hasMode(mode); ++mode) grid.append(drawing.translations(mode));
    grid.finish(drawing.report);
  } else {
    std::vector<std::vector<double>> shapes;
    for (int mode = 0; mode < picturedModes && drawing.hasMode(mode); ++mode)
      shapes.push_back(drawing.translations(mode)[0]);
    std::vector<std::array<double, 3>> shares;
    table.get("shares", shares);
    const bool hertz = table.flag("hertz");
    file.append(plotText(drawing.report, hertz, shares, shapesPanel(drawing.mesh, shapes, drawing.report, hertz)));
  }
  file.finishWriting();
  file.commit();
  table.bytes.clear();
}

}  // namespace
}  // namespace RFDDES

extern "C" {

/// Gets one array of the result, which is valid during the call.
using rfddes_private_receiver = void (*)(const char* name, const char* bytes, long long size);

/// Reads a model, or else draws one. The result of a failure is the one array "message".
int rfddes_private_model(int reads, int count, const char* const* names, const char* const* arrays,
                         const long long* sizes, rfddes_private_receiver receive) {
  RFDDES::NamedArrays table;
  std::string message;
  const int status = RFDDES::statusOf(message, [&] {
    for (int k = 0; k < count; ++k) table.bytes[names[k]].assign(arrays[k], arrays[k] + sizes[k]);
    reads != 0 ? RFDDES::readModel(table) : RFDDES::drawModel(table);
  });
  if (status != RFDDES_SUCCESS) {
    receive("message", message.data(), static_cast<long long>(message.size()));
    return status;
  }
  for (auto& [name, bytes] : table.bytes) {
    receive(name.c_str(), bytes.data(), static_cast<long long>(bytes.size()));
    std::string().swap(bytes);
  }
  return status;
}
}
