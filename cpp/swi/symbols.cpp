#include "swi/symbols.h"

#include <atomic>
#include <cmath>
#include <cstring>
#include <memory>
#include <string>

namespace packsem::swi {
namespace {

// The low bits of a constant.
enum Kind : uint64_t { kAtom = 0, kInteger = 1, kBoxed = 2, kRational = 3 };
constexpr uint64_t kKindBits = 2;
constexpr int64_t kIntegerLimit = int64_t{1} << 58U;

// The low bit of a functor's name.
constexpr uint64_t kDict = 1;
std::atomic<atom_t> dict_name = 0;

PL_blob_t* bytes_type() {
  static PL_blob_t type = [] {
    PL_blob_t bytes{};
    bytes.magic = PL_BLOB_MAGIC;
    bytes.flags = PL_BLOB_UNIQUE;
    bytes.name = "packsem_bytes";
    return bytes;
  }();
  return &type;
}

atom_t unique_blob(const void* bytes, size_t size, term_t scratch) {
  PL_put_blob(scratch, const_cast<void*>(bytes), size,
              bytes_type());  // the result says whether it is new
  atom_t handle = 0;
  check(PL_get_atom(scratch, &handle));
  return handle;
}

Term constant(uint64_t value, Kind kind) { return Term::constant(value << kKindBits | kind); }

Kind kind_of(Term constant) {
  return static_cast<Kind>(constant.value() & ((1U << kKindBits) - 1));
}

term_t unboxed(atom_t blob, Kind kind) {
  const term_t value = new_ref();
  size_t size = 0;
  const auto* bytes = static_cast<const char*>(PL_blob_data(blob, &size, nullptr));
  check(kind == kBoxed
            ? PL_recorded_external(bytes, value) != 0
            : PL_put_term_from_chars(value, REP_ISO_LATIN_1 | CVT_EXCEPTION, size, bytes) != 0);
  return value;
}

}  // namespace

Store::~Store() {
  for (const atom_t handle : kept_) PL_unregister_atom(handle);
}

void Store::keep(atom_t handle) {
  atom_t& recent = recently_kept_[mix(0, uint64_t{handle}) % recently_kept_.size()];
  if (recent == handle) return;
  if (kept_.empty()) kept_.reserve(16);
  kept_.push_back(handle);
  PL_register_atom(handle);
  recent = handle;
}

Term Store::atom(atom_t handle) {
  keep(handle);
  return constant(handle, kAtom);
}

Term Store::number_or_string(term_t term, int type, term_t scratch) {
  int64_t value = 0;
  if (type == PL_INTEGER && PL_get_int64(term, &value) && -kIntegerLimit <= value &&
      value < kIntegerLimit) {
    return integer(value);
  }
  size_t size = 0;
  if (PL_is_rational(term) && !PL_is_integer(term)) {
    // Version 10.1 records a rational that stands alone as an integer, so it is boxed as digits.
    const PlStringBuffers buffers;
    char* digits = nullptr;
    check(PL_get_nchars(term, &size, &digits, CVT_RATIONAL | CVT_EXCEPTION));
    // Without the space, 9.0.4 reads them by a shortcut that leaks.
    std::string text = " " + std::string(digits, size);
    const atom_t handle = unique_blob(text.data(), text.size(), scratch);
    keep(handle);
    return constant(handle, kRational);
  }
  const auto erase = [](char* record) { PL_erase_external(record); };
  const std::unique_ptr<char, decltype(erase)> record(PL_record_external(term, &size), erase);
  if (!record) throw std::bad_alloc();
  const atom_t handle = unique_blob(record.get(), size, scratch);
  keep(handle);
  return constant(handle, kBoxed);
}

Term Store::weight(double number, bool is_float) {
  const Frame frame;
  const term_t refs = check(PL_new_term_refs(2));
  check(put_weight(refs, number, is_float));
  return number_or_string(refs, PL_term_type(refs), refs + 1);
}

Functor Store::dict_functor(term_t dict, term_t scratch) {
  atom_t name = 0;
  size_t arity = 0;
  check(PL_get_name_arity(dict, &name, &arity));
  dict_name = name;
  Vector<Cell> keys(1);
  for (size_t index = 3; index <= arity; index += 2) {
    check(PL_get_arg(index, dict, scratch));
    keys.push_back(_PL_get_atomic(scratch));
  }
  const atom_t shape = unique_blob(keys.data(), keys.size() * sizeof(Cell), scratch);
  return {uint64_t{PL_new_functor(shape, arity)} << 1U | kDict, arity};
}

atom_t private_atom(std::string_view name) {
  const atom_t handle = unique_blob(name.data(), name.size(), new_ref());
  PL_register_atom(handle);
  return handle;
}

bool is_ours(atom_t blob) {
  PL_blob_t* type = nullptr;
  PL_blob_data(blob, nullptr, &type);
  return type == bytes_type();
}

void unify_dict_keys(term_t list, Functor dict) {
  assert(is_dict(dict));
  const atom_t shape = PL_functor_name(static_cast<functor_t>(dict.name() >> 1U));
  const auto* keys = static_cast<const char*>(PL_blob_data(shape, nullptr, nullptr));
  const term_t rest = check(PL_copy_term_ref(list));
  const term_t element = new_ref();
  const term_t key = new_ref();
  for (size_t index = 1; index <= dict.arity() / 2; ++index) {
    Cell word = 0;
    std::memcpy(&word, keys + index * sizeof(Cell), sizeof(Cell));
    _PL_put_atomic(key, static_cast<PL_atomic_t>(word));
    check(PL_unify_list(rest, element, rest) && PL_unify(element, key));
  }
  check(PL_unify_nil(rest));
}

Term builtin_atom(atom_t handle) { return constant(handle, kAtom); }

Term integer(int64_t small) { return constant(static_cast<uint64_t>(small), kInteger); }

int64_t integer_value(Term small) {
  constexpr int64_t kUnit = int64_t{1} << (kKindBits + kTagBits);
  return static_cast<int64_t>(small.bits() & ~static_cast<Cell>(kUnit - 1)) / kUnit;
}

Functor functor_of(functor_t handle) {
  if (handle >= Functor::kFirstAbbreviation / 2) throw std::length_error("max_arity");
  return {uint64_t{handle} << 1U, PL_functor_arity(handle)};
}

Functor functor_of(const char* name, size_t arity) {
  const atom_t handle = PL_new_atom(name);
  const Functor functor = functor_of(PL_new_functor(handle, arity));
  PL_unregister_atom(handle);
  return functor;
}

Functor list_cell() {
  static const Functor cell = functor_of(PL_new_functor(ATOM_dot, 2));
  return cell;
}

bool put_weight(term_t ref, double number, bool is_float) {
  constexpr double kExactIntegers = 9007199254740992.0;
  if (is_float || !(std::abs(number) <= kExactIntegers)) return PL_put_float(ref, number);
  return PL_put_int64(ref, static_cast<int64_t>(number));
}

bool unify_constant(term_t target, Term constant) {
  if (constant.is_nothing()) return PL_unify_nil(target);
  const auto handle = static_cast<atom_t>(constant.value() >> kKindBits);
  const Kind kind = kind_of(constant);
  switch (kind) {
    case kAtom:
      return PL_unify_atom(target, handle);
    case kInteger:
      return PL_unify_int64(target, integer_value(constant));
    default:
      return PL_unify(target, unboxed(handle, kind));
  }
}

bool put_simple_constant(term_t ref, Term constant) {
  if (kind_of(constant) == kInteger) return check(PL_put_int64(ref, integer_value(constant)));
  return kind_of(constant) == kAtom && !constant.is_nothing() &&
         PL_put_atom(ref, static_cast<atom_t>(constant.value() >> kKindBits));
}

atom_t atom_of(Term term) {
  const bool is_atom = term.tag() == kConstant && kind_of(term) == kAtom;
  return is_atom ? static_cast<atom_t>(term.value() >> kKindBits) : 0;
}

bool is_small_integer(Term term) { return term.tag() == kConstant && kind_of(term) == kInteger; }

bool is_dict(Functor functor) { return (functor.name() & kDict) != 0; }

functor_t handle_of(Functor functor) {
  if (functor.name() == 0) {
    static const atom_t tuple_name = PL_new_atom("$part");
    return PL_new_functor(tuple_name, functor.arity());
  }
  if ((functor.name() & kDict) != 0) return PL_new_functor(dict_name, functor.arity());
  return static_cast<functor_t>(functor.name() >> 1U);
}

}  // namespace packsem::swi
