// Turns the bytes of a file into text, whatever the file is called: its first bytes tell how it is encoded.
#pragma once

#include <memory>
#include <string>

#include "io/read/ByteSource.hpp"

namespace RFDDES {

struct DecodedText {
  std::string name;                   ///< What messages call the file.
  std::unique_ptr<ByteSource> bytes;  ///< UTF-8, or another superset of ASCII. A byte-order mark is still there.
  bool verbatim = true;               ///< Whether an offset in `bytes` is the same offset in the file.
  bool petsc = false;                 ///< The bytes are no text, but a matrix in PETSc's binary format.
};

constexpr const char* op4Advice =
    "the file is in Nastran's OP4 format. Export DMIG cards instead, with PARAM,EXTOUT,DMIGPCH; or in Python, load it "
    "with "
    "pyyeti.nastran.op4 and call rfddes.solve.";

/// Undoes gzip, UTF-16 and UTF-32 as the bytes stream by. Throws InputError for other archives and binary formats.
DecodedText decodeText(std::unique_ptr<ByteSource> raw, const std::string& name);

}  // namespace RFDDES
