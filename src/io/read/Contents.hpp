// What the reader of a format is asked for, and what it returns.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "io/read/LooseMatrix.hpp"
#include "io/read/NestedLines.hpp"
#include "io/read/ReadAs.hpp"
#include "io/read/StoredMatrix.hpp"
#include "io/read/TableReadings.hpp"

namespace RFDDES {

struct ReadRequest {
  Share share = {};
  int knownSize = 0;  ///< See checkSizes().
  ReadAs readAs = {};
  std::string name = {};  ///< What follows the colon of FILE:NAME.
  bool fromZero = false;  ///< Whether Matrix Market indices that leave it open count from 0.
  FileOpener open = noFiles;
};

/// Which of a file's matrices is its stiffness, or its mass.
struct Role {
  std::string name;
  bool stated = false;       ///< The file says so. Otherwise the name is only the usual one.
  std::string refusal = {};  ///< The message, if no matrix that was read can take the role.
};

/// What the indices of a Matrix Market file show of where they start.
enum class FirstIndex { one, zero, open };

/// What one rank keeps of a file.
struct Contents {
  std::optional<StoredMatrix> stored;        ///< If a header gives its size.
  std::map<std::string, LooseMatrix> loose;  ///< Otherwise; by name in capitals, which is empty unless it has names.
  std::optional<TableReadings> table;        ///< Or this, until the ranks have chosen a reading.
  bool tookName = false;                     ///< Whether `stored` was picked by the name in the request.
  FirstIndex firstIndex = FirstIndex::one;
  Role stiffness;
  Role mass;
  std::vector<std::string> notes;
};

}  // namespace RFDDES
