// The state of a query between its solutions.
#pragma once

#include "swi/mirror.h"

namespace packsem::swi {

struct Enumeration {
  Enumeration(term_t query, size_t memory, size_t spare_variables = 0)
      : limit(memory),
        readings(query),
        mirror(readings, spare_variables),
        enumerator(readings.query()) {}

  // Gives Prolog's variables the values of the complete reading.
  void bind(term_t free) {
    Mirror::Progress progress = mirror.start();
    mirror.update(progress, free, true);
  }

  size_t limit;
  size_t bytes = 0;  // that it holds between solutions
  Readings readings;
  Mirror mirror;
  Enumerator enumerator;
};

}  // namespace packsem::swi
