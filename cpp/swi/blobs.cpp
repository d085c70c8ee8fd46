#include "swi/blobs.h"

#include <SWI-Stream.h>

#include <array>
#include <atomic>
#include <cstdio>
#include <mutex>

#include "swi/calls.h"

namespace packsem::swi {
namespace {

// Prolog collects atoms by their number, whatever their size. So once blobs have grown by this
// much, or by as much as survived the last time, we ask it to.
constexpr size_t kBytesBetweenCollections = size_t{8} << 20U;
std::atomic<size_t> live_bytes = 0;
std::atomic<size_t> next_collection = kBytesBetweenCollections;

void collect_if_due() {
  size_t due = next_collection;
  if (live_bytes < due || !next_collection.compare_exchange_strong(due, SIZE_MAX)) return;
  static const Callee collect("packsem_native", "collect_results", 0);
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
  explicit Blob(const char* name) : name_(name) {
    type_.magic = PL_BLOB_MAGIC;
    // Not PL_BLOB_UNIQUE: looking up an address that is just being released can hang 9.0.4.
    type_.flags = PL_BLOB_NOCOPY;
    type_.name = name;
    type_.release = release;
    type_.write = write;
  }

  void unify(term_t target, std::shared_ptr<const T> value, size_t bytes) {
    collect_if_due();
    std::call_once(registered_, [this] { register_type(); });
    const term_t blob = new_ref();
    auto* holder = new Holder{{}, std::move(value), bytes};  // owned by the blob
    const int length =
        std::snprintf(holder->note.data(), holder->note.size(), "result %p, lost when it was saved",
                      static_cast<void*>(holder));
    live_bytes += bytes;
    PL_put_blob(blob, holder, static_cast<size_t>(length), &type_);
    check(PL_unify(target, blob));
  }

  const std::shared_ptr<const T>& get(term_t blob) {
    void* data = nullptr;
    PL_blob_t* type = nullptr;
    if (!PL_get_blob(blob, &data, nullptr, &type) || type != &type_) {
      PL_type_error(name_, blob);
      throw PlFail();
    }
    return static_cast<Holder*>(data)->value;
  }

 private:
  struct Holder {
    std::array<char, 64> note;  // all that Prolog sees of the blob
    std::shared_ptr<const T> value;
    size_t bytes;
  };

  // Saving a blob cannot be refused, and reading one back crashes Prolog unless it knows the type
  // by its `name`. So ours are saved as text, and come back as atoms. blob/2 goes by the first
  // name.
  void register_type() {
    PL_register_blob_type(&type_);
    type_.name = "text";
  }

  // The result type of these callbacks depends on the version.
  using ReleaseResult = decltype(PL_blob_t().release(0));
  using WriteResult = decltype(PL_blob_t().write(nullptr, 0, 0));

  static ReleaseResult release(atom_t blob) {
    const std::unique_ptr<Holder> holder(
        static_cast<Holder*>(PL_blob_data(blob, nullptr, nullptr)));
    live_bytes -= holder->bytes;
    // These bytes are not the running call's.
    const Budget apart(Budget::kUnlimited, nullptr);
    holder->value.reset();
    return 1;
  }

  static WriteResult write(IOSTREAM* stream, atom_t blob, int /*flags*/) {
    PL_blob_t* type = nullptr;
    void* holder = PL_blob_data(blob, nullptr, &type);
    return Sfprintf(stream, "<%s>(%p)", PL_atom_chars(type->atom_name), holder) >= 0;
  }

  const char* name_;
  std::once_flag registered_;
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

void collect_old_results() { collect_if_due(); }

}  // namespace packsem::swi
