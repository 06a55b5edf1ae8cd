#include "pictures/VtuFile.hpp"

#include <cstdint>
#include <string_view>

#include "io/Hertz.hpp"
#include "io/Quantity.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

std::string base64(std::string_view bytes) {
  constexpr std::string_view digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string encoded;
  encoded.reserve((bytes.size() + 2) / 3 * 4);
  for (std::size_t first = 0; first < bytes.size(); first += 3) {
    const std::string_view group = bytes.substr(first, 3);
    std::uint32_t bits = 0;
    for (std::size_t k = 0; k < 3; ++k)
      bits = bits << 8 | (k < group.size() ? static_cast<unsigned char>(group[k]) : 0);
    for (std::size_t k = 0; k < 4; ++k) encoded += k <= group.size() ? digits[bits >> (18 - 6 * k) & 63] : '=';
  }
  return encoded;
}

}  // namespace

template <class T>
void VtuFile::writeArray(const std::string& name, const char* type, const std::vector<T>& values, int components) {
  const std::uint64_t size = values.size() * sizeof(T);
  const std::size_t tuples = components > 1 ? size / (components * sizeof(double)) : values.size();
  std::string bytes(reinterpret_cast<const char*>(&size), sizeof(size));
  if (size > 0) bytes.append(reinterpret_cast<const char*>(values.data()), size);
  file_.append(text(R"(<DataArray Name=")", name, R"(" type=")", type, R"(" NumberOfTuples=")", tuples, '"',
                    components > 1 ? text(R"( NumberOfComponents=")", components, '"') : "", R"( format="binary">)"));
  file_.append(base64(bytes));
  file_.append("</DataArray>\n");
}

VtuFile::VtuFile(GrowingFile& file, const Mesh& mesh) : file_(file) {
  constexpr const char* byteOrder = __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? "LittleEndian" : "BigEndian";
  file_.append(text(R"(<?xml version="1.0"?>)", '\n', R"(<VTKFile type="UnstructuredGrid" version="1.0" byte_order=")",
                    byteOrder, R"(" header_type="UInt64">)", "\n<UnstructuredGrid>\n", R"(<Piece NumberOfPoints=")",
                    mesh.numbers.size(), R"(" NumberOfCells=")", mesh.shapes.size(), "\">\n<Points>\n"));
  writeArray("points", "Float64", mesh.points, 3);
  file_.append("</Points>\n<Cells>\n");
  writeArray("connectivity", "Int32", mesh.cellNodes);
  writeArray("offsets", "Int64", std::vector(mesh.starts.begin() + 1, mesh.starts.end()));
  writeArray("types", "UInt8", mesh.shapes);
  // ParaView's Warp By Vector starts with the active vectors.
  file_.append("</Cells>\n<PointData Vectors=\"mode_1\">\n");
  writeArray("node", "Int64", mesh.numbers);
}

void VtuFile::append(const std::vector<std::vector<double>>& parts) {
  ++modes_;
  for (int part = 0; part < length(parts); ++part)
    writeArray(text("mode_", modes_, part == 0 ? "" : "_imaginary"), "Float64", parts[part], 3);
}

void VtuFile::finish(const Report& report) {
  file_.append("</PointData>\n</Piece>\n<FieldData>\n");
  if (!report.eigenvalues.empty()) {
    writeArray(hasLoadFactors(report) ? "load_factor" : "eigenvalue", "Float64", report.eigenvalues);
    if (!hasLoadFactors(report)) writeArray("frequency_hz", "Float64", hertzOf(report.eigenvalues));
  }
  writeArray("converged", "Int32", std::vector{report.converged ? 1 : 0});
  file_.append("</FieldData>\n</UnstructuredGrid>\n</VTKFile>\n");
}

}  // namespace RFDDES
