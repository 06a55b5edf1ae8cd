#include "io/Pencils.hpp"

namespace RFDDES::Testing {

PencilFiles read(const std::string& a, const std::string& m, const std::string& name) {
  const Folder folder;
  return readPencilFiles(folder.write("a", a) + name, m.empty() ? "" : folder.write("m", m), MPI_COMM_WORLD);
}

PencilFiles readWith(const std::string& words, const std::string& a) {
  const Folder folder;
  return readPencilFiles(folder.write("a", a), "", MPI_COMM_WORLD, ReadAs(words));
}

testing::AssertionResult holds(const std::optional<LocalRows>& rows, const DenseRows& all) {
  if (rows && rows->size == static_cast<int>(all.size()) &&
      dense(*rows) == DenseRows(all.begin() + rows->range.begin, all.begin() + rows->range.end)) {
    return testing::AssertionSuccess();
  }
  return testing::AssertionFailure() << (rows ? testing::PrintToString(dense(*rows)) : "no matrix");
}

testing::AssertionResult hasNote(const PencilFiles& files, const std::string& words) {
  for (const std::string& note : files.notes) {
    if (note.find(words) != std::string::npos) return testing::AssertionSuccess();
  }
  return testing::AssertionFailure() << "the notes are " << testing::PrintToString(files.notes);
}

testing::AssertionResult refusesFiles(const std::string& a, const std::string& m, const std::string& words) {
  return refuses([&] { read(a, m); }, words);
}

}  // namespace RFDDES::Testing
