// How a fuzzer reports a wrong answer.
#pragma once

#include <cstdio>
#include <cstdlib>
#include <string>

namespace packsem::test {

inline void require(bool holds, const char* claim, const std::string& input) {
  if (holds) return;
  std::fprintf(stderr, "It is not true that %s, for:\n%s\n", claim, input.c_str());
  std::abort();
}

}  // namespace packsem::test
