// What one query has worked out about an environment, kept for all later ones. Thread-safe: if two
// threads work out the same value at once, one copy is dropped.
#pragma once

#include <atomic>
#include <memory>

#include "pack/environment.h"

namespace packsem {

// An element of an immutable list.
struct KeptValue {
  const void* key;
  // An environment can still get a trigger after it has been asked about.
  size_t definitions;
  std::shared_ptr<const void> value;
  std::shared_ptr<void> next;
};

// Keeps one value for each type Make.
template <class Make>
auto kept_value(const Environment& environment, const Make& make) {
  using Value = const decltype(make());
  static char key = 0;
  std::shared_ptr<void> first = std::atomic_load(&environment.kept_by_queries);
  for (const auto* kept = static_cast<const KeptValue*>(first.get()); kept != nullptr;
       kept = static_cast<const KeptValue*>(kept->next.get())) {
    if (kept->key == &key && kept->definitions == environment.definitions.size())
      return std::static_pointer_cast<Value>(kept->value);
  }
  auto value = std::make_shared<Value>(make());
  const std::shared_ptr<void> longer =
      std::make_shared<KeptValue>(KeptValue{&key, environment.definitions.size(), value, first});
  std::atomic_compare_exchange_strong(&environment.kept_by_queries, &first, longer);
  return value;
}

}  // namespace packsem
