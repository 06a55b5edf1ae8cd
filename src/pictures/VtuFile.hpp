// Writes a mesh with its mode shapes as an unstructured grid in VTK's XML, which ParaView opens.
#pragma once

#include <string>
#include <vector>

#include "RFDDES_Report.hpp"
#include "io/write/GrowingFile.hpp"
#include "mesh/Mesh.hpp"

namespace RFDDES {

/// Each shape is written as it comes, so neither their number nor their values need be known at the start.
class VtuFile {
 public:
  /// The file must outlive this.
  VtuFile(GrowingFile& file, const Mesh& mesh);

  /// Three translations for each node; for a complex shape, first the real and then the imaginary parts.
  void append(const std::vector<std::vector<double>>& parts);
  /// Adds the eigenvalues and the frequencies, or the load factors, and whether they have converged.
  void finish(const Report& report);

 private:
  template <class T>
  void writeArray(const std::string& name, const char* type, const std::vector<T>& values, int components = 1);

  GrowingFile& file_;
  int modes_ = 0;
};

}  // namespace RFDDES
