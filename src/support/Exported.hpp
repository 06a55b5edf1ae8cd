// Functions and variables of libraries that may not be loaded, such as those of one particular BLAS.
#pragma once

#include <dlfcn.h>

namespace RFDDES {

/// Null unless a loaded library has that name.
template <class Type>
Type* exported(const char* name) {
  return reinterpret_cast<Type*>(::dlsym(RTLD_DEFAULT, name));
}

}  // namespace RFDDES
