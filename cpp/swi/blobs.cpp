#include "swi/blobs.h"

#include <SWI-Stream.h>

#include <atomic>

#include "swi/calls.h"

namespace packsem::swi {
namespace {

// Prolog collects atoms by their number, whatever their size. So once blobs have grown by this
// much, or by as much as survived the last time, we ask it to.
constexpr size_t kBytesBetweenCollections = size_t{32} << 20U;
std::atomic<size_t> live_bytes = 0;
std::atomic<size_t> next_collection = kBytesBetweenCollections;

void collect_if_due() {
  size_t due = next_collection;
  if (live_bytes < due || !next_collection.compare_exchange_strong(due, SIZE_MAX)) return;
  static const Callee collect(PROLOG_MODULE, "collect_results", 0);
  try {
    collect.call();
  } catch (...) {
    next_collection = due;
    throw;
  }
  const size_t left = live_bytes;
  next_collection = left + std::max(left, kBytesBetweenCollections);
}

template <class T>
class Blob {
 public:
  explicit Blob(const char* name) {
    type_.magic = PL_BLOB_MAGIC;
    // Not PL_BLOB_UNIQUE: looking up an address that is just being released can hang 9.0.4.
    type_.name = name;
    type_.release = release;
    type_.write = write;
    type_.save = save;
  }

  void unify(term_t target, std::shared_ptr<const T> value, size_t bytes) {
    collect_if_due();
    const term_t blob = new_ref();
    Holder* holder = new Holder{std::move(value), bytes};  // owned by the blob
    live_bytes += bytes;
    PL_put_blob(blob, &holder, sizeof(void*), &type_);
    check(PL_unify(target, blob));
  }

  const std::shared_ptr<const T>& get(term_t blob) {
    void* data = nullptr;
    PL_blob_t* type = nullptr;
    if (!PL_get_blob(blob, &data, nullptr, &type) || type != &type_) {
      PL_type_error(type_.name, blob);
      throw PlFail();
    }
    return (*static_cast<Holder**>(data))->value;
  }

 private:
  struct Holder {
    std::shared_ptr<const T> value;
    size_t bytes;
  };

  // The result type of these callbacks depends on the version.
  using ReleaseResult = decltype(PL_blob_t().release(0));
  using WriteResult = decltype(PL_blob_t().write(nullptr, 0, 0));
  using SaveResult = decltype(PL_blob_t().save(0, nullptr));

  static ReleaseResult release(atom_t blob) {
    const std::unique_ptr<Holder> holder(
        *static_cast<Holder**>(PL_blob_data(blob, nullptr, nullptr)));
    live_bytes -= holder->bytes;
    // These bytes are not the running call's.
    const Budget apart(Budget::kUnlimited, nullptr);
    holder->value.reset();
    return 1;
  }

  static WriteResult write(IOSTREAM* stream, atom_t blob, int /*flags*/) {
    PL_blob_t* type = nullptr;
    void* holder = *static_cast<void**>(PL_blob_data(blob, nullptr, &type));
    return Sfprintf(stream, "<%s>(%p)", type->name, holder) >= 0;
  }

  // Prolog reads a saved state before it loads our module, and crashes on a type it does not know.
  static SaveResult save(atom_t blob, IOSTREAM* stream) {
    const term_t error = PL_new_term_ref();
    if (error != 0 &&
        PL_unify_term(error, PL_FUNCTOR_CHARS, "error", 2, PL_FUNCTOR_CHARS, "permission_error", 3,
                      PL_CHARS, "save", PL_CHARS, "packed_result", PL_ATOM, blob, PL_FUNCTOR_CHARS,
                      "context", 2, PL_VARIABLE, PL_CHARS,
                      "keep the output of packed_clauses/3 or parse_forest/3 instead")) {
      Sset_exception(stream, error);
    }
    return 1;  // the stream reports the error
  }

  PL_blob_t type_{};
};

Blob<Grammar> grammars("packsem_grammar");
Blob<Environment> environments("packed");

}  // namespace

void unify_grammar(term_t target, std::shared_ptr<const Grammar> grammar, size_t bytes) {
  grammars.unify(target, std::move(grammar), bytes);
}

const std::shared_ptr<const Grammar>& grammar_of(term_t blob) { return grammars.get(blob); }

void unify_environment(term_t target, std::shared_ptr<const Environment> environment) {
  const size_t bytes = environment->bytes();
  environments.unify(target, std::move(environment), bytes);
}

const std::shared_ptr<const Environment>& environment_of(term_t blob) {
  return environments.get(blob);
}

}  // namespace packsem::swi
