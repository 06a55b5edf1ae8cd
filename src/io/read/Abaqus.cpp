#include "io/read/Abaqus.hpp"

#include <cmath>
#include <utility>

#include "RFDDES_Errors.hpp"
#include "io/Words.hpp"
#include "io/read/AbaqusKeyword.hpp"
#include "io/read/TableLayout.hpp"
#include "io/read/Triplets.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

std::optional<std::string> takeParameter(AbaqusKeyword& keyword, const char* name) {
  auto parameter = keyword.parameters.extract(name);
  return parameter ? std::optional(std::move(parameter.mapped())) : std::nullopt;
}

class Reader {
 public:
  Reader(LineReader& lines, const ReadRequest& request)
      : name_(lines.text().name), lines_(lines, request.open), request_(request) {}

  Contents run() {
    while (lines_.next()) {
      const std::string_view line = lines_.file().line();
      if (looksLikeKeyword(line) || isAbaqusInput(line)) {
        takeKeyword(readAbaqusKeyword(lines_.file()));
      } else if (!isTableComment(line)) {
        takeData(lines_.file());
      }
    }
    finishMatrix();
    if (contents_.loose.empty()) throw InputError(name_ + ": this input file of Abaqus has no *MATRIX INPUT.");
    return std::move(contents_);
  }

 private:
  struct Matrix {
    std::string name;
    TripletList list;
    double factor = 1;
    bool unsymmetric = false;
    std::size_t depth = 0;  ///< Of the included file that must have its entries.
  };

  void takeKeyword(AbaqusKeyword keyword) {
    std::optional<std::string> input;
    if (keyword.name == "INCLUDE") {
      input = takeParameter(keyword, "INPUT").value_or("");
    } else {
      finishMatrix();
      unknown_.clear();
      skipping_ = isHarmlessKeyword(keyword.name);
      if (skipping_) return;
      if (keyword.name == "MATRIXINPUT") {
        input = takeParameter(keyword, "INPUT");
        startMatrix(keyword, input ? lines_.depth() + 1 : 0);
      } else if (keyword.name == "MATRIXASSEMBLE") {
        takeRoles(keyword);
      } else {
        unknown_ = excerpt("*" + keyword.name);
      }
    }
    if (!keyword.parameters.empty()) {
      lines_.file().fail(text(excerpt("*" + keyword.name), " with ", excerpt(keyword.parameters.begin()->first),
                              " is not read, and could change the matrix. Export the assembled matrices with ",
                              "*MATRIX OUTPUT."));
    }
    if (input) lines_.include(*input);
  }

  void startMatrix(AbaqusKeyword& keyword, std::size_t depth) {
    const LineReader& file = lines_.file();
    std::string name = upperCase(takeParameter(keyword, "NAME").value_or(""));
    if (name.empty()) name = text(contents_.loose.size() + 1);
    if (contents_.loose.count(name) > 0) file.fail("there is a matrix " + excerpt(name) + " already.");
    const std::string scale = takeParameter(keyword, "SCALEFACTOR").value_or("1");
    const double factor = parseReal(scale).value_or(0);
    if (factor == 0 || !std::isfinite(factor)) {
      file.fail("SCALE FACTOR must be a finite number other than 0, not " + excerpt(scale) + ".");
    }
    const std::string type = upperCase(takeParameter(keyword, "TYPE").value_or("SYMMETRIC"));
    if (type != "SYMMETRIC" && type != "UNSYMMETRIC") {
      file.fail("TYPE must be SYMMETRIC or UNSYMMETRIC, not " + excerpt(type) + ".");
    }
    matrix_ = Matrix{name, {name_ + ":" + name, request_.share}, factor, type == "UNSYMMETRIC", depth};
  }

  void takeRoles(AbaqusKeyword& keyword) {
    for (const auto& [parameter, role] : {std::pair("STIFFNESS", &contents_.stiffness), {"MASS", &contents_.mass}}) {
      const std::optional<std::string> name = takeParameter(keyword, parameter);
      if (name && role->stated) {
        role->refusal = text(name_, ": *MATRIX ASSEMBLE adds up several matrices for ", parameter,
                             ", which is not done here. Export their sum, or choose one as FILE:NAME.");
      }
      if (name) *role = {upperCase(*name), true, role->refusal};
    }
    // Damping is no part of the pencil.
    takeParameter(keyword, "VISCOUSDAMPING");
    takeParameter(keyword, "STRUCTURALDAMPING");
  }

  void takeData(const LineReader& file) {
    if (!unknown_.empty()) file.fail(unknownKeywordAbove(unknown_));
    if (skipping_) return;
    if (!matrix_) file.fail("this line follows no *MATRIX INPUT.");
    if (lines_.depth() < matrix_->depth) file.fail("the entries of this matrix are in the file that INPUT names.");
    splitCells(file.line(), cells_);
    if (!cells_.empty()) matrix_->list.add(file, cells_);
  }

  void finishMatrix() {
    if (!matrix_) return;
    LooseMatrix matrix = matrix_->list.finish(request_.readAs, contents_.notes);
    if (matrix.entries == 0) throw InputError(matrix.name + ": no entries follow *MATRIX INPUT.");
    matrix.scale(matrix_->factor);
    if (matrix_->unsymmetric) matrix.symmetric = false;
    contents_.loose.emplace(matrix_->name, std::move(matrix));
    matrix_.reset();
  }

  std::string name_;
  NestedLines lines_;
  const ReadRequest& request_;
  Contents contents_;
  std::optional<Matrix> matrix_;
  bool skipping_ = false;  ///< The data belong to a harmless keyword.
  std::string unknown_;    ///< Or to this one, which is not read.
  Cells cells_;
};

}  // namespace

Contents readAbaqus(LineReader& lines, const ReadRequest& request) {
  return Reader(lines, request).run();
}

}  // namespace RFDDES
