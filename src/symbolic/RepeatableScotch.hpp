// By default, Scotch's result depends on the timing of its threads, on the order in which its messages arrive, and on
// who has drawn its random numbers before.
#pragma once

#include <mpi.h>

#include <cstdint>
#include <cstdio>

extern "C" {
#include <ptscotch.h>
}

namespace RFDDES {

/// SCOTCH_dgraphMap(), with the same result every time. Before version 7 that takes a Scotch built to be deterministic.
inline int mapRepeatably(SCOTCH_Dgraph* graph, const SCOTCH_Arch* target, SCOTCH_Strat* strategy, SCOTCH_Num* parts) {
#if SCOTCH_VERSION >= 7
  SCOTCH_Context context;
  SCOTCH_Dgraph bound;
  if (SCOTCH_contextInit(&context) != 0) return 1;
  bool failed = SCOTCH_contextOptionSetNum(&context, SCOTCH_OPTIONNUMDETERMINISTIC, 1) != 0 ||
                SCOTCH_contextThreadSpawn(&context, 1, nullptr) != 0 || SCOTCH_contextRandomClone(&context) != 0;
  if (!failed) {
    SCOTCH_contextRandomSeed(&context, 1);
    SCOTCH_contextRandomReset(&context);
    failed = SCOTCH_contextBindDgraph(&context, graph, &bound) != 0;
  }
  if (!failed) {
    failed = SCOTCH_dgraphMap(&bound, target, strategy, parts) != 0;
    SCOTCH_dgraphExit(&bound);
  }
  SCOTCH_contextExit(&context);
  return failed ? 1 : 0;
#else
  SCOTCH_randomSeed(1);
  SCOTCH_randomReset();
  return SCOTCH_dgraphMap(graph, target, strategy, parts);
#endif
}

}  // namespace RFDDES
