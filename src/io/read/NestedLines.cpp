#include "io/read/NestedLines.hpp"

#include <algorithm>
#include <filesystem>
#include <utility>

#include "RFDDES_Errors.hpp"
#include "io/Words.hpp"
#include "io/read/Limits.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {

std::unique_ptr<ByteSource> openRegularFile(const std::string& path) {
  std::error_code unreadable;
  if (std::filesystem::status(path, unreadable).type() == std::filesystem::file_type::not_found) return nullptr;
  if (!regularFileSize(path)) throw InputError(path + ": it is a pipe or a device, and not a regular file.");
  return std::make_unique<FileSource>(path);
}

bool NestedLines::next() {
  while (!file().next()) {
    if (included_.empty()) return false;
    included_.pop_back();
  }
  return true;
}

void NestedLines::include(std::string path, Search search) {
  namespace fs = std::filesystem;
  if (path.empty() || path.find('\0') != std::string::npos) file().fail("expected the name of a file to include.");
  // Decks that were written on Windows part their folders so.
  std::replace(path.begin(), path.end(), '\\', '/');
  const auto beside = [&](const LineReader& lines) { return fs::path(lines.text().name).parent_path() / path; };
  const auto attempt = [&](const auto& work) {
    try {
      work();
    } catch (const InputError& error) {
      file().fail(text(excerpt(path), " cannot be included: ", error.what()));
    }
  };
  fs::path whole = beside(file());
  if (search == Search::alsoBesideTop && whole != beside(top_)) {
    attempt([&] { whole = open_(whole.string()) ? whole : beside(top_); });
  }
  const auto isIt = [&](const LineReader& lines) {
    return fs::path(lines.text().name).lexically_normal() == whole.lexically_normal();
  };
  if (isIt(top_) || std::any_of(included_.begin(), included_.end(), isIt)) {
    file().fail(excerpt(path) + " is being read already, so the files include each other in a circle.");
  }
  if (included_.size() == Limits::includeDepth || ++opened_ > Limits::includedFiles) {
    file().fail(text("the limit is ", Limits::includedFiles, " included files, nested ", Limits::includeDepth,
                     " deep. Do they include each other in a circle?"));
  }
  attempt([&] {
    std::unique_ptr<ByteSource> bytes = open_(whole.string());
    if (!bytes) throw InputError("there is no file " + whole.string() + ".");
    DecodedText decoded = decodeText(std::move(bytes), whole.string());
    if (decoded.petsc) throw InputError("it is a binary file of PETSc.");
    included_.emplace_back(std::move(decoded));
  });
}

}  // namespace RFDDES
